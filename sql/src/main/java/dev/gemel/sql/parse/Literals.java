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

    private Literals() {}

    static boolean isLiteral(int type) {
        return type == SqlGrammar.NUMBER
                || type == SqlGrammar.STRING
                || type == SqlGrammar.BLOB
                || type == SqlGrammar.K_NULL;
    }

    static Expression of(int type, String text) {
        return switch (type) {
            case SqlGrammar.NUMBER -> number(text, false);
            case SqlGrammar.STRING -> new Expression.Literal(unquote(text));
            case SqlGrammar.BLOB -> new Expression.Literal(HexFormat.of().parseHex(text, 2, text.length() - 1));
            default -> NULL;
        };
    }

    /** The sign is taken with the digits, since the least integer has no positive twin. */
    static Expression number(String token, boolean negative) {
        long small = 0;
        int digits = 0;
        for (; digits < Math.min(token.length(), 18) && Character.isDigit(token.charAt(digits)); digits++) {
            small = 10 * small + (token.charAt(digits) - '0');
        }
        if (digits == token.length()) {
            return new Expression.Literal(negative ? -small : small);
        }
        String text = token.replace("_", "");
        if (text.length() > 2 && (text.charAt(1) | 0x20) == 'x') {
            BigInteger bits = new BigInteger(text.substring(2), 16);
            if (bits.bitLength() > 64 || (negative && bits.longValue() == Long.MIN_VALUE)) {
                throw SqlException.error("hex literal too big: " + (negative ? "-" : "") + token);
            }
            return new Expression.Literal(negative ? -bits.longValue() : bits.longValue());
        }
        Value value = new Value().setText(negative ? "-" + text : text);
        NumberText.parse(value, value);
        return new Expression.Literal(value.toObject());
    }

    static String unquote(String text) {
        char quote = text.charAt(0);
        if (quote != '[' && quote != '\'' && quote != '"' && quote != '`') {
            return text;
        }
        String inner = text.substring(1, text.length() - 1);
        return quote == '[' || inner.indexOf(quote) < 0 ? inner : inner.replace("" + quote + quote, "" + quote);
    }
}
