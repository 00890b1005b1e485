package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Utf8;

/** Finds out whether text is RFC 8259. This pass is most of the cost of a JSON function, so it does nothing else. */
final class JsonCheck {
    private static final int BAD = -1;

    private byte[] bytes = {};
    private int end;

    // What the last text that passed was like.
    int valueStart;
    int valueEnd;
    boolean hasBlanks;

    /** As in SQLite, a NUL ends the text. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    boolean passes(byte[] text, int from, int to) {
        if (bytes != text) {
            bytes = text;
        }
        end = to;
        valueStart = skipBlanks(from);
        hasBlanks = false;
        valueEnd = value(valueStart, 0);
        return valueEnd != BAD && peek(skipBlanks(valueEnd)) == 0;
    }

    private int peek(int at) {
        return at < end ? bytes[at] : 0;
    }

    private int skipBlanks(int from) {
        int at = from;
        for (int c = peek(at); c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r'); c = peek(++at)) {
            hasBlanks = true;
        }
        return at;
    }

    /** Like the methods below, it returns the position after what it has read, or {@link #BAD}. */
    private int value(int at, int level) {
        int c = peek(at);
        if (c == '"') {
            return string(at);
        } else if (c <= '9') {
            return number(at);
        }
        return switch (c) {
            case '{', '[' -> container(at, c == '{', level + 1);
            case 't' -> word(at, "true");
            case 'f' -> word(at, "false");
            default -> word(at, "null");
        };
    }

    private int container(int start, boolean object, int level) {
        if (level > JsonText.MAX_DEPTH) {
            return BAD;
        }
        int close = object ? '}' : ']';
        int at = skipBlanks(start + 1);
        if (peek(at) == close) {
            return at + 1;
        }
        while (true) {
            if (object) {
                at = label(at);
            }
            at = at == BAD ? BAD : value(at, level);
            if (at == BAD) {
                return BAD;
            }
            at = skipBlanks(at);
            if (peek(at) != ',') {
                return peek(at) == close ? at + 1 : BAD;
            }
            at = skipBlanks(at + 1);
        }
    }

    private int label(int start) {
        int at = peek(start) == '"' ? string(start) : BAD;
        if (at == BAD) {
            return BAD;
        }
        at = skipBlanks(at);
        return peek(at) == ':' ? skipBlanks(at + 1) : BAD;
    }

    private int string(int start) {
        int at = JsonText.endOfPlain(bytes, start + 1, end);
        while (peek(at) != '"') {
            int length = peek(at) == '\\' ? JsonStrings.escapeLength(bytes, at, end) : 0;
            if (length == 0) {
                return BAD;
            }
            at = JsonText.endOfPlain(bytes, at + length, end);
        }
        return at + 1;
    }

    private int number(int start) {
        int at = peek(start) == '-' ? start + 1 : start;
        at = peek(at) == '0' ? at + 1 : digits(at);
        if (at != BAD && peek(at) == '.') {
            at = digits(at + 1);
        }
        if (at != BAD && (peek(at) | 0x20) == 'e') {
            at = digits(peek(at + 1) == '+' || peek(at + 1) == '-' ? at + 2 : at + 1);
        }
        return at;
    }

    private int digits(int start) {
        int at = start;
        while (Utf8.isDigit(peek(at))) {
            at++;
        }
        return at == start ? BAD : at;
    }

    private int word(int start, String word) {
        for (int i = 0; i < word.length(); i++) {
            if (peek(start + i) != word.charAt(i)) {
                return BAD;
            }
        }
        return start + word.length();
    }
}
