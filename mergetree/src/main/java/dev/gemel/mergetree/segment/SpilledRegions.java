package dev.gemel.mergetree.segment;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.util.zip.CRC32C;

/**
 * The start of a segment that is too large for the heap, in a temporary file until its size is known and it has an extent.
 * Only the versions of one key make a segment that large, since they cannot be parted.
 */
final class SpilledRegions {
    private static final int COPY_BYTES = 1 << 20;

    private final DataFile file;
    private final CRC32C written = new CRC32C();
    private int sizeBytes;

    SpilledRegions(DataFile file) {
        this.file = file;
    }

    int sizeBytes() {
        return sizeBytes;
    }

    /** Adds whole pages. */
    void append(byte[] bytes, int length) {
        file.write(sizeBytes, bytes, 0, length);
        written.update(bytes, 0, length);
        sizeBytes += length;
    }

    void copyTo(ExtentIo io, Extent extent) {
        byte[] buffer = new byte[COPY_BYTES];
        CRC32C read = new CRC32C();
        for (int done = 0; done < sizeBytes; ) {
            int length = Math.min(buffer.length, sizeBytes - done);
            read.update(buffer, 0, file.read(done, buffer, 0, length));
            io.write(extent, done, buffer, 0, length);
            done += length;
        }
        if (read.getValue() != written.getValue()) {
            throw StorageException.corrupt(file.name(), "a temporary file does not hold what was written to it");
        }
    }

    void close() {
        file.close();
    }
}
