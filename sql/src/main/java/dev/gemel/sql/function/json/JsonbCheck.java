package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.Value;

/** Checks every byte of a JSONB blob, for json_valid and json_error_position. Its methods give a fault's position. */
final class JsonbCheck {
    private static final int SOUND = -1;

    private final byte[] bytes;

    private JsonbCheck(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Counts from 1, and is 0 if there is none. The blob's header must give its length. */
    static int firstFault(Value blob) {
        int fault = new JsonbCheck(blob.array()).element(blob.offset(), blob.end(), 1);
        return fault == SOUND ? 0 : fault - blob.offset() + 1;
    }

    private int element(int at, int end, int depth) {
        int type = bytes[at] & 15;
        int payload = at + Jsonb.headerBytes(bytes[at]);
        int digits = payload < end && bytes[payload] == '-' ? payload + 1 : payload;
        if (depth > Jsonb.MAX_DEPTH) {
            return at;
        }
        return switch (type) {
            case Jsonb.NULL, Jsonb.TRUE, Jsonb.FALSE -> end == at + 1 ? SOUND : at;
            case Jsonb.INTEGER -> digits == end ? at : digits(digits, end, 10);
            case Jsonb.INTEGER_5 ->
                end - digits < 3 || bytes[digits] != '0'
                        ? at
                        : (bytes[digits + 1] | 0x20) != 'x' ? digits + 1 : digits(digits + 2, end, 16);
            case Jsonb.REAL, Jsonb.REAL_5 -> end - digits < 2 ? at : real(at, digits, end, type == Jsonb.REAL);
            case Jsonb.TEXT, Jsonb.TEXT_ESCAPED, Jsonb.TEXT_5 -> text(payload, end, type);
            case Jsonb.TEXT_RAW -> SOUND;
            case Jsonb.ARRAY, Jsonb.OBJECT -> items(payload, end, type == Jsonb.OBJECT, depth);
            default -> at;
        };
    }

    private int digits(int from, int end, int radix) {
        for (int at = from; at < end; at++) {
            if (bytes[at] < 0 || Character.digit(bytes[at], radix) < 0) {
                return at;
            }
        }
        return SOUND;
    }

    private int real(int element, int from, int end, boolean standard) {
        if (bytes[from] == '.'
                ? standard || !Utf8.isDigit(bytes[from + 1])
                : standard
                        && bytes[from] == '0'
                        && (from + 3 > end || (bytes[from + 1] != '.' && (bytes[from + 1] | 0x20) != 'e'))) {
            return from;
        }
        boolean point = false;
        boolean exponent = false;
        for (int at = from; at < end; at++) {
            boolean last = at == end - 1;
            if (bytes[at] == '.' && !point && !exponent && !(standard && (last || !Utf8.isDigit(bytes[at + 1])))) {
                point = true;
            } else if ((bytes[at] | 0x20) == 'e' && !exponent && !last) {
                exponent = true;
                if ((bytes[at + 1] == '+' || bytes[at + 1] == '-') && ++at == end - 1) {
                    return at;
                }
            } else if (!Utf8.isDigit(bytes[at])) {
                return at;
            }
        }
        return point || exponent ? SOUND : element;
    }

    private int text(int from, int end, int type) {
        for (int at = JsonStrings.endOfPlain(bytes, from, end); at < end; ) {
            int length = type == Jsonb.TEXT_5 ? 1 : 0;
            if (bytes[at] == '\\' && type != Jsonb.TEXT) {
                length = JsonStrings.escapeLength(bytes, at, end);
                if (length == 0 && type == Jsonb.TEXT_5) {
                    // SQLite does not look at the digits of a hexadecimal escape.
                    length = at + 4 <= end && bytes[at + 1] == 'x' ? 4 : JsonStrings.json5EscapeLength(bytes, at, end);
                }
            }
            if (length == 0) {
                return at;
            }
            at = JsonStrings.endOfPlain(bytes, at + length, end);
        }
        return SOUND;
    }

    private int items(int from, int end, boolean object, int depth) {
        boolean labelDue = object;
        for (int at = from; at < end; labelDue = object && !labelDue) {
            int next = Jsonb.endOf(bytes, at, end);
            int fault = next < 0 || (labelDue && !Jsonb.isText(bytes[at] & 15)) ? at : element(at, next, depth + 1);
            if (fault != SOUND) {
                return fault;
            }
            at = next;
        }
        return labelDue == object ? SOUND : end;
    }
}
