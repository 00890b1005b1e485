package dev.gemel.mergetree.segment;

/** A position in part of an array. Reading past that part throws {@link IndexOutOfBoundsException}. */
final class ByteSource {
    byte[] bytes = Bytes.EMPTY;
    int position;
    int limit;

    /** Reads a varint, which is never negative. */
    long varint() {
        long value = 0;
        for (int shift = 0; shift < 63 && position < limit; shift += 7) {
            long next = bytes[position++];
            value |= (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new IndexOutOfBoundsException("a number is malformed");
    }

    /** Reads a varint that must fit an int. */
    int length() {
        long value = varint();
        if (value > Integer.MAX_VALUE) {
            throw new IndexOutOfBoundsException("a length is impossible");
        }
        return (int) value;
    }

    /** Steps over {@code length} bytes, and returns where they start. */
    int skip(long length) {
        if (length > limit - position) {
            throw new IndexOutOfBoundsException("a length runs past the end");
        }
        int start = position;
        position += (int) length;
        return start;
    }
}
