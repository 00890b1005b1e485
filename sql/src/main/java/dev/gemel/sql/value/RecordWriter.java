package dev.gemel.sql.value;

/**
 * Writes a record: its fields one after another, each a tag and then data. There is no count; a reader takes missing
 * fields at the end from the columns' defaults.
 *
 * <pre>
 * 0        NULL
 * 1-8      an integer in that many bytes, big-endian two's complement
 * 9        a real in 8 bytes, IEEE 754 big-endian
 * 10, 11   text, a blob: a 2-byte length and the bytes
 * 12, 13   the same with a 4-byte length
 * 14       JSON text with a 4-byte length; only in temporary data
 * 16-31    the integers 0 to 15
 * 32-143   text of 0 to 111 bytes
 * 144-255  a blob of 0 to 111 bytes
 * </pre>
 */
public final class RecordWriter extends ByteSink {
    static final int REAL = 9;
    static final int TEXT_16 = 10;
    static final int TEXT_32 = 12;
    static final int JSON = 14;
    static final int SMALL_INTEGER = 16;
    static final int SHORT_TEXT = 32;
    static final int SHORT_BLOB = 144;

    public void addNull() {
        append(0);
    }

    public void add(long integer) {
        ensure(9);
        if (integer >>> 4 == 0) {
            bytes[size++] = (byte) (SMALL_INTEGER + (int) integer);
        } else {
            int count = (72 - Long.numberOfLeadingZeros(integer ^ (integer >> 63))) >> 3;
            bytes[size++] = (byte) count;
            putBits(integer, count);
        }
    }

    public void add(Value value) {
        switch (value.type()) {
            case Value.NULL -> addNull();
            case Value.INTEGER -> add(value.integer());
            case Value.REAL -> header(REAL, Double.doubleToRawLongBits(value.real()), 8);
            default -> {
                int blob = value.type() - Value.TEXT;
                int length = value.length();
                if (length < SHORT_BLOB - SHORT_TEXT) {
                    append((blob == 0 ? SHORT_TEXT : SHORT_BLOB) + length);
                } else {
                    header((length <= 0xffff ? TEXT_16 : TEXT_32) + blob, length, length <= 0xffff ? 2 : 4);
                }
                append(value.array(), value.offset(), length);
            }
        }
    }

    /** Like {@link #add(Value)}, but text that is JSON reads back as such. */
    public void addKeepingJson(Value value) {
        if (value.isJson()) {
            header(JSON, value.length(), 4);
            append(value);
        } else {
            add(value);
        }
    }

    /** Replaces the content with one record of these values. */
    public void setKeepingJson(Value[] values) {
        clear();
        for (Value value : values) {
            addKeepingJson(value);
        }
    }

    private void header(int tag, long bits, int count) {
        ensure(9);
        bytes[size++] = (byte) tag;
        putBits(bits, count);
    }
}
