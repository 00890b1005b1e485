package dev.gemel.sql.parse;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.Expression;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CommonTokenFactory;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenFactory;
import org.antlr.v4.runtime.TokenSource;
import org.jspecify.annotations.Nullable;

/**
 * SQLite's lexical rules. It is written by hand because a generated lexer is slow to start and copies its input. Rows
 * of VALUES that hold only literals become a single token, and so does such a list after IN, which keeps a long
 * statement from growing a parse tree.
 */
final class Tokenizer implements TokenSource {
    /** The heap that a token takes on its way to a plan, roughly. */
    private static final int TOKEN_BYTES = 512;

    private static final long MAX_TOKENS = Runtime.getRuntime().maxMemory() / TOKEN_BYTES;

    private final String text;
    private final List<Lexeme> parameters = new ArrayList<>();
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
        this.at = offset;
        skipBlanks();
        while (peek(0) == ';') {
            at++;
            skipBlanks();
        }
    }

    boolean isAtEnd() {
        return at >= text.length();
    }

    List<Lexeme> parametersBefore(int end) {
        while (!parameters.isEmpty() && parameters.get(parameters.size() - 1).getStartIndex() >= end) {
            parameters.remove(parameters.size() - 1);
        }
        return parameters;
    }

    @Override
    public Token nextToken() {
        int start = at;
        if (++tokens > MAX_TOKENS) {
            throw SqlException.limit("statement too long: this heap allows " + MAX_TOKENS
                    + " tokens, apart from rows of VALUES and IN lists that hold only literals");
        }
        boolean rowDue = depth == valuesDepth && (last == SqlGrammar.K_VALUES || last == SqlGrammar.COMMA);
        int width = rowDue || last == SqlGrammar.K_IN ? literalRow(null) : 0;
        ValuesRows rows = width > 0 ? literalRows(start, rowDue ? width : 0) : null;
        int type = rows != null ? SqlGrammar.LITERAL_ROWS : scan();
        Lexeme token = new Lexeme(type, text, start, at);
        follow(type);
        if (rows != null) {
            token.rows = rows;
            token.width = width;
        } else if (type == SqlGrammar.PARAMETER) {
            token.parameter = numbers.indexOf(token.getText());
            parameters.add(token);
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

    /** Takes the row that has just been read, and those that follow it with as many literals. */
    private ValuesRows literalRows(int first, int width) {
        ValuesRows rows = new ValuesRows(text);
        rows.addLiterals(first);
        while (true) {
            int end = at;
            skipBlanks();
            boolean more = width > 0 && take(',');
            skipBlanks();
            int next = at;
            if (!more || literalRow(null) != width) {
                at = end;
                return rows;
            }
            rows.addLiterals(next);
        }
    }

    /** The values of a row that is known to hold only literals. */
    static List<Expression> literalsAt(String text, int offset) {
        List<Expression> row = new ArrayList<>();
        new Tokenizer(text, offset).literalRow(row);
        return row;
    }

    /** Reads literals in parentheses, and returns how many. If anything else is here it stays, and returns 0. */
    private int literalRow(@Nullable List<Expression> into) {
        int start = at;
        for (int count = 1; take(count == 1 ? '(' : ','); count++) {
            skipBlanks();
            boolean negative = take('-');
            int from = at;
            int type = scan();
            if (!Literals.isLiteral(type) || (negative && type != SqlGrammar.NUMBER)) {
                break;
            } else if (into != null) {
                String literal = text.substring(from, at);
                into.add(negative ? Literals.number(literal, true) : Literals.of(type, literal));
            }
            skipBlanks();
            if (take(')')) {
                return count;
            }
        }
        at = start;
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
            skipWord();
            return isWellFormed(start) ? Keywords.typeOf(text, start, at) : SqlGrammar.ILLEGAL;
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
                at = text.length();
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
        while (true) {
            char c = peek(0);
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
        at = found < 0 ? text.length() : found + closer.length();
    }

    private void skipWord() {
        while (isWordPart(peek(0))) {
            at++;
        }
    }

    private boolean take(char c) {
        boolean found = peek(0) == c;
        at += found ? 1 : 0;
        return found;
    }

    private char peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : 0;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isDigit(char c, int radix) {
        return radix == 10 ? isDigit(c) : HexFormat.isHexDigit(c);
    }

    private static boolean isWordPart(char c) {
        return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || isDigit(c) || c == '_' || c == '$' || c >= 0x80;
    }

    @Override
    public int getLine() {
        return 0;
    }

    @Override
    public int getCharPositionInLine() {
        return -1;
    }

    @Override
    public @Nullable CharStream getInputStream() {
        return null;
    }

    @Override
    public String getSourceName() {
        return "SQL";
    }

    @Override
    public void setTokenFactory(TokenFactory<?> factory) {
        throw new UnsupportedOperationException("tokens are always lexemes");
    }

    @Override
    public TokenFactory<?> getTokenFactory() {
        return CommonTokenFactory.DEFAULT;
    }
}
