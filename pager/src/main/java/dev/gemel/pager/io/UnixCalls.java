package dev.gemel.pager.io;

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
 * One descriptor. An asynchronous channel is not closed by an interrupt, and with an executor that runs each task in
 * the caller it makes plain positional reads and writes.
 */
final class UnixCalls implements Channel.Calls {
    private final AsynchronousFileChannel channel;

    UnixCalls(Path path, Set<? extends OpenOption> options) throws IOException {
        channel = AsynchronousFileChannel.open(path, options, new CallerRuns());
    }

    @Override
    public int read(long position, ByteBuffer into) throws IOException {
        return await(channel.read(into, position));
    }

    @Override
    public int write(long position, ByteBuffer from) throws IOException {
        return await(channel.write(from, position));
    }

    @Override
    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public void truncate(long sizeBytes) throws IOException {
        channel.truncate(sizeBytes);
    }

    @Override
    public void sync(boolean metadata) throws IOException {
        channel.force(metadata);
    }

    @Override
    public @Nullable FileLock tryLock(long position, int length, boolean shared) throws IOException {
        return channel.tryLock(position, length, shared);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Waits through interrupts, and leaves the flag set if there was one. */
    static <T> T await(Future<T> future) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return future.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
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
