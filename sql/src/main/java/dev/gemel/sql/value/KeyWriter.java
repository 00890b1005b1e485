package dev.gemel.sql.value;

import dev.gemel.pager.jit.CompiledAlone;

/**
 * Writes keys whose unsigned byte order is SQL's order, and which are equal exactly when the values compare equal. No
 * term is a prefix of another, and none starts with 0x00 or 0xFF. A descending term has all its bits inverted.
 *
 * <pre>
 * 01        NULL (FE where it sorts last)
 * 02, 95    a real below or above all integers: 8 bytes that sort as it does
 * 03, 94    an integer below -2^62 or from 2^62 on: 8 bytes
 * 04-0B     m below 0, in 8 down to 1 bytes   } m is twice the number's floor, plus 1 if it
 * 0C-8B     m from 0 to 127                   } has a fraction; then the real's 8 bytes follow
 * 8C-93     m above 127, in 1 to 8 bytes      }
 * A0, B0    text (its collation's sort key), a blob: 00 as 01 01, 01 as 01 02, and then 00
 * </pre>
 */
public final class KeyWriter extends ByteSink {
    static final int NULL = 0x01;
    static final int LOW_REAL = 0x02;
    static final int LOW_INTEGER = 0x03;
    static final int ZERO = 0x0C;
    static final int LAST_INLINE = 0x8B;
    static final int HIGH_INTEGER = 0x94;
    static final int HIGH_REAL = 0x95;
    static final int TEXT = 0xA0;
    static final int BLOB = 0xB0;
    static final int NULL_LAST = 0xFE;

    private final Value sortKey = new Value();

    /** Adds an ascending integer, such as a rowid. */
    @CompiledAlone
    public void add(long integer) {
        ensure(9);
        if (integer << 1 >> 1 == integer) {
            doubled(integer << 1);
        } else {
            bytes[size++] = (byte) (integer < 0 ? LOW_INTEGER : HIGH_INTEGER);
            putBits(integer, 8);
        }
    }

    /** Adds a term in which NULL is the least value. */
    public void add(Value value, Collation collation, boolean descending) {
        add(value, collation, descending, !descending);
    }

    public void add(Value value, Collation collation, boolean descending, boolean nullsFirst) {
        int start = size;
        switch (value.type()) {
            case Value.INTEGER -> add(value.integer());
            case Value.REAL -> real(value.real());
            case Value.TEXT -> escaped(TEXT, collation.sortKey(value, sortKey));
            case Value.BLOB -> escaped(BLOB, value);
            default -> append(nullsFirst != descending ? NULL : NULL_LAST);
        }
        if (descending) {
            for (int i = start; i < size; i++) {
                bytes[i] = (byte) ~bytes[i];
            }
        }
    }

    /** Turns the terms so far into a bound that lies after every key that starts with them, and before all greater. */
    public void addUpperEdge() {
        append(0xFF);
    }

    private void doubled(long m) {
        if (m >>> 7 == 0) {
            bytes[size++] = (byte) (ZERO + (int) m);
            return;
        }
        int count = Math.max(1, (71 - Long.numberOfLeadingZeros(m < 0 ? ~m : m)) >> 3);
        bytes[size++] = (byte) (m < 0 ? ZERO - count : LAST_INLINE + count);
        putBits(m, count);
    }

    private void real(double real) {
        ensure(18);
        double floor = Math.floor(real);
        if (real < -0x1p63 || real >= 0x1p63) {
            bytes[size++] = (byte) (real < 0 ? LOW_REAL : HIGH_REAL);
        } else if (floor == real) {
            add((long) real);
            return;
        } else {
            doubled(2 * (long) floor + 1);
        }
        long bits = Double.doubleToRawLongBits(real);
        putBits(bits < 0 ? ~bits : bits | Long.MIN_VALUE, 8);
    }

    private void escaped(int tag, Value value) {
        escaped(tag, value.array(), value.offset(), value.length());
    }

    @CompiledAlone
    void escaped(int tag, byte[] from, int offset, int length) {
        int end = offset + length;
        ensure(length + 10L);
        byte[] to = bytes;
        int at = size;
        to[at++] = (byte) tag;
        int i = offset;
        // Eight bytes at a time, while none of them is 0 or 1. What is copied from past the end is overwritten.
        while (i < end && i + 8 <= from.length) {
            long word = (long) RecordReader.LONGS.get(from, i);
            int count = Math.min(8, end - i);
            long tested = count == 8 ? word : word | -1L >>> (8 * count);
            if (((tested - 0x0202020202020202L) & ~tested & 0x8080808080808080L) != 0) {
                break;
            }
            RecordReader.LONGS.set(to, at, word);
            at += count;
            i += count;
        }
        for (; i < end; i++) {
            byte b = from[i];
            if ((b & 0xFE) == 0) {
                size = at;
                ensure(end - i + 2L);
                to = bytes;
                to[at++] = 1;
                b++;
            }
            to[at++] = b;
        }
        to[at++] = 0;
        size = at;
    }
}
