package dev.gemel.sql.parse;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import java.math.BigInteger;
import java.util.HexFormat;

/** The values of literal tokens. */
final class Literals {
    static final Expression NULL = new Expression.Literal(null);

    private static final int EXACT_DIGITS = 15;

    private Literals() {}

    static boolean isLiteral(int type) {
        return type == SqlGrammar.NUMBER
                || type == SqlGrammar.STRING
                || type == SqlGrammar.BLOB
                || type == SqlGrammar.K_NULL;
    }

    static Expression of(int type, String token) {
        return type == SqlGrammar.STRING
                ? new Expression.Literal(unquote(token))
                : type == SqlGrammar.K_NULL ? NULL : of(type, token, false);
    }

    static Expression number(String token, boolean negative) {
        return of(SqlGrammar.NUMBER, token, negative);
    }

    private static Expression of(int type, String token, boolean negative) {
        return new Expression.Literal(
                type == SqlGrammar.BLOB
                        ? blob(token, 0, token.length())
                        : readNumber(token, 0, token.length(), negative, new Value())
                                .toObject());
    }

    /** Sets {@code into} to the value of the literal that is this part of a text. Only a number can be negative. */
    static Value read(int type, String text, int from, int to, boolean negative, Value into) {
        return switch (type) {
            case SqlGrammar.NUMBER -> readNumber(text, from, to, negative, into);
            case SqlGrammar.STRING -> into.setText(unquote(text, from, to));
            case SqlGrammar.BLOB -> into.setBlob(blob(text, from, to));
            default -> into.setNull();
        };
    }

    private static byte[] blob(String text, int from, int to) {
        return HexFormat.of().parseHex(text.substring(from + 2, to - 1));
    }

    /** The sign is taken with the digits, since the least integer has no positive twin. */
    private static Value readNumber(String text, int from, int to, boolean negative, Value into) {
        long digits = 0;
        double scale = 0;
        int at = from;
        for (int stop = Math.min(to, from + 18); at < stop; at++) {
            char c = text.charAt(at);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
                scale *= 10;
            } else if (c == '.') {
                scale = 1;
            } else {
                break;
            }
        }
        if (at == to && scale == 0) {
            return into.setLong(negative ? -digits : digits);
        } else if (at == to && to - from <= EXACT_DIGITS + 1) {
            // The digits and the power of ten are both exact as reals, so their quotient is rounded correctly.
            return into.setDouble(negative ? -(digits / scale) : digits / scale);
        }
        return readAnyNumber(text.substring(from, to), negative, into);
    }

    private static Value readAnyNumber(String token, boolean negative, Value into) {
        String text = token.replace("_", "");
        if (text.length() > 2 && (text.charAt(1) | 0x20) == 'x') {
            BigInteger bits = new BigInteger(text.substring(2), 16);
            if (bits.bitLength() > 64 || (negative && bits.longValue() == Long.MIN_VALUE)) {
                throw SqlException.error("hex literal too big: " + (negative ? "-" : "") + token);
            }
            return into.setLong(negative ? -bits.longValue() : bits.longValue());
        }
        NumberText.parse(into.setText(negative ? "-" + text : text), into);
        return into;
    }

    static boolean isQuote(char c) {
        return c == '[' || c == '\'' || c == '"' || c == '`';
    }

    static String unquote(String token) {
        return isQuote(token.charAt(0)) ? unquote(token, 0, token.length()) : token;
    }

    private static String unquote(String text, int from, int to) {
        char quote = text.charAt(from);
        String inner = text.substring(from + 1, to - 1);
        return quote == '[' || inner.indexOf(quote) < 0 ? inner : inner.replace("" + quote + quote, "" + quote);
    }
}
