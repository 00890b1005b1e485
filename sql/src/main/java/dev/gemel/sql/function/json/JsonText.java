package dev.gemel.sql.function.json;

import dev.gemel.sql.value.ByteSink;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Moves about in text that is known to be RFC 8259. A value is named by the position of its first byte. An item is an
 * array's element, or the label of an object's member. Labels may repeat, and the first one counts.
 */
final class JsonText {
    /** The nesting that SQLite allows. */
    static final int MAX_DEPTH = 1000;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    private JsonText() {}

    static boolean isContainer(byte first) {
        return first == '[' || first == '{';
    }

    /** The first quote, backslash or control character from here on, or else {@code end}. It reads any text. */
    static int endOfPlain(byte[] bytes, int from, int end) {
        int at = from;
        for (; at <= end - Long.BYTES; at += Long.BYTES) {
            long word = (long) LONGS.get(bytes, at);
            // A subtraction borrows from a byte's top bit where it matches; only bytes after the first match are wrong.
            long borrows = ((word ^ '"' * ONES) - ONES) | ((word ^ '\\' * ONES) - ONES) | (word - ' ' * ONES);
            long matches = borrows & ~word & (ONES << 7);
            if (matches != 0) {
                return at + (Long.numberOfTrailingZeros(matches) >>> 3);
            }
        }
        while (at < end && bytes[at] != '"' && bytes[at] != '\\' && (bytes[at] & 0xFF) >= ' ') {
            at++;
        }
        return at;
    }

    /** The position after the closing quote. */
    static int endOfString(byte[] bytes, int string) {
        int at = endOfPlain(bytes, string + 1, bytes.length);
        while (bytes[at] != '"') {
            at = endOfPlain(bytes, at + 2, bytes.length);
        }
        return at + 1;
    }

    /** @param end where the document ends, which is all that may end a number or a word */
    static int endOfValue(byte[] bytes, int value, int end) {
        if (bytes[value] == '"') {
            return endOfString(bytes, value);
        }
        int at = value + 1;
        if (!isContainer(bytes[value])) {
            while (at < end && bytes[at] > ' ' && bytes[at] != ',' && (bytes[at] | 0x20) != '}') {
                at++;
            }
            return at;
        }
        // A square bracket differs from its curly one in the bit 0x20.
        for (int depth = 1; depth > 0; ) {
            int c = bytes[at];
            at = c == '"' ? endOfString(bytes, at) : at + 1;
            depth += (c | 0x20) == '{' ? 1 : (c | 0x20) == '}' ? -1 : 0;
        }
        return at;
    }

    private static int skipBlanks(byte[] bytes, int from) {
        int at = from;
        while (bytes[at] <= ' ') {
            at++;
        }
        return at;
    }

    /** A container's first item or, if it has none, the complement of the position of its closing bracket. */
    static int firstItem(byte[] bytes, int container) {
        int at = skipBlanks(bytes, container + 1);
        return (bytes[at] | 0x20) == '}' ? ~at : at;
    }

    /** The same for the item that follows an element or a member's value. */
    static int itemAfter(byte[] bytes, int value) {
        int at = skipBlanks(bytes, endOfValue(bytes, value, bytes.length));
        return bytes[at] == ',' ? skipBlanks(bytes, at + 1) : ~at;
    }

    /** The value of the member whose label ends here. */
    static int valueAfter(byte[] bytes, int endOfLabel) {
        return skipBlanks(bytes, skipBlanks(bytes, endOfLabel) + 1);
    }

    static int valueOf(byte[] bytes, int container, int item) {
        return bytes[container] == '{' ? valueAfter(bytes, endOfString(bytes, item)) : item;
    }

    /** The first member of an object with this label, given without its quotes; else as {@link #firstItem}. */
    static int member(byte[] bytes, int object, byte[] label, int from, int to) {
        boolean plainLabel = endOfPlain(label, from, to) == to;
        int item = firstItem(bytes, object);
        while (item >= 0) {
            int close = endOfPlain(bytes, item + 1, bytes.length);
            boolean plain = bytes[close] == '"';
            close = plain ? close : endOfString(bytes, item) - 1;
            if ((plain && plainLabel)
                    ? close - item - 1 == to - from && isSame(bytes, item + 1, label, from, to)
                    : JsonStrings.same(bytes, item + 1, close, label, from, to)) {
                break;
            }
            item = itemAfter(bytes, valueAfter(bytes, close + 1));
        }
        return item;
    }

    private static boolean isSame(byte[] bytes, int start, byte[] label, int from, int to) {
        for (int i = from; i < to; i++) {
            if (bytes[start + i - from] != label[i]) {
                return false;
            }
        }
        return true;
    }

    static String typeName(byte[] bytes, int value, int end) {
        return switch (bytes[value]) {
            case '{' -> "object";
            case '[' -> "array";
            case '"' -> "text";
            case 't' -> "true";
            case 'f' -> "false";
            case 'n' -> "null";
            default -> {
                for (int at = endOfValue(bytes, value, end) - 1; at > value; at--) {
                    if (bytes[at] == '.' || (bytes[at] | 0x20) == 'e') {
                        yield "real";
                    }
                }
                yield "integer";
            }
        };
    }

    /** Appends whole values without their blanks or, with an {@code indent}, with one item to a line. */
    static void format(byte[] bytes, int from, int to, byte @Nullable [] indent, ByteSink out) {
        int copied = from;
        int depth = 0;
        for (int at = from; at < to; ) {
            int c = bytes[at];
            if (c == '"') {
                at = endOfString(bytes, at);
            } else if (c <= ' ') {
                out.appendRange(bytes, copied, at);
                copied = ++at;
            } else if (indent == null || (c != ',' && c != ':' && (c | 0x20) != '{' && (c | 0x20) != '}')) {
                at++;
            } else {
                out.appendRange(bytes, copied, at);
                if (c == ':') {
                    out.append(": ");
                } else if (c == ',') {
                    newLine(out.append(c), indent, depth);
                } else if ((c | 0x20) == '}') {
                    newLine(out, indent, --depth).append(c);
                } else if (firstItem(bytes, at) >= 0) {
                    newLine(out.append(c), indent, ++depth);
                } else {
                    at = ~firstItem(bytes, at);
                    out.append(c).append(bytes[at]);
                }
                copied = ++at;
            }
        }
        out.appendRange(bytes, copied, to);
    }

    private static ByteSink newLine(ByteSink out, byte[] indent, int depth) {
        out.append('\n');
        for (int i = 0; i < depth; i++) {
            out.appendRange(indent, 0, indent.length);
        }
        return out;
    }
}
