package dev.gemel.sql.value;

import dev.gemel.sql.Limits;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A register that holds one SQL value. Text is UTF-8. Text and blobs are slices, which may point into a page or another
 * register; {@link #copy} makes one that stays valid. Setters return this register.
 */
public final class Value {
    // In sort order, but for the two kinds of number.
    public static final int NULL = 0;
    public static final int INTEGER = 1;
    public static final int REAL = 2;
    public static final int TEXT = 3;
    public static final int BLOB = 4;

    private static final byte[] EMPTY = {};

    /** A larger buffer is not kept for a small value. */
    private static final int KEPT_BUFFER_BYTES = 1 << 16;

    private int type;

    /** An integer, a real's bits, or for text 1 if it is JSON. */
    private long number;

    private byte[] array = EMPTY;
    private int offset;
    private int length;
    private byte[] buffer = EMPTY;

    public static Value[] array(int count) {
        Value[] values = new Value[count];
        for (int i = 0; i < count; i++) {
            values[i] = new Value();
        }
        return values;
    }

    public int type() {
        return type;
    }

    public boolean isNull() {
        return type == NULL;
    }

    public boolean isNumber() {
        return type == INTEGER || type == REAL;
    }

    /** Whether it is text that a JSON function made. */
    public boolean isJson() {
        return type == TEXT && number != 0;
    }

    /** The value of an INTEGER. */
    public long integer() {
        return number;
    }

    /** The value of a REAL. */
    public double real() {
        return Double.longBitsToDouble(number);
    }

    /** Holds the bytes of a TEXT or BLOB. */
    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    /** The index after the last byte. */
    public int end() {
        return offset + length;
    }

    public Value setNull() {
        type = NULL;
        return this;
    }

    public Value setLong(long value) {
        type = INTEGER;
        number = value;
        return this;
    }

    /** Becomes NULL, an integer or a real, given its type and what {@link #integer} would return. */
    Value setBits(int newType, long bits) {
        type = newType;
        number = bits;
        return this;
    }

    public Value setBoolean(boolean value) {
        return setLong(value ? 1 : 0);
    }

    /** NaN is NULL. */
    public Value setDouble(double value) {
        type = Double.isNaN(value) ? NULL : REAL;
        number = Double.doubleToRawLongBits(value);
        return this;
    }

    public Value setText(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        BufferMeter.add(bytes.length);
        return point(TEXT, bytes, 0, Limits.valueBytes(bytes.length));
    }

    /** The array is not copied. */
    public Value setBlob(byte[] bytes) {
        BufferMeter.add(bytes.length);
        return point(BLOB, bytes, 0, Limits.valueBytes(bytes.length));
    }

    /** Takes null, a Long, a Double, a String or a byte[]. */
    public Value setObject(@Nullable Object value) {
        if (value instanceof Long integer) {
            return setLong(integer);
        } else if (value instanceof Double real) {
            return setDouble(real);
        } else if (value instanceof String text) {
            return setText(text);
        }
        return value == null ? setNull() : setBlob((byte[]) value);
    }

    /** Becomes TEXT or BLOB over someone else's bytes. */
    @SuppressWarnings("ReferenceEquality")
    public Value point(int newType, byte[] bytes, int from, int count) {
        type = newType;
        number = 0;
        // Storing a reference costs the collector's barrier; a scan points into the same page many times.
        if (array != bytes) {
            array = bytes;
        }
        offset = from;
        length = count;
        return this;
    }

    public Value markJson(boolean json) {
        if (type == TEXT) {
            number = json ? 1 : 0;
        }
        return this;
    }

    /** Becomes TEXT or BLOB of that length in its own buffer, which is returned for filling from index 0. */
    public byte[] reserve(int newType, long count) {
        if (buffer.length < count || buffer.length > Math.max(KEPT_BUFFER_BYTES, 4 * count)) {
            buffer = new byte[count < KEPT_BUFFER_BYTES / 2 ? (int) (count + count / 4 + 7) : Limits.valueBytes(count)];
            BufferMeter.add(buffer.length);
        }
        point(newType, buffer, 0, (int) count);
        return buffer;
    }

    /** Takes the other's value, sharing its bytes. */
    public Value set(Value other) {
        if (other.type >= TEXT) {
            long json = other.number;
            point(other.type, other.array, other.offset, other.length);
            number = json;
        } else {
            type = other.type;
            number = other.number;
        }
        return this;
    }

    /** Takes the other's value, with a copy of its bytes. The other may be this register. */
    public Value copy(Value other) {
        if (other.type < TEXT) {
            return set(other);
        }
        byte[] from = other.array;
        int start = other.offset;
        long json = other.number;
        System.arraycopy(from, start, reserve(other.type, other.length), 0, length);
        number = json;
        return this;
    }

    /** As {@code CAST(x AS INTEGER)}, with 0 for NULL. */
    public long asLong() {
        return switch (type) {
            case INTEGER -> number;
            case REAL -> (long) real();
            case NULL -> 0;
            default -> NumberText.leadingInteger(array, offset, offset + length);
        };
    }

    /** As {@code CAST(x AS REAL)}, with 0 for NULL. */
    public double asDouble() {
        if (type == REAL) {
            return real();
        } else if (type == INTEGER) {
            return (double) number;
        }
        return type == NULL ? 0 : NumberText.leadingReal(array, offset, offset + length);
    }

    /** As {@code CAST(x AS TEXT)}, with "" for NULL. */
    public String asString() {
        return switch (type) {
            case INTEGER -> Long.toString(number);
            case REAL -> NumberText.format(real());
            case NULL -> "";
            default -> new String(array, offset, length, StandardCharsets.UTF_8);
        };
    }

    /** A copy of {@code CAST(x AS BLOB)}, empty for NULL. */
    public byte[] asBytes() {
        return type >= TEXT
                ? Arrays.copyOfRange(array, offset, offset + length)
                : asString().getBytes(StandardCharsets.UTF_8);
    }

    /** This register if it has bytes or is NULL; for a number, {@code scratch} holding its text. */
    public Value withBytes(Value scratch) {
        if (type == INTEGER) {
            long integer = number;
            int count = NumberText.length(integer);
            NumberText.write(integer, scratch.reserve(TEXT, count), 0, count);
            return scratch;
        }
        return type == REAL ? scratch.setText(asString()) : this;
    }

    /** Null, a Long, a Double, a String or a byte[]. */
    public @Nullable Object toObject() {
        return switch (type) {
            case INTEGER -> Long.valueOf(number);
            case REAL -> Double.valueOf(real());
            case TEXT -> asString();
            case BLOB -> asBytes();
            default -> null;
        };
    }

    /** Whether it counts as true in a condition. NULL does not. */
    public boolean isTrue() {
        return type == INTEGER ? number != 0 : asDouble() != 0;
    }

    /** The result of {@code typeof}. */
    public String typeName() {
        return switch (type) {
            case INTEGER -> "integer";
            case REAL -> "real";
            case TEXT -> "text";
            case BLOB -> "blob";
            default -> "null";
        };
    }

    /** SQL's sort order: NULL, numbers, text, blobs. */
    public int compare(Value other, Collation collation) {
        if (type == other.type) {
            return switch (type) {
                case INTEGER -> Long.compare(number, other.number);
                case REAL -> real() < other.real() ? -1 : real() > other.real() ? 1 : 0;
                case TEXT -> collation.compare(this, other);
                case BLOB -> Collation.BINARY.compare(this, other);
                default -> 0;
            };
        }
        if (isNumber() && other.isNumber()) {
            return type == INTEGER ? compare(number, other.real()) : -compare(other.number, real());
        }
        return type - other.type;
    }

    private static int compare(long integer, double real) {
        if (real >= 0x1p63 || real < -0x1p63) {
            return real > 0 ? -1 : 1;
        }
        long whole = (long) real;
        return integer != whole ? Long.compare(integer, whole) : (int) -Math.signum(real - (double) whole);
    }

    @Override
    public String toString() {
        return type == NULL ? "NULL" : asString();
    }
}
