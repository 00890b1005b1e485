package dev.gemel.mergetree.segment;

import dev.gemel.pager.jit.CompiledAlone;

/** The loop that turns a region's entries into a chunk. Values stay in the region, and keys are put together beside it. */
final class RegionDecoder {
    /** The longest key whose two lengths take a byte each, rounded up to whole words. */
    private static final int MAX_KEY_BYTES = 256;

    /** By how many of a word's bytes are shared with the key before, the mask of those bytes. */
    private static final long[] SHARED = new long[9];

    static {
        for (int i = 1; i < SHARED.length; i++) {
            SHARED[i] = -1L >>> (64 - 8 * i);
        }
    }

    private RegionDecoder() {}

    /**
     * Adds the cursor's entry, and those from {@code in}'s position on. It stops before any entry that is unusual or
     * malformed, which is the cursor's to read. Returns the offset of the last entry that it took from {@code in}.
     */
    @CompiledAlone
    static int decode(SegmentCursor cursor, ByteSource in, Chunk chunk) {
        byte[] bytes = in.bytes;
        int keyLength = cursor.keyLength();
        chunk.values = bytes;
        chunk.add(cursor.kind(), 0, keyLength, cursor.valueOffset(), cursor.valueLength());
        if (keyLength > MAX_KEY_BYTES) {
            chunk.keys = cursor.keyArray();
            return 0;
        }
        byte[] keys = chunk.ownBytes(2 * MAX_KEY_BYTES);
        System.arraycopy(cursor.keyArray(), 0, keys, 0, keyLength);
        int[] keyStarts = chunk.keyStarts;
        int[] keyEnds = chunk.keyEnds;
        int[] valueStarts = chunk.valueStarts;
        int[] valueEnds = chunk.valueEnds;
        byte[] kinds = chunk.kinds;
        long firstWord = Bytes.i64(keys, 0);
        int keyStart = 0;
        int allKinds = 0;
        int last = 0;
        int count = 1;
        for (int at = in.position, limit = in.limit, most = chunk.limit; count < most && at < limit; count++) {
            int header = (int) Bytes.i64(bytes, at);
            int more = header >>> 23 & 1;
            int tag = (header >>> 16 & 0x7F) | (header >>> 24 & -more) << 7;
            int shared = header & 0x7F;
            int suffix = at + 3 + more;
            int valueStart = suffix + (header >>> 8 & 0x7F);
            int valueEnd = valueStart + (tag >>> RegionWriter.TAG_BITS);
            int unusual = (header & 0x8080) | (tag & (1 << 14 | RegionWriter.HAS_EPOCH | EntryKind.UPSERT));
            if (unusual != 0 || (keyLength - shared | suffix - shared | limit - valueEnd) < 0) {
                break;
            }
            // Keys start on whole words, each of which is a blend of the key before and the bytes around the suffix.
            int previous = keyStart;
            keyStart += (keyLength + 7) & ~7;
            keyLength = valueStart - suffix + shared;
            if (keyStart + MAX_KEY_BYTES > keys.length) {
                keys = chunk.ownBytes(keyStart + MAX_KEY_BYTES);
            }
            long mask = SHARED[Math.min(shared, 8)];
            firstWord = (firstWord & mask) | (Bytes.i64(bytes, suffix - shared) & ~mask);
            Bytes.putI64(keys, keyStart, firstWord);
            if (keyLength > 8) {
                blendTail(keys, previous, keyStart, keyLength, shared, bytes, suffix - shared);
            }
            keyStarts[count] = keyStart;
            keyEnds[count] = keyStart + keyLength;
            valueStarts[count] = valueStart;
            valueEnds[count] = valueEnd;
            kinds[count] = (byte) (tag & RegionWriter.KIND_MASK);
            allKinds |= tag;
            last = at;
            at = valueEnd;
        }
        chunk.keys = keys;
        chunk.count = count;
        chunk.onlyPuts &= (allKinds & RegionWriter.KIND_MASK) == EntryKind.PUT;
        return last;
    }

    private static void blendTail(
            byte[] keys, int previous, int start, int length, int shared, byte[] bytes, int from) {
        for (int i = 8; i < length; i += 8) {
            long mask = SHARED[Math.max(0, Math.min(shared - i, 8))];
            Bytes.putI64(
                    keys, start + i, (Bytes.i64(keys, previous + i) & mask) | (Bytes.i64(bytes, from + i) & ~mask));
        }
    }
}
