package dev.gemel.pager.io;

import dev.gemel.pager.jit.CompiledAlone;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An open file that an interrupt cannot close. A {@code FileChannel} closes itself, and so drops the process's locks,
 * when a thread is interrupted in it. Each system needs its own way round that, and neither uses another thread.
 */
final class Channel {
    /** The JDK copies heap buffers through a cached native one of the same size, so large calls go in pieces. */
    private static final int MAX_CALL_BYTES = 1 << 18;

    /** The system calls. */
    interface Calls extends Closeable {
        /** Returns -1 at the end of the file. */
        int read(long position, ByteBuffer into) throws IOException;

        int write(long position, ByteBuffer from) throws IOException;

        long size() throws IOException;

        void truncate(long sizeBytes) throws IOException;

        void sync(boolean metadata) throws IOException;

        @Nullable
        FileLock tryLock(long position, int length, boolean shared) throws IOException;
    }

    private final String name;
    private final Calls calls;

    Channel(Path path, Set<? extends OpenOption> options) throws IOException {
        name = path.toString();
        calls = DiskFileSystem.WINDOWS ? new WindowsCalls(path, options) : new UnixCalls(path, options);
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
        try {
            return calls.read(position, into);
        } catch (IOException e) {
            throw IoErrors.failed("read", name, e);
        }
    }

    void write(long position, byte[] from, int offset, int length) {
        for (int done = 0; done < length; done += MAX_CALL_BYTES) {
            write(position + done, ByteBuffer.wrap(from, offset + done, Math.min(length - done, MAX_CALL_BYTES)));
        }
    }

    @CompiledAlone
    void write(long position, ByteBuffer from) {
        try {
            for (long at = position; from.hasRemaining(); ) {
                at += calls.write(at, from);
            }
        } catch (IOException e) {
            throw IoErrors.failed("write", name, e);
        }
    }

    long size() {
        try {
            return calls.size();
        } catch (IOException e) {
            throw IoErrors.failed("measure", name, e);
        }
    }

    void truncate(long sizeBytes) {
        try {
            calls.truncate(sizeBytes);
        } catch (IOException e) {
            throw IoErrors.failed("shorten", name, e);
        }
    }

    @CompiledAlone
    void sync(boolean metadata) {
        try {
            calls.sync(metadata);
        } catch (IOException e) {
            throw IoErrors.failed("sync", name, e);
        }
    }

    @Nullable
    @CompiledAlone
    RangeLock tryLock(long position, int length, boolean shared) {
        try {
            FileLock lock = calls.tryLock(position, length, shared);
            return lock == null ? null : new SystemLock(lock);
        } catch (OverlappingFileLockException e) {
            throw Claims.refusal(name);
        } catch (IOException e) {
            throw IoErrors.failed("lock", name, e);
        }
    }

    void close() {
        try {
            calls.close();
        } catch (IOException e) {
            throw IoErrors.failed("close", name, e);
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
}
