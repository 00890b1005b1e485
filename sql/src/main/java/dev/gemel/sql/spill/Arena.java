package dev.gemel.sql.spill;

import dev.gemel.sql.value.BufferMeter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import java.util.Arrays;

/** Byte strings, numbered from 0 in the order of their arrival, in one array that has eight bytes to spare. */
public final class Arena {
    private static final byte[] EMPTY = {};
    private static final int SPARE_BYTES = 8;

    byte[] bytes = EMPTY;
    private int[] starts = new int[1];
    private int count;

    public int count() {
        return count;
    }

    public byte[] array() {
        return bytes;
    }

    /** Where a string starts, and the one before it ends. */
    public int start(int index) {
        return starts[index];
    }

    public int length(int index) {
        return starts[index + 1] - starts[index];
    }

    /** The heap that it needs, with room for growing: the arrays are longer than their content, and get copied. */
    public long sizeBytes() {
        return 2 * (starts[count] + 4L * count);
    }

    public int add(ByteSink string) {
        return add(string.array(), 0, string.length());
    }

    public int add(byte[] from, int offset, int length) {
        int end = starts[count];
        if (length > bytes.length - end - SPARE_BYTES || count + 1 == starts.length) {
            makeRoom(length, 1);
        }
        System.arraycopy(from, offset, bytes, end, length);
        starts[++count] = end + length;
        return count - 1;
    }

    public void addAll(Arena other) {
        int end = starts[count];
        makeRoom(other.starts[other.count], other.count);
        System.arraycopy(other.bytes, 0, bytes, end, other.starts[other.count]);
        for (int i = 1; i <= other.count; i++) {
            starts[count + i] = end + other.starts[i];
        }
        count += other.count;
    }

    void makeRoom(int moreBytes, int moreStrings) {
        int end = starts[count];
        if (moreBytes > bytes.length - end - SPARE_BYTES) {
            long wanted = Math.max(256L + end + moreBytes, end + end / 2L);
            bytes = Arrays.copyOf(bytes, (int) Math.min(Integer.MAX_VALUE - 8, wanted));
            BufferMeter.add(bytes.length);
        }
        if (count + moreStrings >= starts.length) {
            starts = Arrays.copyOf(starts, 16 + count + Math.max(moreStrings, count / 2));
        }
    }

    public RecordReader read(int index, RecordReader reader) {
        reader.reset(bytes, starts[index], length(index));
        return reader;
    }

    /** Forgets the content and keeps the arrays. */
    void rewind() {
        count = 0;
    }

    /** Forgets the content, and the arrays unless they are small. */
    public void clear() {
        count = 0;
        if (bytes.length + starts.length > 1 << 14) {
            bytes = EMPTY;
            starts = new int[1];
        }
    }
}
