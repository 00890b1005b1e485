package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import org.jspecify.annotations.Nullable;

/** Writes {@link Jsonb} as RFC 8259 text. */
final class JsonText {
    private JsonText() {}

    /**
     * Appends the element from {@code at} up to {@code end}: without blanks or, with an {@code indent}, with one item to a
     * line.
     */
    static ByteSink write(byte[] bytes, int at, int end, byte @Nullable [] indent, ByteSink out) {
        write(bytes, at, end, indent, 0, out);
        return out;
    }

    private static void write(byte[] bytes, int at, int end, byte @Nullable [] indent, int depth, ByteSink out) {
        int type = bytes[at] & 15;
        int payload = at + Jsonb.headerBytes(bytes[at]);
        if (type >= Jsonb.INTEGER && type <= Jsonb.REAL_5 && payload == end) {
            throw Jsonb.malformed();
        }
        switch (type) {
            case Jsonb.NULL -> out.append("null");
            case Jsonb.TRUE -> out.append("true");
            case Jsonb.FALSE -> out.append("false");
            case Jsonb.INTEGER, Jsonb.REAL -> out.appendRange(bytes, payload, end);
            case Jsonb.INTEGER_5 -> hexadecimal(bytes, payload, end, out);
            case Jsonb.REAL_5 -> real(bytes, payload, end, out);
            case Jsonb.TEXT, Jsonb.TEXT_ESCAPED ->
                out.append('"').appendRange(bytes, payload, end).append('"');
            case Jsonb.TEXT_5 -> {
                JsonStrings.standardize(bytes, payload, end, out.append('"'));
                out.append('"');
            }
            case Jsonb.TEXT_RAW ->
                Literals.escapeJson(bytes, payload, end, out.append('"')).append('"');
            case Jsonb.ARRAY, Jsonb.OBJECT -> items(bytes, payload, end, type == Jsonb.OBJECT, indent, depth + 1, out);
            default -> throw Jsonb.malformed();
        }
    }

    private static void items(
            byte[] bytes, int from, int end, boolean object, byte @Nullable [] indent, int depth, ByteSink out) {
        if (depth > Jsonb.MAX_DEPTH) {
            throw SqlException.data("JSON nested too deep");
        }
        out.append(object ? '{' : '[');
        boolean valueDue = false;
        for (int at = from; at < end || valueDue; valueDue = object && !valueDue) {
            int next = Jsonb.endOf(bytes, at, end);
            if (next < 0) {
                throw Jsonb.malformed();
            } else if (valueDue) {
                out.append(indent == null ? ":" : ": ");
            } else {
                newLine(at == from ? out : out.append(','), indent, depth);
            }
            write(bytes, at, next, indent, depth, out);
            at = next;
        }
        newLine(out, from == end ? null : indent, depth - 1);
        out.append(object ? '}' : ']');
    }

    private static void newLine(ByteSink out, byte @Nullable [] indent, int depth) {
        if (indent != null) {
            out.append('\n');
            for (int i = 0; i < depth; i++) {
                out.appendRange(indent, 0, indent.length);
            }
        }
    }

    private static void hexadecimal(byte[] bytes, int from, int end, ByteSink out) {
        boolean signed = bytes[from] == '-' || bytes[from] == '+';
        long number = 0;
        boolean overflow = false;
        for (int at = from + (signed ? 3 : 2); at < end; at++) {
            long digit = Utf8.hex(bytes, at, end, 1);
            if (digit < 0) {
                throw Jsonb.malformed();
            }
            overflow |= number >>> 60 != 0;
            number = number << 4 | digit;
        }
        out.append(bytes[from] == '-' ? "-" : "").append(overflow ? "9.0e999" : Long.toUnsignedString(number));
    }

    private static void real(byte[] bytes, int from, int end, ByteSink out) {
        for (int at = from; at < end; at++) {
            boolean point = bytes[at] == '.';
            out.append(point && (at == from || (at == from + 1 && bytes[from] == '-')) ? "0" : "")
                    .append(bytes[at]);
            out.append(point && (at + 1 == end || !Utf8.isDigit(bytes[at + 1])) ? "0" : "");
        }
    }
}
