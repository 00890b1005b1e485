package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.json.JsonNode.Kind;
import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON5, respelling whatever is not RFC 8259. Nodes point into the input. A method that meets a mistake returns
 * null and leaves {@link #position} at it.
 */
final class JsonParser {
    private final byte[] bytes;
    private final int end;
    private int at;
    private int depth;
    private boolean standard = true;

    JsonParser(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.at = start;
        this.end = end;
    }

    static SqlException malformed() {
        return SqlException.data("malformed JSON");
    }

    static SqlException tooDeep() {
        return SqlException.data("JSON nested too deep");
    }

    @Nullable
    JsonNode parse() {
        JsonNode root = value();
        if (root == null) {
            return null;
        }
        int after = at;
        skipBlanks();
        if (peek(0) != 0) {
            at = after;
            return null;
        }
        return root;
    }

    int position() {
        return at;
    }

    /** Whether the text used nothing beyond RFC 8259. */
    boolean standard() {
        return standard;
    }

    private int peek(int ahead) {
        return at + ahead < end ? bytes[at + ahead] & 0xFF : 0;
    }

    private @Nullable JsonNode value() {
        skipBlanks();
        int c = peek(0);
        return switch (c) {
            case '{' -> container(Kind.OBJECT, '}');
            case '[' -> container(Kind.ARRAY, ']');
            case '"', '\'' -> string();
            case '-', '+', '.' -> number();
            default -> Utf8.isDigit(c) ? number() : word();
        };
    }

    private @Nullable JsonNode container(Kind kind, char close) {
        if (++depth > JsonNode.MAX_DEPTH) {
            return null;
        }
        JsonNode container = new JsonNode(kind);
        at++;
        for (skipBlanks(); peek(0) != close; ) {
            JsonNode label = null;
            if (kind == Kind.OBJECT) {
                label = label();
                if (label == null) {
                    return null;
                }
            }
            JsonNode child = value();
            if (child == null) {
                return null;
            }
            container.append(label, child);
            container.payloadSize += child.storedSize();
            skipBlanks();
            if (peek(0) == ',') {
                at++;
                skipBlanks();
                standard &= peek(0) != close;
            } else if (peek(0) != close) {
                return null;
            }
        }
        at++;
        depth--;
        return container;
    }

    /** Reads a member's name and the colon after it. */
    private @Nullable JsonNode label() {
        JsonNode label = peek(0) == '"' || peek(0) == '\'' ? string() : identifier();
        if (label == null) {
            return null;
        }
        skipBlanks();
        if (peek(0) != ':') {
            return null;
        }
        at++;
        return label;
    }

    private @Nullable JsonNode identifier() {
        int start = at;
        if (Utf8.isDigit(peek(0)) || word() != null) {
            at = start;
            return null;
        }
        for (int c = peek(0); ; c = peek(0)) {
            boolean escape = c == '\\' && peek(1) == 'u' && Utf8.hex(bytes, at + 2, end, 4) >= 0;
            boolean plain = Utf8.isLetter(c) || Utf8.isDigit(c) || c == '_' || c == '$';
            if (!escape && !plain && (c < 0x80 || json5BlankLength() > 0)) {
                break;
            }
            at++;
        }
        standard = false;
        return at == start ? null : new JsonNode(Kind.TEXT, bytes, start, at);
    }

    private @Nullable JsonNode word() {
        if (takeWord("true", false)) {
            return new JsonNode(Kind.TRUE);
        } else if (takeWord("false", false)) {
            return new JsonNode(Kind.FALSE);
        } else if (takeWord("null", false)) {
            return new JsonNode(Kind.NULL);
        } else if (takeWord("nan", true) || takeWord("qnan", true) || takeWord("snan", true)) {
            standard = false;
            return new JsonNode(Kind.NULL);
        }
        return infinity(false);
    }

    private @Nullable JsonNode infinity(boolean negative) {
        if (!takeWord("inf", true) && !takeWord("infinity", true)) {
            return null;
        }
        standard = false;
        return JsonNode.leaf(Kind.REAL, new ByteSink().append(negative ? "-9e999" : "9e999"));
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

    private @Nullable JsonNode number() {
        int first = at;
        boolean negative = peek(0) == '-';
        standard &= peek(0) != '+';
        at += negative || peek(0) == '+' ? 1 : 0;
        int start = negative ? first : at;
        if (!Utf8.isDigit(peek(0)) && peek(0) != '.') {
            JsonNode infinity = infinity(negative);
            at = infinity == null ? first : at;
            return infinity;
        }
        if (peek(0) == '0' && Utf8.lower(peek(1)) == 'x' && Utf8.hex(bytes, at + 2, end, 1) >= 0) {
            return hexadecimal(start, negative);
        }
        if (peek(0) == '0' && Utf8.isDigit(peek(1))) {
            at++;
            return null;
        }
        int whole = skipDigits();
        int point = peek(0) == '.' ? at++ : -1;
        int fraction = skipDigits();
        if (whole + fraction == 0) {
            at = point == first ? first : at;
            return null;
        }
        boolean exponent = Utf8.lower(peek(0)) == 'e';
        if (exponent) {
            int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
            if (!Utf8.isDigit(peek(1 + sign))) {
                return null;
            }
            at += 1 + sign;
            skipDigits();
        }
        if (point >= 0 && (whole == 0 || fraction == 0)) {
            int gap = whole == 0 ? point : point + 1;
            ByteSink spelling = new ByteSink().appendRange(bytes, start, gap);
            return respelled(Kind.REAL, spelling.append('0').appendRange(bytes, gap, at), at - start);
        }
        return new JsonNode(point >= 0 || exponent ? Kind.REAL : Kind.INTEGER, bytes, start, at);
    }

    private JsonNode hexadecimal(int start, boolean negative) {
        long number = 0;
        boolean overflow = false;
        for (at += 2; Utf8.hex(bytes, at, end, 1) >= 0; at++) {
            overflow |= number >>> 60 != 0;
            number = number << 4 | Utf8.hex(bytes, at, end, 1);
        }
        ByteSink spelling = new ByteSink().append(negative ? "-" : "");
        return respelled(
                Kind.INTEGER, spelling.append(overflow ? "9.0e999" : Long.toUnsignedString(number)), at - start);
    }

    private int skipDigits() {
        int from = at;
        while (Utf8.isDigit(peek(0))) {
            at++;
        }
        return at - from;
    }

    private JsonNode respelled(Kind kind, ByteSink spelling, int originalLength) {
        standard = false;
        JsonNode node = JsonNode.leaf(kind, spelling);
        node.payloadSize = originalLength;
        return node;
    }

    private @Nullable JsonNode string() {
        int quote = bytes[at++];
        int start = at;
        standard &= quote == '"';
        for (int c = peek(0); c != quote; c = peek(0)) {
            int length = c == '\\' ? standardEscapeLength() : c < ' ' || c == '"' ? 0 : 1;
            if (length == 0) {
                return json5String(start, quote);
            }
            at += length;
        }
        return new JsonNode(Kind.TEXT, bytes, start, at++);
    }

    private int standardEscapeLength() {
        if (peek(1) == 'u') {
            return Utf8.hex(bytes, at + 2, end, 4) >= 0 ? 6 : 0;
        }
        return "\"\\/bfnrt".indexOf(peek(1)) >= 0 ? 2 : 0;
    }

    /** Reads the rest of a string that needs respelling. */
    private @Nullable JsonNode json5String(int start, int quote) {
        ByteSink spelling = new ByteSink().appendRange(bytes, start, at);
        for (int c = peek(0); c != quote; c = peek(0)) {
            if (c == 0) {
                return null;
            } else if (c != '\\') {
                Literals.escapeJson(bytes, at, at + 1, spelling);
                at++;
            } else if (!json5Escape(spelling)) {
                return null;
            }
        }
        return respelled(Kind.TEXT, spelling, at++ - start);
    }

    private boolean json5Escape(ByteSink spelling) {
        int length = standardEscapeLength();
        if (length > 0) {
            spelling.appendRange(bytes, at, at + length);
            at += length;
            return true;
        }
        at++;
        int c = peek(0);
        if (c == '\'' || c == 'v' || (c == '0' && !Utf8.isDigit(peek(1)))) {
            spelling.append(c == '\'' ? "'" : c == 'v' ? "\\u000b" : "\\u0000");
            length = 1;
        } else if (c == 'x' && Utf8.hex(bytes, at + 1, end, 2) >= 0) {
            spelling.append("\\u00").appendRange(bytes, at + 1, at + 3);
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
            standard = false;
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
