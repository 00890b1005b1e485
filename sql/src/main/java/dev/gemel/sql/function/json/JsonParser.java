package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/**
 * Translates JSON and JSON5 into {@link Jsonb}. A method that meets a mistake returns false and leaves {@link #position}
 * at it. As in SQLite, a NUL ends the text.
 */
final class JsonParser {
    private static final byte[] INFINITY = {'-', '9', 'e', '9', '9', '9'};

    final ByteSink out = new ByteSink();
    private byte[] bytes = {};
    private int end;
    private int at;
    private int depth;
    private boolean standard;

    /** Replaces what {@link #out} holds. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    boolean parse(Value text) {
        if (bytes != text.array()) {
            bytes = text.array();
        }
        at = text.offset();
        end = text.end();
        depth = 0;
        standard = true;
        out.clear();
        if (!value(next())) {
            return false;
        }
        int after = at;
        boolean whole = next() == 0;
        at = after;
        return whole;
    }

    int position() {
        return at;
    }

    /** Whether the text that was parsed is RFC 8259. */
    boolean wasStandard() {
        return standard;
    }

    private int peek(int ahead) {
        return at + ahead < end ? bytes[at + ahead] & 0xFF : 0;
    }

    /** Skips blanks, and returns the byte after them. */
    private int next() {
        int c = at < end ? bytes[at] : 0;
        if (c > ' ' && c != '/') {
            return c;
        }
        skipBlanks();
        return peek(0);
    }

    private boolean value(int c) {
        if (c == '"') {
            return string();
        } else if (c == '{' || c == '[') {
            return container(c == '{');
        } else if (Utf8.isDigit(c) || c == '-' || c == '+' || c == '.') {
            return number();
        }
        return c == '\'' ? string() : word();
    }

    private boolean container(boolean object) {
        if (++depth > Jsonb.MAX_DEPTH) {
            return false;
        }
        int header = Jsonb.open(object ? Jsonb.OBJECT : Jsonb.ARRAY, out);
        int close = object ? '}' : ']';
        at++;
        for (int c = next(); c != close; ) {
            if ((object && !label(c)) || !value(object ? next() : c)) {
                return false;
            }
            c = next();
            if (c == ',') {
                at++;
                c = next();
                standard &= c != close;
            } else if (c != close) {
                return false;
            }
        }
        at++;
        depth--;
        Jsonb.close(header, out);
        return true;
    }

    /** Reads a member's name and the colon after it. */
    private boolean label(int c) {
        if (!((c == '"' || c == '\'') ? string() : identifier()) || next() != ':') {
            return false;
        }
        at++;
        return true;
    }

    private boolean identifier() {
        int start = at;
        if (Utf8.isDigit(peek(0)) || word()) {
            at = start;
            return false;
        }
        int type = Jsonb.TEXT;
        for (int c = peek(0); ; c = peek(0)) {
            boolean escape = c == '\\' && peek(1) == 'u' && Utf8.hex(bytes, at + 2, end, 4) >= 0;
            boolean plain = Utf8.isLetter(c) || Utf8.isDigit(c) || c == '_' || c == '$';
            if (!escape && !plain && (c < 0x80 || json5BlankLength() > 0)) {
                break;
            }
            type = escape ? Jsonb.TEXT_ESCAPED : type;
            at++;
        }
        standard = false;
        Jsonb.append(type, bytes, start, at, out);
        return at > start;
    }

    private boolean word() {
        int type = takeWord("true", false) ? Jsonb.TRUE : takeWord("false", false) ? Jsonb.FALSE : Jsonb.NULL;
        if (type == Jsonb.NULL && !takeWord("null", false)) {
            standard = false;
            if (!takeWord("nan", true) && !takeWord("qnan", true) && !takeWord("snan", true)) {
                return infinity(false);
            }
        }
        out.append(type);
        return true;
    }

    private boolean infinity(boolean negative) {
        if (!takeWord("inf", true) && !takeWord("infinity", true)) {
            return false;
        }
        standard = false;
        appendInfinity(negative, out);
        return true;
    }

    static void appendInfinity(boolean negative, ByteSink out) {
        Jsonb.append(Jsonb.REAL, INFINITY, negative ? 0 : 1, INFINITY.length, out);
    }

    private boolean takeWord(String word, boolean anyCase) {
        for (int i = 0; i < word.length(); i++) {
            if ((anyCase ? Utf8.lower(peek(i)) : peek(i)) != word.charAt(i)) {
                return false;
            }
        }
        if (Utf8.isLetter(peek(word.length())) || Utf8.isDigit(peek(word.length()))) {
            return false;
        }
        at += word.length();
        return true;
    }

    private boolean number() {
        int first = at;
        boolean negative = bytes[at] == '-';
        standard &= bytes[at] != '+';
        at += negative || bytes[at] == '+' ? 1 : 0;
        int start = negative ? first : at;
        int c = peek(0);
        if (!Utf8.isDigit(c) && c != '.') {
            boolean infinity = infinity(negative);
            at = infinity ? at : first;
            return infinity;
        } else if (c == '0' && Utf8.lower(peek(1)) == 'x' && Utf8.hex(bytes, at + 2, end, 1) >= 0) {
            at += 2;
            while (Utf8.hex(bytes, at, end, 1) >= 0) {
                at++;
            }
            standard = false;
            Jsonb.append(Jsonb.INTEGER_5, bytes, start, at, out);
            return true;
        } else if (c == '0' && Utf8.isDigit(peek(1))) {
            at++;
            return false;
        }
        int type = Jsonb.INTEGER;
        int whole = skipDigits();
        if (peek(0) == '.') {
            int point = at++;
            int fraction = skipDigits();
            if (whole + fraction == 0) {
                at = point == first ? first : at;
                return false;
            }
            type = whole == 0 || fraction == 0 ? Jsonb.REAL_5 : Jsonb.REAL;
            standard &= type == Jsonb.REAL;
        }
        if ((peek(0) | 0x20) == 'e') {
            int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
            if (!Utf8.isDigit(peek(1 + sign))) {
                return false;
            }
            at += 1 + sign;
            skipDigits();
            type = Math.max(type, Jsonb.REAL);
        }
        Jsonb.append(type, bytes, start, at, out);
        return true;
    }

    private int skipDigits() {
        int from = at;
        while (Utf8.isDigit(peek(0))) {
            at++;
        }
        return at - from;
    }

    private boolean string() {
        int start = at + 1;
        int plain = JsonStrings.endOfPlain(bytes, start, bytes[at] == '"' ? end : start);
        if (bytes[at] == '"' && plain < end && bytes[plain] == '"') {
            Jsonb.append(Jsonb.TEXT, bytes, start, plain, out);
            at = plain + 1;
            return true;
        }
        return stringWithEscapes(plain);
    }

    private boolean stringWithEscapes(int plain) {
        int quote = bytes[at];
        int start = at + 1;
        int type = Jsonb.TEXT;
        at = plain;
        for (int c = peek(0); c != quote; c = peek(0)) {
            int length = c == '\\' ? JsonStrings.escapeLength(bytes, at, end) : 1;
            if (length > 1) {
                type = Math.max(type, Jsonb.TEXT_ESCAPED);
            } else if (c == '\\' || c == '"' || c < ' ') {
                type = Jsonb.TEXT_5;
                length = c == '\\' ? JsonStrings.json5EscapeLength(bytes, at, end) : 1;
            }
            if (c == 0 || length == 0) {
                at += c == 0 ? 0 : 1;
                return false;
            }
            at = quote == '"' ? JsonStrings.endOfPlain(bytes, at + length, end) : at + length;
        }
        standard &= quote == '"' && type != Jsonb.TEXT_5;
        Jsonb.append(type, bytes, start, at++, out);
        return true;
    }

    private void skipBlanks() {
        while (true) {
            int c = peek(0);
            if (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
                at++;
                continue;
            }
            int length = c == '/' ? commentLength() : json5BlankLength();
            if (length == 0) {
                return;
            }
            standard = false;
            at += length;
        }
    }

    private int commentLength() {
        int from = at;
        int length = 0;
        if (peek(1) == '/') {
            while (peek(0) != 0 && JsonStrings.lineBreakLength(bytes, at, end) == 0) {
                at++;
            }
            length = at - from;
        } else if (peek(1) == '*') {
            at += 2;
            while (peek(0) != 0 && !(peek(0) == '*' && peek(1) == '/')) {
                at++;
            }
            length = peek(0) == 0 ? 0 : at + 2 - from;
        }
        at = from;
        return length;
    }

    private int json5BlankLength() {
        int c = peek(0);
        if (c < 0xC2) {
            return c == 0x0B || c == '\f' ? 1 : 0;
        }
        int code = Utf8.codePoint(bytes, at, end);
        return code == 0xFEFF || Character.isSpaceChar(code) ? Utf8.next(bytes, at, end) - at : 0;
    }
}
