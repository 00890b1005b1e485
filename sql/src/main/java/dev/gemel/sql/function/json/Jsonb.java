package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * SQLite's binary form of JSON. An element is a header and a payload. The header's first byte has the type in its low
 * four bits. Its high four are the payload's size if that is at most 11; 12 to 15 say that the size follows in 1, 2, 4 or
 * 8 bytes, big-endian. A header may be longer than it needs to be.
 *
 * <p>The payload of a number or string is its text as it was written, without quotes. That of an array is its elements,
 * and that of an object is a label and a value for each member.
 */
final class Jsonb {
    static final int NULL = 0;
    static final int TRUE = 1;
    static final int FALSE = 2;
    static final int INTEGER = 3;

    /** Hexadecimal. */
    static final int INTEGER_5 = 4;

    static final int REAL = 5;

    /** With no digit on one side of its point. */
    static final int REAL_5 = 6;

    /** It has no escapes, and needs none. */
    static final int TEXT = 7;

    /** It has escapes of RFC 8259. */
    static final int TEXT_ESCAPED = 8;

    /** It has escapes of JSON5, or characters that RFC 8259 would escape. */
    static final int TEXT_5 = 9;

    /** It has no escapes, and may need some. */
    static final int TEXT_RAW = 10;

    static final int ARRAY = 11;
    static final int OBJECT = 12;

    /** The nesting that SQLite allows. */
    static final int MAX_DEPTH = 1000;

    private static final int MAX_INLINE_SIZE = 11;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** A payload whose size is in the first byte is moved as two longs, where there is room for them. */
    private static final int MOVED_BYTES = 2 * Long.BYTES;

    private Jsonb() {}

    static boolean isText(int type) {
        return type >= TEXT && type <= TEXT_RAW;
    }

    static boolean hasEscapes(int type) {
        return type == TEXT_ESCAPED || type == TEXT_5;
    }

    static int headerBytes(byte first) {
        int code = (first & 0xFF) >> 4;
        return code <= MAX_INLINE_SIZE ? 1 : 1 + (1 << (code - MAX_INLINE_SIZE - 1));
    }

    /** The position after the element that starts here; -1 if that is past {@code limit}. */
    static int endOf(byte[] bytes, int at, int limit) {
        if (at >= limit) {
            return -1;
        }
        int code = (bytes[at] & 0xFF) >> 4;
        if (code <= MAX_INLINE_SIZE) {
            return code < limit - at ? at + 1 + code : -1;
        }
        int payload = at + headerBytes(bytes[at]);
        long size = 0;
        for (int i = at + 1; i < payload && i < limit; i++) {
            size = size << 8 | (bytes[i] & 0xFF);
        }
        return size < 0 || size > limit - payload ? -1 : payload + (int) size;
    }

    private static int shortestHeader(int size) {
        return size <= MAX_INLINE_SIZE ? 1 : size <= 0xFF ? 2 : size <= 0xFFFF ? 3 : 5;
    }

    /** Writes a header of 1, 2, 3, 5 or 9 bytes. */
    static void putHeader(byte[] bytes, int at, int headerBytes, int type, int size) {
        int code = headerBytes == 1 ? size : MAX_INLINE_SIZE + 1 + Integer.numberOfTrailingZeros(headerBytes - 1);
        bytes[at] = (byte) (code << 4 | type);
        for (int i = 1; i < headerBytes; i++) {
            bytes[at + i] = (byte) ((long) size >> (8 * (headerBytes - 1 - i)));
        }
    }

    /** Appends an element whose payload is these bytes. */
    static ByteSink append(int type, byte[] payload, int from, int to, ByteSink out) {
        int size = to - from;
        int at = out.length();
        if (size <= MAX_INLINE_SIZE && from <= payload.length - MOVED_BYTES && at < out.array().length - MOVED_BYTES) {
            putShort(type, payload, from, size, out.array(), at);
            out.truncate(at + 1 + size);
            return out;
        }
        return appendAny(type, payload, from, size, out);
    }

    private static void putShort(int type, byte[] payload, int from, int size, byte[] bytes, int at) {
        long first = (long) LONGS.get(payload, from);
        long second = (long) LONGS.get(payload, from + Long.BYTES);
        bytes[at] = (byte) (size << 4 | type);
        LONGS.set(bytes, at + 1, first);
        LONGS.set(bytes, at + 1 + Long.BYTES, second);
    }

    /** Appends the header of a container whose size is not known yet, and returns where it is. Most need two bytes. */
    static int open(int type, ByteSink out) {
        int at = out.length();
        out.ensure(2 + MOVED_BYTES);
        out.array()[at] = (byte) ((MAX_INLINE_SIZE + 1) << 4 | type);
        out.truncate(at + 2);
        return at;
    }

    /** Ends the container that was {@linkplain #open opened} there, with all that has been appended since. */
    static void close(int at, ByteSink out) {
        byte[] bytes = out.array();
        int size = out.length() - at - 2;
        if (size <= MAX_INLINE_SIZE) {
            putShort(bytes[at] & 15, bytes, at + 2, size, bytes, at);
            out.truncate(at + 1 + size);
        } else if (size <= 0xFF) {
            bytes[at + 1] = (byte) size;
        } else {
            setSize(out, at, size);
        }
    }

    private static ByteSink appendAny(int type, byte[] payload, int from, int size, ByteSink out) {
        int header = shortestHeader(size);
        int at = out.length();
        out.ensure((long) header + size);
        putHeader(out.array(), at, header, type, size);
        System.arraycopy(payload, from, out.array(), at + header, size);
        out.truncate(at + header + size);
        return out;
    }

    /** Gives the element that starts here the shortest header for a payload of this size. */
    static void setSize(ByteSink out, int at, int size) {
        int type = out.array()[at] & 15;
        int header = shortestHeader(size);
        resize(out, at, headerBytes(out.array()[at]), header);
        putHeader(out.array(), at, header, type, size);
    }

    /** Makes a stretch of bytes longer or shorter, by moving those after it. */
    static void resize(ByteSink out, int at, int length, int newLength) {
        if (newLength > length) {
            out.insert(at + length, 0, newLength - length);
        } else if (newLength < length) {
            System.arraycopy(out.array(), at + length, out.array(), at + newLength, out.length() - at - length);
            out.truncate(out.length() - (length - newLength));
        }
    }

    /**
     * Whether a value is a blob with a header that gives its length. Any other blob is read as text, and so is a short one
     * that starts as JSON text could, unless it is sound throughout.
     */
    static boolean isBlob(Value value) {
        if (value.type() != Value.BLOB || Jsonb.endOf(value.array(), value.offset(), value.end()) != value.end()) {
            return false;
        }
        byte first = value.array()[value.offset()];
        int size = value.length() - headerBytes(first);
        boolean mayBeText = size <= 7 && (first == '{' || first == '[' || Utf8.isDigit(first));
        return (first & 15) <= OBJECT
                && ((first & 15) > FALSE || size == 0)
                && (!mayBeText || JsonbCheck.firstFault(value) == 0);
    }

    static SqlException malformed() {
        return SqlException.data("malformed JSON");
    }
}
