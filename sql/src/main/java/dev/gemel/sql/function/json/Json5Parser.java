package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Rewrites JSON5 as RFC 8259 without blanks. A method that meets a mistake returns false and leaves {@link #position}
 * at it.
 */
final class Json5Parser {
    private final byte[] bytes;
    private final int end;
    private final ByteSink out;
    private int at;
    private int depth;

    /** The values whose length has changed, by their position in the output, and the length that each had. */
    private int[] respelled = {};

    private int[] originalLengths = {};
    private int respellings;
    private final BitSet hugeIntegers = new BitSet(0);

    Json5Parser(byte[] bytes, int start, int end, ByteSink out) {
        this.bytes = bytes;
        this.at = start;
        this.end = end;
        this.out = out;
    }

    boolean parse() {
        if (!value()) {
            return false;
        }
        int after = at;
        skipBlanks();
        boolean whole = peek(0) == 0;
        at = after;
        return whole;
    }

    int position() {
        return at;
    }

    /** The length in the input, without quotes, of the number or string at this position of the output. */
    int originalLength(int value, int length) {
        int found = Arrays.binarySearch(respelled, 0, respellings, value);
        return found < 0 ? length : originalLengths[found];
    }

    private boolean noteLength(int value, int original, int length) {
        if (length != original) {
            if (respellings == respelled.length) {
                respelled = Arrays.copyOf(respelled, 2 * respellings + 4);
                originalLengths = Arrays.copyOf(originalLengths, respelled.length);
            }
            respelled[respellings] = value;
            originalLengths[respellings++] = original;
        }
        return true;
    }

    private int peek(int ahead) {
        return at + ahead < end ? bytes[at + ahead] & 0xFF : 0;
    }

    private boolean value() {
        skipBlanks();
        int c = peek(0);
        return switch (c) {
            case '{' -> container('}');
            case '[' -> container(']');
            case '"', '\'' -> string();
            case '-', '+', '.' -> number();
            default -> Utf8.isDigit(c) ? number() : word();
        };
    }

    private boolean container(char close) {
        if (++depth > JsonText.MAX_DEPTH) {
            return false;
        }
        out.append(bytes[at++]);
        for (skipBlanks(); peek(0) != close; ) {
            if ((close == '}' && !label()) || !value()) {
                return false;
            }
            skipBlanks();
            if (peek(0) == ',') {
                at++;
                skipBlanks();
                out.append(peek(0) == close ? "" : ",");
            } else if (peek(0) != close) {
                return false;
            }
        }
        out.append(bytes[at++]);
        depth--;
        return true;
    }

    /** Reads a member's name and the colon after it. */
    private boolean label() {
        boolean quoted = peek(0) == '"' || peek(0) == '\'';
        if (!(quoted ? string() : identifier())) {
            return false;
        }
        skipBlanks();
        if (peek(0) != ':') {
            return false;
        }
        out.append(bytes[at++]);
        return true;
    }

    private boolean identifier() {
        int start = at;
        if (Utf8.isDigit(peek(0)) || word()) {
            at = start;
            return false;
        }
        for (int c = peek(0); ; c = peek(0)) {
            boolean escape = c == '\\' && peek(1) == 'u' && Utf8.hex(bytes, at + 2, end, 4) >= 0;
            boolean plain = Utf8.isLetter(c) || Utf8.isDigit(c) || c == '_' || c == '$';
            if (!escape && !plain && (c < 0x80 || json5BlankLength() > 0)) {
                break;
            }
            at++;
        }
        out.append('"').appendRange(bytes, start, at).append('"');
        return at > start;
    }

    private boolean word() {
        int start = at;
        if (takeWord("true", false) || takeWord("false", false) || takeWord("null", false)) {
            out.appendRange(bytes, start, at);
            return true;
        } else if (takeWord("nan", true) || takeWord("qnan", true) || takeWord("snan", true)) {
            out.append("null");
            return true;
        }
        return infinity(false);
    }

    private boolean infinity(boolean negative) {
        if (!takeWord("inf", true) && !takeWord("infinity", true)) {
            return false;
        }
        out.append(negative ? "-9e999" : "9e999");
        return true;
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
        boolean negative = peek(0) == '-';
        at += negative || peek(0) == '+' ? 1 : 0;
        int start = negative ? first : at;
        if (!Utf8.isDigit(peek(0)) && peek(0) != '.') {
            boolean infinity = infinity(negative);
            at = infinity ? at : first;
            return infinity;
        }
        int value = out.length();
        if (peek(0) == '0' && Utf8.lower(peek(1)) == 'x' && Utf8.hex(bytes, at + 2, end, 1) >= 0) {
            hexadecimal(negative);
            return noteLength(value, at - start, out.length() - value);
        }
        if (peek(0) == '0' && Utf8.isDigit(peek(1))) {
            at++;
            return false;
        }
        int whole = skipDigits();
        int point = peek(0) == '.' ? at++ : -1;
        int fraction = skipDigits();
        if (whole + fraction == 0) {
            at = point == first ? first : at;
            return false;
        }
        if (Utf8.lower(peek(0)) == 'e') {
            int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
            if (!Utf8.isDigit(peek(1 + sign))) {
                return false;
            }
            at += 1 + sign;
            skipDigits();
        }
        if (point >= 0 && (whole == 0 || fraction == 0)) {
            int gap = whole == 0 ? point : point + 1;
            out.appendRange(bytes, start, gap).append('0').appendRange(bytes, gap, at);
        } else {
            out.appendRange(bytes, start, at);
        }
        return noteLength(value, at - start, out.length() - value);
    }

    private void hexadecimal(boolean negative) {
        long number = 0;
        boolean overflow = false;
        for (at += 2; Utf8.hex(bytes, at, end, 1) >= 0; at++) {
            overflow |= number >>> 60 != 0;
            number = number << 4 | Utf8.hex(bytes, at, end, 1);
        }
        out.append(negative ? "-" : "").append(overflow ? "9.0e999" : Long.toUnsignedString(number));
        if (overflow) {
            // SQLite calls this an integer, which its spelling no longer shows.
            hugeIntegers.set(out.length() - 1);
        }
    }

    /** Whether the number that ends here in the output was written as an integer, though it is spelt as a real. */
    boolean wasInteger(int endOfNumber) {
        return hugeIntegers.get(endOfNumber - 1);
    }

    private int skipDigits() {
        int from = at;
        while (Utf8.isDigit(peek(0))) {
            at++;
        }
        return at - from;
    }

    private boolean string() {
        int quote = bytes[at++];
        int start = at;
        int value = out.length();
        out.append('"');
        for (int c = peek(0); c != quote; c = peek(0)) {
            if (c == 0 || (c == '\\' && !json5Escape())) {
                return false;
            } else if (c != '\\') {
                Literals.escapeJson(bytes, at, at + 1, out);
                at++;
            }
        }
        return noteLength(value, at++ - start, out.append('"').length() - value - 2);
    }

    private boolean json5Escape() {
        int length = JsonStrings.escapeLength(bytes, at, end);
        if (length > 0) {
            out.appendRange(bytes, at, at + length);
            at += length;
            return true;
        }
        at++;
        int c = peek(0);
        if (c == '\'' || c == 'v' || (c == '0' && !Utf8.isDigit(peek(1)))) {
            out.append(c == '\'' ? "'" : c == 'v' ? "\\u000b" : "\\u0000");
            length = 1;
        } else if (c == 'x' && Utf8.hex(bytes, at + 1, end, 2) >= 0) {
            out.append("\\u00").appendRange(bytes, at + 1, at + 3);
            length = 3;
        } else {
            length = c == '\r' && peek(1) == '\n' ? 2 : lineBreakLength();
        }
        at += length;
        return length > 0;
    }

    private int lineBreakLength() {
        if (peek(0) == '\n' || peek(0) == '\r') {
            return 1;
        }
        return peek(0) == 0xE2 && peek(1) == 0x80 && (peek(2) & ~1) == 0xA8 ? 3 : 0;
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
            at += length;
        }
    }

    private int commentLength() {
        int from = at;
        int length = 0;
        if (peek(1) == '/') {
            while (peek(0) != 0 && lineBreakLength() == 0) {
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
