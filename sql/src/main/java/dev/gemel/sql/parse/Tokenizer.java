package dev.gemel.sql.parse;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.PackedCells;
import java.util.HexFormat;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * SQLite's lexical rules. It is written by hand because a generated lexer is slow to start and copies its input. Rows
 * of VALUES that hold only literals and {@code ?} become a single token, and so does such a list after IN, which keeps a
 * long statement from growing a parse tree.
 */
final class Tokenizer {
    /** The heap that a token takes on its way to a plan, roughly. */
    private static final int TOKEN_BYTES = 512;

    private static final long MAX_TOKENS = Runtime.getRuntime().maxMemory() / TOKEN_BYTES;

    /** A longer literal is not packed, which would copy it several times. */
    private static final int MAX_PACKED_CHARS = 1 << 14;

    private final String text;
    private final int length;
    private final ParameterNumbers numbers = new ParameterNumbers();
    private int at;
    private int last;
    private int tokens;
    private int depth;

    /** The depth in parentheses of the VALUES list that is being read, or -1. */
    private int valuesDepth = -1;

    private @Nullable String hint;

    Tokenizer(String text, int offset) {
        this.text = text;
        this.length = text.length();
        this.at = offset;
        skipBlanks();
        while (peek(0) == ';') {
            at++;
            skipBlanks();
        }
    }

    boolean isAtEnd() {
        return at >= length;
    }

    /** Of the parameters so far, by index: the name with its prefix, or null for a bare {@code ?}. */
    List<@Nullable String> parameterNames() {
        return numbers.names();
    }

    Lexeme next() {
        int start = at;
        if (++tokens > MAX_TOKENS) {
            throw SqlException.limit("statement too long: this heap allows " + MAX_TOKENS
                    + " tokens, apart from rows of VALUES and IN lists that hold only literals and ?");
        }
        boolean rowDue = depth == valuesDepth && (last == SqlGrammar.K_VALUES || last == SqlGrammar.COMMA);
        Lexeme token = (rowDue || last == SqlGrammar.K_IN) && peek(0) == '(' ? literalRows(rowDue) : null;
        if (token == null) {
            token = new Lexeme(scan(), text, start, at);
        }
        int type = token.getType();
        follow(type);
        if (type == SqlGrammar.PARAMETER) {
            token.parameter = numbers.indexOf(token.getText());
        }
        hint = null;
        skipBlanks();
        token.hint = hint;
        last = type;
        return token;
    }

    private void follow(int type) {
        depth += type == SqlGrammar.LP ? 1 : type == SqlGrammar.RP ? -1 : 0;
        boolean inList = type == SqlGrammar.RP || type == SqlGrammar.COMMA || type == SqlGrammar.LITERAL_ROWS;
        if (type == SqlGrammar.K_VALUES) {
            valuesDepth = depth;
        } else if (depth < valuesDepth || (depth == valuesDepth && !inList)) {
            valuesDepth = -1;
        }
    }

    /** Takes a row that can be packed, and if {@code several}, those that follow it with as many values. */
    private @Nullable Lexeme literalRows(boolean several) {
        int start = at;
        int end = at;
        CellPacker cells = new CellPacker();
        int width = literalRow(cells);
        for (boolean more = width > 0; more; ) {
            cells.keepRow(numbers);
            end = at;
            skipBlanks();
            more = several && take(',') && literalRow(cells) == width;
        }
        at = end;
        if (width == 0) {
            return null;
        }
        Lexeme token = new Lexeme(SqlGrammar.LITERAL_ROWS, text, start, end);
        token.rows = new PackedCells.Rows(cells.finish(), width);
        return token;
    }

    /** Reads literals and {@code ?} in parentheses, and returns how many; 0 as soon as it meets anything else. */
    private int literalRow(CellPacker into) {
        skipBlanks();
        for (int count = 1; take(count == 1 ? '(' : ','); count++) {
            skipBlanks();
            boolean negative = take('-');
            int from = at;
            int type = scan();
            if (negative && type != SqlGrammar.NUMBER) {
                break;
            } else if (type == SqlGrammar.PARAMETER && at == from + 1) {
                into.addParameter();
            } else if (Literals.isLiteral(type) && at - from <= MAX_PACKED_CHARS) {
                into.addLiteral(type, text, from, at, negative);
            } else {
                break;
            }
            skipBlanks();
            if (take(')')) {
                return count;
            }
        }
        return 0;
    }

    private int scan() {
        if (isAtEnd()) {
            return Token.EOF;
        }
        char c = peek(0);
        if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
            return number();
        }
        if ((c | 0x20) == 'x' && peek(1) == '\'') {
            return blob();
        }
        int start = at++;
        if (c != '$' && isWordPart(c)) {
            return (skipWord() | c) >= 0x80 && !isWellFormed(start)
                    ? SqlGrammar.ILLEGAL
                    : Keywords.typeOf(text, start, at);
        }
        return switch (c) {
            case '\'' -> quoted(c, SqlGrammar.STRING);
            case '"', '`' -> quoted(c, SqlGrammar.ID);
            case '[' -> quoted(']', SqlGrammar.ID);
            case '?' -> {
                while (isDigit(peek(0))) {
                    at++;
                }
                yield SqlGrammar.PARAMETER;
            }
            case ':', '@', '$' -> namedParameter();
            default -> symbol(c);
        };
    }

    /** Half a surrogate pair has no UTF-8, so a name with one could not be stored. */
    private boolean isWellFormed(int start) {
        for (int i = start; i < at; i++) {
            if (Character.isSurrogate(text.charAt(i)) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                return false;
            }
        }
        return true;
    }

    private int symbol(char c) {
        return switch (c) {
            case '(' -> SqlGrammar.LP;
            case ')' -> SqlGrammar.RP;
            case ',' -> SqlGrammar.COMMA;
            case ';' -> SqlGrammar.SEMI;
            case '.' -> SqlGrammar.DOT;
            case '+' -> SqlGrammar.PLUS;
            case '*' -> SqlGrammar.STAR;
            case '/' -> SqlGrammar.SLASH;
            case '%' -> SqlGrammar.PERCENT;
            case '&' -> SqlGrammar.AMPERSAND;
            case '~' -> SqlGrammar.TILDE;
            case '-' -> !take('>') ? SqlGrammar.MINUS : take('>') ? SqlGrammar.DOUBLE_ARROW : SqlGrammar.ARROW;
            case '|' -> take('|') ? SqlGrammar.CONCAT : SqlGrammar.PIPE;
            case '!' -> take('=') ? SqlGrammar.NE : SqlGrammar.ILLEGAL;
            case '<' ->
                take('=') ? SqlGrammar.LE : take('>') ? SqlGrammar.NE : take('<') ? SqlGrammar.SHL : SqlGrammar.LT;
            case '>' -> take('=') ? SqlGrammar.GE : take('>') ? SqlGrammar.SHR : SqlGrammar.GT;
            case '=' -> {
                take('=');
                yield SqlGrammar.EQ;
            }
            default -> SqlGrammar.ILLEGAL;
        };
    }

    private int number() {
        int start = at;
        while (at < length && isDigit(text.charAt(at))) {
            at++;
        }
        char next = peek(0);
        if (next == ',' || next == ')' || next == ' ') {
            return SqlGrammar.NUMBER;
        }
        at = start;
        if (peek(0) == '0' && (peek(1) | 0x20) == 'x' && HexFormat.isHexDigit(peek(2))) {
            at += 2;
            digits(16);
        } else {
            digits(10);
            if (take('.')) {
                digits(10);
            }
            int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
            if ((peek(0) | 0x20) == 'e' && isDigit(peek(1 + sign))) {
                at += 1 + sign;
                digits(10);
            }
        }
        int end = at;
        skipWord();
        return at == end ? SqlGrammar.NUMBER : SqlGrammar.ILLEGAL;
    }

    /** An underscore may stand between two digits. */
    private void digits(int radix) {
        while (isDigit(peek(0), radix)) {
            at += peek(1) == '_' && isDigit(peek(2), radix) ? 2 : 1;
        }
    }

    private int blob() {
        at += 2;
        int start = at;
        while (HexFormat.isHexDigit(peek(0))) {
            at++;
        }
        boolean valid = peek(0) == '\'' && (at - start) % 2 == 0;
        skipPast("'", at);
        return valid ? SqlGrammar.BLOB : SqlGrammar.ILLEGAL;
    }

    private int quoted(char closer, int type) {
        do {
            int found = text.indexOf(closer, at);
            if (found < 0) {
                at = length;
                return SqlGrammar.ILLEGAL;
            }
            at = found + 1;
        } while (closer != ']' && take(closer));
        return type;
    }

    /** As in Tcl, a name may have :: in it and a suffix in parentheses. */
    private int namedParameter() {
        int start = at;
        skipWord();
        while (peek(0) == ':' && peek(1) == ':') {
            at += 2;
            skipWord();
        }
        if (at > start && peek(0) == '(') {
            while (peek(0) > ' ' && peek(0) != ')') {
                at++;
            }
            return take(')') ? SqlGrammar.PARAMETER : SqlGrammar.ILLEGAL;
        }
        return at > start ? SqlGrammar.PARAMETER : SqlGrammar.ILLEGAL;
    }

    private void skipBlanks() {
        while (at < length) {
            char c = text.charAt(at);
            int start = at;
            if (c == ' ' || (c >= '\t' && c <= '\r') || c == '\uFEFF') {
                at++;
            } else if (c == '-' && peek(1) == '-') {
                skipPast("\n", at);
            } else if (c == '/' && peek(1) == '*') {
                skipPast("*/", at + 2);
                if (text.startsWith("/*+", start) && at - start >= 5) {
                    hint = text.substring(start + 3, at - 2).strip();
                }
            } else {
                return;
            }
        }
    }

    private void skipPast(String closer, int from) {
        int found = text.indexOf(closer, from);
        at = found < 0 ? length : found + closer.length();
    }

    /** Returns the bits that any of its characters has. */
    private int skipWord() {
        int bits = 0;
        for (; at < length; at++) {
            char c = text.charAt(at);
            if (!isWordPart(c)) {
                break;
            }
            bits |= c;
        }
        return bits;
    }

    private boolean take(char c) {
        boolean found = peek(0) == c;
        at += found ? 1 : 0;
        return found;
    }

    private char peek(int ahead) {
        return at + ahead < length ? text.charAt(at + ahead) : 0;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isDigit(char c, int radix) {
        return radix == 10 ? isDigit(c) : HexFormat.isHexDigit(c);
    }

    private static boolean isWordPart(char c) {
        return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '$' || c >= 0x80;
    }
}
