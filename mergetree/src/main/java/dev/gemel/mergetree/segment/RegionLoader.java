package dev.gemel.mergetree.segment;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Brings one region at a time into memory, checked and decompressed. It reads further ahead the longer a scan runs. */
final class RegionLoader {
    /** Bytes after a region that may be read, so that short keys and LZ4 sequences are copied as whole words. */
    static final int SLACK_BYTES = Lz4Decoder.SLACK_BYTES;

    /** A loader that is not in use keeps no more than a point read of small entries needs. */
    static final int MAX_IDLE_BYTES = 24 << 10;

    private static final int MAX_READ_AHEAD_BYTES = 64 << 10;
    private static final int MAX_KEPT_BYTES = 1 << 20;

    private final CRC32C crc = new CRC32C();

    /** The segment's stored bytes from {@link #windowStart} to {@link #windowEnd}. */
    private byte[] window = Bytes.EMPTY;

    private int windowStart;
    private int windowEnd;
    private int readAheadBytes;
    private byte[] inflated = Bytes.EMPTY;

    /** The region's number, or -1. Its raw bytes are {@link #length} of {@link #bytes}, from {@link #offset}. */
    int region = -1;

    byte[] bytes = Bytes.EMPTY;
    int offset;
    int length;

    /** Forgets what was read, before use on another segment. */
    void clear() {
        region = -1;
        windowEnd = windowStart = 0;
    }

    /** Lets go of large buffers, and returns whether there were any. */
    boolean trim() {
        if (window.length <= MAX_IDLE_BYTES && inflated.length <= MAX_IDLE_BYTES) {
            return false;
        }
        dropBuffers();
        region = -1;
        return true;
    }

    /** Lets go of the region's bytes, and keeps its number and place. */
    void dropBuffers() {
        windowEnd = windowStart = 0;
        bytes = window = inflated = Bytes.EMPTY;
    }

    /** Loads a region; {@code scanning} says that the one before it was just read to its end. */
    void load(Segment segment, int number, boolean scanning) {
        region = -1;
        AtomicReferenceArray<byte @Nullable []> kept = segment.keptRegions;
        byte[] known = kept == null ? null : kept.get(number);
        if (known != null) {
            // One copy streams it into the processor's cache, where reading entry by entry would wait for each line.
            bytes = inflated = sized(inflated, known.length);
            offset = 0;
            length = known.length;
            System.arraycopy(known, 0, bytes, 0, length);
        } else if (read(segment, number, scanning) && kept != null) {
            kept.set(number, Arrays.copyOf(bytes, length));
        }
        region = number;
    }

    /** Returns whether the region was compressed. */
    private boolean read(Segment segment, int number, boolean scanning) {
        int start = segment.index.offset(number);
        int end = segment.index.offset(number + 1);
        if (start < windowStart || end > windowEnd) {
            readAheadBytes = scanning ? Math.min(2 * readAheadBytes + 1024, MAX_READ_AHEAD_BYTES) : 0;
            // The first step adds little, since most scans are short.
            int wanted = Math.max(end - start, readAheadBytes);
            fill(segment, start, Math.min(wanted, segment.description.regionsBytes() - start));
        }
        int at = start - windowStart;
        crc.reset();
        crc.update(window, at, end - start);
        if ((int) crc.getValue() != segment.index.checksum(number)) {
            clear();
            throw segment.corrupt("region " + number + " has a wrong checksum");
        }
        int codecId = window[end - windowStart - 1];
        if (codecId == Codec.NONE.id) {
            bytes = window;
            offset = at;
            length = end - start - 1;
        } else if (!inflate(segment, codecId, at, end - start - RegionWriter.COMPRESSED_TRAILER_BYTES)) {
            throw segment.corrupt("region " + number + " does not decompress");
        }
        return codecId != Codec.NONE.id;
    }

    private void fill(Segment segment, int start, int size) {
        windowEnd = windowStart = 0;
        window = sized(window, size);
        segment.read(start, window, size);
        windowStart = start;
        windowEnd = start + size;
    }

    private boolean inflate(Segment segment, int codecId, int at, int compressedLength) {
        Codec codec = Codec.compressing(codecId);
        if (codec == null || compressedLength <= 0) {
            return false;
        }
        length = Bytes.i32(window, at + compressedLength);
        if (length <= 0 || length > Math.min(segment.rawBytes(), ByteSink.MAX_BYTES)) {
            return false;
        }
        bytes = inflated = sized(inflated, length);
        offset = 0;
        return codec.decompress(window, at, compressedLength, inflated, length);
    }

    private static byte[] sized(byte[] buffer, int size) {
        int needed = size + SLACK_BYTES;
        boolean suits = needed <= buffer.length && (buffer.length <= MAX_KEPT_BYTES || needed >= buffer.length / 4);
        return suits ? buffer : new byte[needed + Math.min(needed / 2, 4096)];
    }
}
