package dev.gemel.sql.spill;

import java.util.Arrays;

/** Byte strings, numbered from 0 in the order of their arrival, in one array. */
final class Arena {
    private static final byte[] EMPTY = {};

    byte[] bytes = EMPTY;
    private int[] starts = new int[1];
    private int count;

    int count() {
        return count;
    }

    int start(int index) {
        return starts[index];
    }

    int length(int index) {
        return starts[index + 1] - starts[index];
    }

    long sizeBytes() {
        return starts[count] + 4L * count;
    }

    int add(byte[] from, int offset, int length) {
        int end = starts[count];
        if (length > bytes.length - end) {
            bytes = Arrays.copyOf(bytes, (int)
                    Math.min(Integer.MAX_VALUE - 8, Math.max(256L + end + length, end + end / 2L)));
        }
        if (count + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 16 + count + count / 2);
        }
        System.arraycopy(from, offset, bytes, end, length);
        starts[++count] = end + length;
        return count - 1;
    }

    /** Forgets the content and keeps the arrays. */
    void rewind() {
        count = 0;
    }

    /** Forgets the content, and the arrays unless they are small. */
    void clear() {
        count = 0;
        if (bytes.length + starts.length > 1 << 14) {
            bytes = EMPTY;
            starts = new int[1];
        }
    }
}
