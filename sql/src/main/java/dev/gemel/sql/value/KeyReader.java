package dev.gemel.sql.value;

/**
 * Reads the terms of a {@linkplain KeyWriter key} in order. A whole real comes back as an integer, and text as its sort
 * key.
 */
public final class KeyReader {
    private byte[] bytes = {};
    private int at;
    private int end;

    @SuppressWarnings("ReferenceEquality")
    public void reset(byte[] array, int offset, int length) {
        if (bytes != array) {
            bytes = array;
        }
        at = offset;
        end = offset + length;
    }

    /** Where the next term starts in the array. */
    public int position() {
        return at;
    }

    public void skip(boolean descending) {
        int flip = descending ? 0xFF : 0;
        int tag = nextByte(flip);
        if (tag == KeyWriter.TEXT || tag == KeyWriter.BLOB) {
            at = terminator(flip) + 1;
        } else if (tag > KeyWriter.LOW_INTEGER && tag < KeyWriter.HIGH_INTEGER) {
            int fraction = (int) doubled(tag, flip) & 1;
            at += 8 * fraction;
        } else if (tag != KeyWriter.NULL && tag != KeyWriter.NULL_LAST) {
            at += 8;
        }
    }

    /** The ascending integer that a key starts with. The array has eight bytes to spare. */
    public static long integerAt(byte[] bytes, int start, int end, KeyReader scratch) {
        int count = (bytes[start] & 0xFF) - KeyWriter.LAST_INLINE;
        if (count > 0 && count <= 8 && start + count < end) {
            return (long) RecordReader.LONGS.get(bytes, start + 1) >>> (64 - 8 * count) >> 1;
        }
        scratch.reset(bytes, start, end - start);
        return scratch.readInteger();
    }

    /** Reads an ascending integer, such as a rowid. */
    public long readInteger() {
        int tag = nextByte(0);
        return tag == KeyWriter.LOW_INTEGER || tag == KeyWriter.HIGH_INTEGER ? bits(0, 8, 0) : doubled(tag, 0) >> 1;
    }

    public Value read(Value into, boolean descending) {
        int flip = descending ? 0xFF : 0;
        int tag = nextByte(flip);
        if (tag > KeyWriter.LOW_INTEGER && tag < KeyWriter.HIGH_INTEGER) {
            long m = doubled(tag, flip);
            return (m & 1) == 0 ? into.setLong(m >> 1) : real(into, flip);
        }
        return switch (tag) {
            case KeyWriter.NULL, KeyWriter.NULL_LAST -> into.setNull();
            case KeyWriter.LOW_REAL, KeyWriter.HIGH_REAL -> real(into, flip);
            case KeyWriter.LOW_INTEGER, KeyWriter.HIGH_INTEGER -> into.setLong(bits(0, 8, flip));
            case KeyWriter.TEXT -> unescape(Value.TEXT, into, flip);
            case KeyWriter.BLOB -> unescape(Value.BLOB, into, flip);
            default -> throw RecordReader.damaged();
        };
    }

    private long doubled(int tag, int flip) {
        if (tag < KeyWriter.ZERO) {
            return bits(-1, KeyWriter.ZERO - tag, flip);
        }
        return tag <= KeyWriter.LAST_INLINE ? tag - KeyWriter.ZERO : bits(0, tag - KeyWriter.LAST_INLINE, flip);
    }

    private Value real(Value into, int flip) {
        long bits = bits(0, 8, flip);
        return into.setDouble(Double.longBitsToDouble(bits < 0 ? bits & Long.MAX_VALUE : ~bits));
    }

    private long bits(long high, int count, int flip) {
        if (at + count > end) {
            throw RecordReader.damaged();
        }
        long value = high;
        for (int i = 0; i < count; i++) {
            value = value << 8 | ((bytes[at + i] & 0xFF) ^ flip);
        }
        at += count;
        return value;
    }

    private Value unescape(int type, Value into, int flip) {
        int start = at;
        int stop = terminator(flip);
        at = stop + 1;
        int escapes = 0;
        for (int i = start; i < stop; i++) {
            if (bytes[i] == (byte) (1 ^ flip)) {
                escapes++;
                i++;
            }
        }
        if (escapes == 0 && flip == 0) {
            return into.point(type, bytes, start, stop - start);
        }
        byte[] plain = into.reserve(type, stop - start - escapes);
        for (int i = start, count = 0; count < into.length(); i++) {
            int b = (bytes[i] & 0xFF) ^ flip;
            plain[count++] = (byte) (b == 1 ? ((bytes[++i] & 0xFF) ^ flip) - 1 : b);
        }
        return into;
    }

    private int terminator(int flip) {
        for (int i = at; i < end; i++) {
            if (bytes[i] == (byte) flip) {
                return i;
            }
        }
        throw RecordReader.damaged();
    }

    private int nextByte(int flip) {
        if (at >= end) {
            throw RecordReader.damaged();
        }
        return (bytes[at++] & 0xFF) ^ flip;
    }
}
