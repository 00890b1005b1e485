package dev.gemel.shell.csv;

import dev.gemel.shell.csv.ImportOptions.Decimals;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rewrites a file's numbers with a decimal point and no grouping. One file writes all its numbers one way. */
final class Numbers {
    private static final String GROUPS = "(\\d*|[1-9]\\d{0,2}([%s' \u00a0\u202f]\\d{3})+)";
    private static final String EXPONENT = "([eE][+-]?\\d+)?";
    private static final Pattern WITH_COMMA =
            Pattern.compile("[+-]?(?=,?\\d)" + GROUPS.replace("%s", ".") + "(,\\d+)?" + EXPONENT);
    private static final Pattern WITH_POINT =
            Pattern.compile("[+-]?(?=\\.?\\d)" + GROUPS.replace("%s", ",") + "(\\.\\d+)?" + EXPONENT);
    private static final int MAX_LENGTH = 100;
    private static final char MINUS_SIGN = '\u2212';

    private @Nullable Decimals style;
    private final boolean given;

    Numbers(@Nullable Decimals given) {
        this.style = given;
        this.given = given != null;
    }

    static boolean isNumber(String value) {
        return value.length() <= MAX_LENGTH
                && (WITH_COMMA.matcher(value).matches()
                        || WITH_POINT.matcher(value).matches());
    }

    /** Takes the style from the first value that only one style can read. */
    void learn(List<String> values) {
        for (String value : values) {
            if (style == null && isNumber(value)) {
                boolean comma = WITH_COMMA.matcher(value).matches();
                if (comma != WITH_POINT.matcher(value).matches()) {
                    style = comma ? Decimals.COMMA : Decimals.POINT;
                }
            }
        }
    }

    /** Returns null if the value is a number that cannot be read with certainty. */
    @Nullable
    String normalize(String field, boolean commasLikely) {
        String value = field.strip().replace(MINUS_SIGN, '-');
        if (style == Decimals.KEEP || isPlain(field) || !isNumber(value)) {
            return field;
        }
        learn(List.of(value));
        if (style == null) {
            // 1,234 or 1.234. In a file like any other, a point is a decimal point.
            return value.indexOf(',') >= 0 || (commasLikely && value.indexOf('.') >= 0) ? null : digits(value, '.');
        }
        if (!(style == Decimals.COMMA ? WITH_COMMA : WITH_POINT).matcher(value).matches()) {
            return given ? field : null;
        }
        return digits(value, style == Decimals.COMMA ? ',' : '.');
    }

    private static boolean isPlain(String value) {
        return value.chars().allMatch(c -> (c >= '0' && c <= '9') || c == '-');
    }

    private static String digits(String value, char decimalMark) {
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c == decimalMark) {
                plain.append('.');
            } else if (Character.isLetterOrDigit(c) || c == '-' || c == '+') {
                plain.append(c);
            }
        }
        return plain.toString();
    }
}
