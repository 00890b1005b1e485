package dev.gemel.mergetree.segment;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The fixed-size end of a segment, from which everything else in it is found and checked. */
record Description(
        long stamp,
        long minEpoch,
        long maxEpoch,
        long rawBytes,
        int entryCount,
        int deleteCount,
        int upsertCount,
        int regionCount,
        int regionsBytes,
        int filterBytes,
        int indexBytes,
        int filterChecksum,
        int indexChecksum) {
    static final int BYTES = 76;

    private static final int MAGIC = 'G' | 'S' << 8 | 'G' << 16 | '1' << 24;

    /** Returns null unless {@code bytes} describe a segment that fits {@code extentBytes}. */
    static @Nullable Description decode(byte[] bytes, long extentBytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (in.getInt() != MAGIC || in.getInt(BYTES - 4) != Bytes.checksum(bytes, 0, BYTES - 4)) {
            return null;
        }
        Description description = new Description(
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt());
        return description.fits(Math.min(extentBytes, ByteSink.MAX_BYTES)) ? description : null;
    }

    void encode(byte[] into, int offset) {
        ByteBuffer out = ByteBuffer.wrap(into, offset, BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putLong(stamp).putLong(minEpoch).putLong(maxEpoch).putLong(rawBytes);
        out.putInt(entryCount).putInt(deleteCount).putInt(upsertCount).putInt(regionCount);
        out.putInt(regionsBytes).putInt(filterBytes).putInt(indexBytes);
        out.putInt(filterChecksum).putInt(indexChecksum);
        out.putInt(Bytes.checksum(into, offset, BYTES - 4));
    }

    long storedBytes() {
        return (long) regionsBytes + filterBytes + indexBytes + BYTES;
    }

    private boolean fits(long extentBytes) {
        return regionCount > 0
                && regionsBytes > regionCount
                && indexBytes > regionCount
                && filterBytes > 0
                && filterBytes % BloomFilter.BLOCK_BYTES == 0
                && storedBytes() <= extentBytes;
    }
}
