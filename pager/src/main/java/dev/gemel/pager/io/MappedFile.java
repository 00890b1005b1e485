package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * A file whose reads copy from read-only mappings. Writes stay system calls, which report a full disk properly.
 *
 * <p>An outgrown mapping lingers until it is collected, except on Windows. To keep those few, a window is mapped again
 * only after many reads have fallen outside it. A new mapping has to fault all of its pages in again, so windows are
 * small, and a growing file replaces only the last.
 */
final class MappedFile extends DiskFile {
    private static final int WINDOW_BITS = 24;
    /** The system allows a process only so many mappings. What lies past these is read by system calls. */
    private static final int MAX_WINDOWS = 8192;

    private static final int MISSES_BEFORE_MAPPING = 64;

    /** Held to change {@link #windows}. On Windows, where that unmaps, each copy holds it shared. */
    private final StampedLock lock = new StampedLock();

    private volatile @Nullable Mapping[] windows = new Mapping[0];

    /** A lost update only delays a mapping. */
    private int misses;

    MappedFile(Path path, Inode inode, Channel channel, boolean writable) {
        super(path, inode, channel, writable);
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) {
        int index = (int) (position >>> WINDOW_BITS);
        int start = (int) (position & ((1 << WINDOW_BITS) - 1));
        boolean faulted = false;
        long stamp = DiskFileSystem.WINDOWS ? lock.readLock() : 0;
        try {
            @Nullable Mapping[] known = windows;
            Mapping window = index < known.length ? known[index] : null;
            if (window != null && length >= MappingFaults.MIN_COPY_BYTES && length <= window.bytes.capacity() - start) {
                if (MappingFaults.copy(window.bytes, start, into, offset, length)) {
                    return length;
                }
                faulted = true;
            }
        } finally {
            if (DiskFileSystem.WINDOWS) {
                lock.unlockRead(stamp);
            }
        }
        if (faulted) {
            // Someone shortened the file under the mapping. The system call says what is there.
            shorten(index, -1);
        } else if (index < MAX_WINDOWS && ++misses >= MISSES_BEFORE_MAPPING) {
            misses = 0;
            mapWindow(index);
        }
        return super.read(position, into, offset, length);
    }

    @Override
    public boolean holds(long position, long bytes) {
        int index = (int) (position >>> WINDOW_BITS);
        int start = (int) (position & ((1 << WINDOW_BITS) - 1));
        @Nullable Mapping[] known = windows;
        Mapping window = DiskFileSystem.WINDOWS || index >= known.length ? null : known[index];
        return (window != null
                        && Long.BYTES <= window.bytes.capacity() - start
                        && MappingFaults.holds(window.bytes, start, bytes))
                || super.holds(position, bytes);
    }

    @Override
    public boolean readsFromMemory() {
        return true;
    }

    private void mapWindow(int index) {
        long stamp = lock.writeLock();
        try {
            long start = (long) index << WINDOW_BITS;
            long length = Math.min(size() - start, 1 << WINDOW_BITS);
            @Nullable Mapping[] next = Arrays.copyOf(windows, Math.max(windows.length, index + 1));
            Mapping old = next[index];
            if (length > (old == null ? 0 : old.bytes.capacity())) {
                next[index] = named().map(path, false, start, (int) length);
                windows = next;
                release(old);
            }
        } catch (StorageException e) {
            // No address space, or the file shrank or lost its name. Reads work without a mapping; try much later.
            misses = -1000 * MISSES_BEFORE_MAPPING;
        } finally {
            lock.unlockWrite(stamp);
        }
    }

    @Override
    public void truncate(long sizeBytes) {
        // Windows refuses while any part of the file is mapped.
        shorten(DiskFileSystem.WINDOWS ? 0 : sizeBytes >>> WINDOW_BITS, sizeBytes);
    }

    /** Keeps that many windows, and then cuts the file to {@code sizeBytes} unless that is negative. */
    private void shorten(long keptWindows, long sizeBytes) {
        long stamp = lock.writeLock();
        try {
            @Nullable Mapping[] old = windows;
            windows = Arrays.copyOf(old, (int) Math.min(old.length, keptWindows));
            for (int i = windows.length; i < old.length; i++) {
                release(old[i]);
            }
            if (sizeBytes >= 0) {
                super.truncate(sizeBytes);
            }
        } finally {
            lock.unlockWrite(stamp);
        }
    }

    private static void release(@Nullable Mapping window) {
        if (DiskFileSystem.WINDOWS && window != null) {
            window.unmap();
        }
    }

    @Override
    public void close() {
        shorten(0, -1);
        super.close();
    }
}
