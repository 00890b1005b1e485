package dev.gemel.pager.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * On Windows an asynchronous channel costs a thread, and each call a switch to it. But there a lock belongs to one
 * handle and not to the process. So an <em>anchor</em> holds the locks and is used only in calls that ignore
 * interrupts. Each read or write borrows an ordinary channel, and if an interrupt closes that, starts again on another.
 * The anchor also keeps the file from being moved or deleted, so that its path always leads to it.
 */
final class WindowsCalls implements Channel.Calls {
    private static final int MAX_IDLE_CHANNELS = 8;

    private enum Call {
        READ,
        WRITE,
        SIZE,
        TRUNCATE
    }

    private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);

    private final Path path;
    private final Set<OpenOption> options;
    private final FileChannel anchor;

    /** What the anchor belongs to. A temporary file, which is never synced, has none. */
    private final @Nullable RandomAccessFile file;

    private final Queue<FileChannel> idle = new ArrayBlockingQueue<>(MAX_IDLE_CHANNELS);

    WindowsCalls(Path path, Set<? extends OpenOption> requested) throws IOException {
        this.path = path;
        this.options = new HashSet<>(requested);
        this.file = options.remove(DELETE_ON_CLOSE)
                ? null
                : new RandomAccessFile(path.toFile(), options.contains(WRITE) ? "rw" : "r");
        this.anchor = file != null ? file.getChannel() : FileChannel.open(path, requested);
        try {
            idle.add(FileChannel.open(path, options));
        } catch (IOException | RuntimeException | Error e) {
            anchor.close();
            throw e;
        }
    }

    @Override
    public int read(long position, ByteBuffer into) throws IOException {
        return (int) make(Call.READ, position, into);
    }

    @Override
    public int write(long position, ByteBuffer from) throws IOException {
        return (int) make(Call.WRITE, position, from);
    }

    @Override
    public long size() throws IOException {
        return make(Call.SIZE, 0, NO_BYTES);
    }

    @Override
    public void truncate(long sizeBytes) throws IOException {
        make(Call.TRUNCATE, sizeBytes, NO_BYTES);
    }

    private long make(Call call, long position, ByteBuffer bytes) throws IOException {
        int start = bytes.position();
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                FileChannel channel = borrow();
                try {
                    return switch (call) {
                        case READ -> channel.read(bytes, position);
                        case WRITE -> channel.write(bytes, position);
                        case SIZE -> channel.size();
                        case TRUNCATE -> {
                            channel.truncate(position);
                            yield 0;
                        }
                    };
                } catch (ClosedByInterruptException e) {
                    bytes.position(start);
                } finally {
                    if (!channel.isOpen() || !idle.offer(channel)) {
                        channel.close();
                    }
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private FileChannel borrow() throws IOException {
        if (!anchor.isOpen()) {
            throw new ClosedChannelException();
        }
        FileChannel channel = idle.poll();
        return channel != null ? channel : FileChannel.open(path, options);
    }

    /** It covers what was written through any handle. */
    @Override
    public void sync(boolean metadata) throws IOException {
        if (file != null) {
            file.getFD().sync();
        }
    }

    @Override
    public @Nullable FileLock tryLock(long position, int length, boolean shared) throws IOException {
        return anchor.tryLock(position, length, shared);
    }

    @Override
    public void close() throws IOException {
        try (anchor) {
            for (FileChannel channel; (channel = idle.poll()) != null; ) {
                channel.close();
            }
        }
    }
}
