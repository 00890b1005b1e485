package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The meaning of JSON strings, which are given without their quotes. */
final class JsonStrings {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    private JsonStrings() {}

    /** The first double quote, backslash or control character from here on, or else {@code end}. */
    static int endOfPlain(byte[] bytes, int from, int end) {
        int at = from;
        for (; at < end && at <= bytes.length - Long.BYTES; at += Long.BYTES) {
            long word = (long) LONGS.get(bytes, at);
            // A subtraction borrows from a byte's top bit where it matches; only bytes after the first match are wrong.
            long borrows = ((word ^ '"' * ONES) - ONES) | ((word ^ '\\' * ONES) - ONES) | (word - ' ' * ONES);
            long matches = borrows & ~word & (ONES << 7);
            if (matches != 0) {
                return Math.min(end, at + (Long.numberOfTrailingZeros(matches) >>> 3));
            }
        }
        while (at < end && bytes[at] != '"' && bytes[at] != '\\' && (bytes[at] & 0xFF) >= ' ') {
            at++;
        }
        return Math.min(end, at);
    }

    /** The length of the RFC 8259 escape whose backslash is here, or 0 if it is none. */
    static int escapeLength(byte[] bytes, int at, int end) {
        int c = at + 1 < end ? bytes[at + 1] : 0;
        if (c == 'u') {
            return Utf8.hex(bytes, at + 2, end, 4) >= 0 ? 6 : 0;
        }
        return "\"\\/bfnrt".indexOf(c) >= 0 ? 2 : 0;
    }

    /** The same for the escapes that JSON5 adds. */
    static int json5EscapeLength(byte[] bytes, int at, int end) {
        int c = at + 1 < end ? bytes[at + 1] : 0;
        int next = at + 2 < end ? bytes[at + 2] : 0;
        if (c == '\'' || c == 'v' || (c == '0' && !Utf8.isDigit(next))) {
            return 2;
        } else if (c == 'x') {
            return Utf8.hex(bytes, at + 2, end, 2) >= 0 ? 4 : 0;
        }
        int lineBreak = c == '\r' && next == '\n' ? 2 : lineBreakLength(bytes, at + 1, end);
        return lineBreak == 0 ? 0 : 1 + lineBreak;
    }

    static int lineBreakLength(byte[] bytes, int at, int end) {
        if (at < end && (bytes[at] == '\n' || bytes[at] == '\r')) {
            return 1;
        }
        return at + 2 < end
                        && bytes[at] == (byte) 0xE2
                        && bytes[at + 1] == (byte) 0x80
                        && (bytes[at + 2] & 0xFE) == 0xA8
                ? 3
                : 0;
    }

    /** Appends a JSON5 string as RFC 8259 has it. */
    static void standardize(byte[] bytes, int from, int end, ByteSink out) {
        for (int at = from; at < end; ) {
            int plain = endOfPlain(bytes, at, end);
            out.appendRange(bytes, at, plain);
            at = plain;
            if (at == end) {
                return;
            } else if (bytes[at] != '\\') {
                Literals.escapeJson(bytes, at, ++at, out);
                continue;
            } else if (at + 1 == end) {
                throw Jsonb.malformed();
            }
            int length = json5EscapeLength(bytes, at, end);
            switch (length == 0 ? '\\' : bytes[at + 1]) {
                case '\\' -> out.appendRange(bytes, at, at + 2);
                case '\'' -> out.append('\'');
                case 'v' -> out.append("\\u000b");
                case '0' -> out.append("\\u0000");
                case 'x' -> out.append("\\u00").appendRange(bytes, at + 2, at + 4);
                default -> {}
            }
            at += Math.max(2, length);
        }
    }

    /** Appends the text that a string with escapes of either kind means. A backslash that starts none is itself. */
    static ByteSink decode(byte[] bytes, int start, int end, ByteSink out) {
        for (int at = start; at < end; ) {
            int length =
                    bytes[at] == '\\' ? Math.max(escapeLength(bytes, at, end), json5EscapeLength(bytes, at, end)) : 0;
            int c = length == 0 ? 0 : bytes[at + 1];
            int simple = "\"\\/'bfnrtv0".indexOf(c);
            if (length == 0) {
                out.append(bytes[at++]);
            } else if (simple >= 0) {
                out.append("\"\\/'\b\f\n\r\t\13\0".charAt(simple));
            } else if (c == 'x' || c == 'u') {
                int code = (int) Utf8.hex(bytes, at + 2, end, length - 2);
                boolean pairs = Character.isHighSurrogate((char) code)
                        && at + 12 <= end
                        && bytes[at + 6] == '\\'
                        && bytes[at + 7] == 'u';
                char low = pairs ? (char) Utf8.hex(bytes, at + 8, end, 4) : 0;
                length += Character.isLowSurrogate(low) ? 6 : 0;
                Utf8.append(Character.isLowSurrogate(low) ? Character.toCodePoint((char) code, low) : code, out);
            }
            at += length;
        }
        return out;
    }
}
