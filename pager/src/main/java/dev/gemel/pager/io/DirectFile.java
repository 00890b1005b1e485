package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/** A file whose aligned reads and writes bypass the operating system's cache. */
final class DirectFile extends DiskFile {
    private static final int BUFFER_BYTES = 1 << 18;

    /** Shared by all files, so that an idle one holds none. */
    private static final Queue<ByteBuffer> SPARE_BUFFERS = new ArrayBlockingQueue<>(8);

    private final Channel direct;
    private final int alignment;

    DirectFile(Path path, Inode inode, Channel channel, boolean writable) {
        super(path, inode, channel, writable);
        try {
            // By name, since javac warns of any mention of this class.
            OpenOption option = (OpenOption) Class.forName("com.sun.nio.file.ExtendedOpenOption")
                    .getField("DIRECT")
                    .get(null);
            direct = inode.channel(path, writable, option);
            alignment = (int) Files.getFileStore(path).getBlockSize();
            if (Integer.bitCount(alignment) != 1 || alignment > BUFFER_BYTES / 2) {
                throw new IOException("its block size is " + alignment);
            }
        } catch (IOException | ReflectiveOperationException | UnsupportedOperationException e) {
            throw new StorageException(
                    Kind.UNSUPPORTED,
                    "io=direct: the file system of " + path + " has no direct I/O (" + e.getMessage()
                            + "); use io=pread or io=mmap",
                    e);
        }
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) {
        ByteBuffer buffer = borrow();
        int done = 0;
        while (done < length) {
            int skip = (int) ((position + done) & (alignment - 1));
            int wanted = Math.min(length - done, BUFFER_BYTES - skip);
            buffer.clear().limit((skip + wanted + alignment - 1) & -alignment);
            int count = Math.min(wanted, direct.read(position + done - skip, buffer) - skip);
            if (count <= 0) {
                break;
            }
            buffer.get(skip, into, offset + done, count);
            done += count;
        }
        SPARE_BUFFERS.offer(buffer);
        return done;
    }

    /** A write of less than a block, which only pages smaller than a block cause, goes through the cache. */
    @Override
    public void write(long position, byte[] from, int offset, int length) {
        if (((position | length) & (alignment - 1)) != 0) {
            super.write(position, from, offset, length);
            return;
        }
        ByteBuffer buffer = borrow();
        for (int done = 0; done < length; done += BUFFER_BYTES) {
            buffer.clear()
                    .put(from, offset + done, Math.min(length - done, BUFFER_BYTES))
                    .flip();
            direct.write(position + done, buffer);
        }
        SPARE_BUFFERS.offer(buffer);
    }

    private ByteBuffer borrow() {
        ByteBuffer spare = SPARE_BUFFERS.poll();
        return spare != null && spare.alignmentOffset(0, alignment) == 0
                ? spare
                : ByteBuffer.allocateDirect(BUFFER_BYTES + alignment).alignedSlice(alignment);
    }
}
