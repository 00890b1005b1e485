package dev.gemel.mergetree.segment;

import java.util.Arrays;

/**
 * Consecutive entries of one leaf, region or buffer, decoded into arrays of offsets. Each key is there once. The bytes may
 * be borrowed from where the entries lie, and are then good until that source moves or is written.
 */
public final class Chunk {
    /** A source does not hold on to a larger value while other sources are read, and a chunk has only its start. */
    public static final int HUGE_VALUE_BYTES = 512 << 10;

    /** Scattered entries are copied together up to this size. A larger one is borrowed, and has a chunk to itself. */
    public static final int GATHERED_BYTES = 16 << 10;

    /** A scan's first chunk is this small, since most scans are short. */
    private static final int FIRST_LIMIT = 16;

    private static final int MAX_LIMIT = 512;

    public int count;

    /** The most entries that it may be given now. */
    public int limit = FIRST_LIMIT;

    /** They may be one array. */
    public byte[] keys = Bytes.EMPTY;

    public byte[] values = Bytes.EMPTY;

    public int[] keyStarts = new int[FIRST_LIMIT];
    public int[] keyEnds = new int[FIRST_LIMIT];
    public int[] valueStarts = new int[FIRST_LIMIT];
    public int[] valueEnds = new int[FIRST_LIMIT];

    /** Each entry's {@link EntryKind}. It need not be filled if {@link #onlyPuts}. */
    public byte[] kinds = new byte[FIRST_LIMIT];

    public boolean onlyPuts;

    /** Whether later entries lie later in their arrays. In a leaf they need not. */
    public boolean inOrder;

    /** How much of the value is left out, being huge or on overflow pages. Such an entry has a chunk to itself. */
    public int missingBytes;

    private byte[] own = Bytes.EMPTY;

    /** Starts a scan. */
    public void restart() {
        count = 0;
        limit = FIRST_LIMIT;
    }

    /** Makes it empty, with room for more entries if it was full. */
    public void clear() {
        if (count == limit && limit < MAX_LIMIT) {
            limit *= 2;
            if (limit > kinds.length) {
                keyStarts = new int[limit];
                keyEnds = new int[limit];
                valueStarts = new int[limit];
                valueEnds = new int[limit];
                kinds = new byte[limit];
            }
        }
        count = 0;
        onlyPuts = true;
        inOrder = true;
        missingBytes = 0;
    }

    /** An array of at least that size that belongs to the chunk, with its content so far. */
    public byte[] ownBytes(int size) {
        if (size > own.length) {
            own = Arrays.copyOf(own, size + Math.min(size, 16 << 10));
        }
        return own;
    }

    /** Describes one more entry. */
    public void add(int kind, int keyStart, int keyLength, int valueStart, int valueLength) {
        keyStarts[count] = keyStart;
        keyEnds[count] = keyStart + keyLength;
        valueStarts[count] = valueStart;
        valueEnds[count] = valueStart + valueLength;
        kinds[count++] = (byte) kind;
        onlyPuts &= kind == EntryKind.PUT;
    }
}
