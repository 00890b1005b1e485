package dev.gemel.sql.function.text;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** Writes values as SQL and JSON literals. */
public final class Literals {
    private Literals() {}

    /** As the function quote; with {@code unicode}, as unistr_quote. */
    public static ByteSink of(Value value, boolean unicode, ByteSink out) {
        return switch (value.type()) {
            case Value.NULL -> out.append("NULL");
            case Value.TEXT -> quote(value.array(), value.offset(), Utf8.endAtNul(value), unicode, out);
            case Value.BLOB -> hex(value, out.append("X'")).append('\'');
            default ->
                Double.isInfinite(value.asDouble())
                        ? out.append(value.real() < 0 ? "-9.0e+999" : "9.0e+999")
                        : out.append(value);
        };
    }

    static ByteSink hex(Value value, ByteSink out) {
        out.ensure(2L * value.length());
        for (int i = value.offset(); i < value.end(); i++) {
            byte b = value.array()[i];
            out.append("0123456789ABCDEF".charAt((b >> 4) & 15)).append("0123456789ABCDEF".charAt(b & 15));
        }
        return out;
    }

    /** With {@code unicode}, text that has control characters becomes a call of unistr. */
    static ByteSink quote(byte[] bytes, int start, int end, boolean unicode, ByteSink out) {
        boolean controls = false;
        for (int i = start; unicode && i < end; i++) {
            controls |= isControl(bytes[i]);
        }
        escape(bytes, start, end, '\'', controls, out.append(controls ? "unistr('" : "'"));
        return out.append(controls ? "')" : "'");
    }

    /** Doubles each {@code quote}; with {@code unicode}, also escapes as unistr reads. */
    static void escape(byte[] bytes, int start, int end, char quote, boolean unicode, ByteSink out) {
        for (int i = start; i < end; i++) {
            byte b = bytes[i];
            if (unicode && isControl(b)) {
                unicodeEscape(b, out);
            } else {
                out.repeat(b, b == quote || (unicode && b == '\\') ? 2 : 1);
            }
        }
    }

    /** Appends the inside of a JSON string. */
    public static ByteSink escapeJson(byte[] bytes, int start, int end, ByteSink out) {
        for (int i = start; i < end; i++) {
            byte b = bytes[i];
            if (b != '"' && b != '\\' && !isControl(b)) {
                out.append(b);
                continue;
            }
            int named = "\"\\\b\f\n\r\t".indexOf(b);
            if (named >= 0) {
                out.append('\\').append("\"\\bfnrt".charAt(named));
            } else {
                unicodeEscape(b, out);
            }
        }
        return out;
    }

    private static boolean isControl(byte b) {
        return b >= 0 && b < ' ';
    }

    private static void unicodeEscape(byte b, ByteSink out) {
        out.append("\\u00").append('0' + (b >> 4)).append(Character.forDigit(b & 15, 16));
    }
}
