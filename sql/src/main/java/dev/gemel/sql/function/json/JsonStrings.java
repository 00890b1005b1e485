package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;

/** The meaning of JSON strings, which are given without their quotes. */
final class JsonStrings {
    private JsonStrings() {}

    /** The length of the RFC 8259 escape whose backslash is here, or 0 if it is none. */
    static int escapeLength(byte[] bytes, int at, int end) {
        int c = at + 1 < end ? bytes[at + 1] : 0;
        if (c == 'u') {
            return Utf8.hex(bytes, at + 2, end, 4) >= 0 ? 6 : 0;
        }
        return "\"\\/bfnrt".indexOf(c) >= 0 ? 2 : 0;
    }

    /** Whether two strings mean the same text, however they are escaped. */
    static boolean same(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return decode(a, aFrom, aTo, new ByteSink()).hasSameBytes(decode(b, bFrom, bTo, new ByteSink()));
    }

    /** Appends the text that a string means. */
    static ByteSink decode(byte[] bytes, int start, int end, ByteSink out) {
        for (int at = start; at < end; ) {
            byte c = bytes[at++];
            if (c != '\\' || at == end) {
                out.append(c);
                continue;
            }
            c = bytes[at++];
            int code = c == 'u' ? (int) Utf8.hex(bytes, at, end, 4) : -1;
            if (code < 0) {
                int control = "bfnrt".indexOf(c);
                out.append(control < 0 ? c : "\b\f\n\r\t".charAt(control));
                continue;
            }
            at += 4;
            if (Character.isHighSurrogate((char) code) && at + 6 <= end && bytes[at] == '\\' && bytes[at + 1] == 'u') {
                char low = (char) Utf8.hex(bytes, at + 2, end, 4);
                if (Character.isLowSurrogate(low)) {
                    code = Character.toCodePoint((char) code, low);
                    at += 6;
                }
            }
            Utf8.append(code, out);
        }
        return out;
    }
}
