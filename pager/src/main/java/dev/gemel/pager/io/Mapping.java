package dev.gemel.pager.io;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * A mapped range of a file. It normally lasts until it is collected, since an access after unmapping would crash the
 * JVM. Windows can neither delete nor shorten a mapped file, so there its owner ends all accesses and unmaps it.
 */
final class Mapping {
    /** From this Java on an arena unmaps, and soon after it {@code Unsafe} prints a warning. */
    private static final int ARENAS_SINCE = 22;

    /** Keeps the number of mapping threads at one. */
    private static final Mutex TURN = new Mutex();

    final ByteBuffer bytes;
    private final @Nullable AutoCloseable arena;

    private Mapping(ByteBuffer bytes, @Nullable AutoCloseable arena) {
        this.bytes = bytes;
        this.arena = arena;
    }

    /** Mapping needs a {@code FileChannel}, so it runs on a short-lived thread that nobody can interrupt. */
    static Mapping of(FileChannel channel, MapMode mode, long position, int length, boolean willUnmap)
            throws IOException {
        FutureTask<Mapping> task = new FutureTask<>(new Callable<Mapping>() {
            @Override
            public Mapping call() throws Exception {
                return willUnmap && Runtime.version().feature() >= ARENAS_SINCE
                        ? inArena(channel, mode, position, length)
                        : new Mapping(channel.map(mode, position, length), null);
            }
        });
        TURN.lock();
        try {
            Thread thread = new Thread(null, task, "gemel-map", 0, false);
            thread.setDaemon(true);
            thread.start();
            return UnixCalls.await(task);
        } finally {
            TURN.unlock();
        }
    }

    /** Maps on this thread, where an interrupt closes the channel. */
    static Mapping ofUnguarded(FileChannel channel, MapMode mode, long position, int length) throws IOException {
        return new Mapping(channel.map(mode, position, length), null);
    }

    private static Mapping inArena(FileChannel channel, MapMode mode, long position, int length) throws Exception {
        Class<?> type = Class.forName("java.lang.foreign.Arena");
        AutoCloseable arena = (AutoCloseable) type.getMethod("ofShared").invoke(null);
        try {
            Object segment = FileChannel.class
                    .getMethod("map", MapMode.class, long.class, long.class, type)
                    .invoke(channel, mode, position, (long) length, arena);
            Object bytes = Class.forName("java.lang.foreign.MemorySegment")
                    .getMethod("asByteBuffer")
                    .invoke(segment);
            return new Mapping((ByteBuffer) bytes, arena);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof IOException cause ? cause : e;
        }
    }

    /** No access may be under way. A later one finds an empty buffer. */
    void unmap() {
        bytes.limit(0);
        try {
            if (arena != null) {
                arena.close();
            } else {
                // By name, since javac warns of any mention of this class.
                Class<?> type = Class.forName("sun.misc.Unsafe");
                Field instance = type.getDeclaredField("theUnsafe");
                instance.setAccessible(true);
                type.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), bytes);
            }
        } catch (Exception e) {
            // The mapping then stays, which only keeps the file from being deleted or shortened.
        }
    }
}
