package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A file whose reads copy from read-only mappings. Writes stay system calls, which report a full disk properly.
 *
 * <p>Java cannot unmap safely, so an outgrown mapping lingers until it is collected. To keep those few, a window is
 * mapped again only after many reads have fallen outside it. A new mapping has to fault all of its pages in again,
 * so windows are small, and a growing file replaces only the last.
 */
final class MappedFile extends DiskFile {
    private static final int WINDOW_BITS = 24;
    /** The system allows a process only so many mappings. What lies past these is read by system calls. */
    private static final int MAX_WINDOWS = 8192;

    private static final int MISSES_BEFORE_MAPPING = 64;

    private volatile @Nullable ByteBuffer[] windows = new ByteBuffer[0];

    /** A lost update only delays a mapping. */
    private int misses;

    MappedFile(Path path, Inode inode, Channel channel, boolean writable) {
        super(path, inode, channel, writable);
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) {
        int index = (int) (position >>> WINDOW_BITS);
        int start = (int) (position & ((1 << WINDOW_BITS) - 1));
        @Nullable ByteBuffer[] known = windows;
        ByteBuffer window = index < known.length ? known[index] : null;
        if (window != null && length <= window.capacity() - start) {
            try {
                window.get(start, into, offset, length);
                return length;
            } catch (InternalError fault) {
                // Someone shortened the file under the mapping. The system call says what is there.
                windows = new ByteBuffer[0];
            }
        }
        if (index < MAX_WINDOWS && ++misses >= MISSES_BEFORE_MAPPING) {
            misses = 0;
            mapWindow(index);
        }
        return super.read(position, into, offset, length);
    }

    @Override
    public boolean readsFromMemory() {
        return true;
    }

    private synchronized void mapWindow(int index) {
        long start = (long) index << WINDOW_BITS;
        long length = Math.min(size() - start, 1 << WINDOW_BITS);
        @Nullable ByteBuffer[] next = Arrays.copyOf(windows, Math.max(windows.length, index + 1));
        ByteBuffer old = next[index];
        if (length <= (old == null ? 0 : old.capacity())) {
            return;
        }
        try {
            next[index] = named().map(path, false, start, (int) length);
            windows = next;
        } catch (StorageException e) {
            // No address space, or the file just shrank. Reads work without a mapping; try again much later.
            misses = -1000 * MISSES_BEFORE_MAPPING;
        }
    }

    @Override
    public synchronized void truncate(long sizeBytes) {
        windows = Arrays.copyOf(windows, (int) Math.min(windows.length, sizeBytes >>> WINDOW_BITS));
        super.truncate(sizeBytes);
    }

    @Override
    public void close() {
        windows = new ByteBuffer[0];
        super.close();
    }
}
