package dev.gemel.pager.io;

import dev.gemel.pager.jit.CompiledAlone;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file descriptor that an interrupt cannot close. A {@code FileChannel} closes itself, and so drops the process's
 * locks, when a thread is interrupted in it. An asynchronous channel does not, and with an executor that runs each
 * task in the caller it is a plain positional read or write.
 */
final class Channel {
    /** The JDK copies heap buffers through a cached native one of the same size, so large calls go in pieces. */
    private static final int MAX_CALL_BYTES = 1 << 18;

    private final String name;
    private final AsynchronousFileChannel channel;

    Channel(Path path, Set<? extends OpenOption> options) throws IOException {
        name = path.toString();
        channel = AsynchronousFileChannel.open(path, options, new CallerRuns());
    }

    int read(long position, byte[] into, int offset, int length) {
        int done = 0;
        while (done < length) {
            int count = read(
                    position + done, ByteBuffer.wrap(into, offset + done, Math.min(length - done, MAX_CALL_BYTES)));
            if (count <= 0) {
                break;
            }
            done += count;
        }
        return done;
    }

    /** One system call. Returns -1 at the end of the file. */
    @CompiledAlone
    int read(long position, ByteBuffer into) {
        return outcome(channel.read(into, position), "read");
    }

    void write(long position, byte[] from, int offset, int length) {
        for (int done = 0; done < length; done += MAX_CALL_BYTES) {
            write(position + done, ByteBuffer.wrap(from, offset + done, Math.min(length - done, MAX_CALL_BYTES)));
        }
    }

    @CompiledAlone
    void write(long position, ByteBuffer from) {
        long at = position;
        while (from.hasRemaining()) {
            at += outcome(channel.write(from, at), "write");
        }
    }

    long size() {
        try {
            return channel.size();
        } catch (IOException e) {
            throw IoErrors.failed("measure", name, e);
        }
    }

    void truncate(long sizeBytes) {
        try {
            channel.truncate(sizeBytes);
        } catch (IOException e) {
            throw IoErrors.failed("shorten", name, e);
        }
    }

    @CompiledAlone
    void sync(boolean metadata) {
        try {
            channel.force(metadata);
        } catch (IOException e) {
            throw IoErrors.failed("sync", name, e);
        }
    }

    @Nullable
    @CompiledAlone
    RangeLock tryLock(long position, int length, boolean shared) {
        try {
            FileLock lock = channel.tryLock(position, length, shared);
            return lock == null ? null : new SystemLock(lock);
        } catch (IOException e) {
            throw IoErrors.failed("lock", name, e);
        }
    }

    void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw IoErrors.failed("close", name, e);
        }
    }

    private <T> T outcome(Future<T> future, String action) {
        try {
            return await(future);
        } catch (ExecutionException e) {
            throw IoErrors.failed(action, name, e.getCause() == null ? e : e.getCause());
        }
    }

    /** Waits through interrupts, and leaves the flag set if there was one. */
    static <T> T await(Future<T> future) throws ExecutionException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return future.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private final class SystemLock implements RangeLock {
        private final FileLock lock;

        SystemLock(FileLock lock) {
            this.lock = lock;
        }

        @Override
        public void close() {
            try {
                lock.release();
            } catch (IOException e) {
                throw IoErrors.failed("unlock", name, e);
            }
        }
    }

    private static final class CallerRuns extends AbstractExecutorService {
        private volatile boolean shutDown;

        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {
            shutDown = true;
        }

        @Override
        public List<Runnable> shutdownNow() {
            shutdown();
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return shutDown;
        }

        @Override
        public boolean isTerminated() {
            return shutDown;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return shutDown;
        }
    }
}
