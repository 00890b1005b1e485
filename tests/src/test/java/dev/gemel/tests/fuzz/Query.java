package dev.gemel.tests.fuzz;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A statement, and how much of its answer SQL determines.
 *
 * @param template its text, where each literal that may become a parameter is in «»
 * @param columns of the result; those that are not listed are exact
 */
record Query(String template, List<Certainty> columns, boolean ordered) {
    private static final Pattern LITERAL = Pattern.compile("«([^»]*)»");

    enum Certainty {
        EXACT,
        /** Any one of several values that compare as equal, such as 1 and 1.0, or 'a' and 'A' under NOCASE. */
        BLURRED,
        /** Depends on the plan, as a bare column of a group does. */
        OPEN
    }

    static Query of(String template) {
        return new Query(template, List.of(), false);
    }

    Certainty certainty(int column) {
        return column < columns.size() ? columns.get(column) : Certainty.EXACT;
    }

    String sql() {
        return LITERAL.matcher(template).replaceAll("$1");
    }

    String sqlWithParameters() {
        return LITERAL.matcher(template).replaceAll("?");
    }

    List<Object> parameters() {
        return LITERAL.matcher(template)
                .results()
                .map(match -> value(match.group(1)))
                .toList();
    }

    private static Object value(String literal) {
        if (literal.equals("NULL")) {
            return null;
        } else if (literal.startsWith("'")) {
            return literal.substring(1, literal.length() - 1);
        } else if (literal.startsWith("x'")) {
            return HexFormat.of().parseHex(literal, 2, literal.length() - 1);
        } else if (literal.contains(".")) {
            return Double.valueOf(literal);
        }
        return Long.valueOf(literal);
    }
}
