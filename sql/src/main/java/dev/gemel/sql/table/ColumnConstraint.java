package dev.gemel.sql.table;

import dev.gemel.sql.value.Comparing;

/**
 * A condition on one column.
 *
 * @param argument the number of the {@link Argument} that supplies its values
 * @param part which of that argument's values is its own. The columns of a row value share an argument.
 * @param values how many values a list is expected to have; otherwise 1
 * @param selectivity the share of rows that is expected to meet it
 */
public record ColumnConstraint(
        int argument, int part, int column, Kind kind, Comparing comparing, double values, double selectivity) {
    /** How the column relates to the values. */
    public enum Kind {
        EQUAL,
        IS,
        /** It equals one of the argument's rows. */
        IN,
        /** Later parts of the four inequalities apply where all parts before them are equal. */
        LESS,
        LESS_EQUAL,
        GREATER,
        GREATER_EQUAL,
        /** It is a blob, or text from part 0 up to but not including part 1. */
        PREFIX,
        NOT_NULL,
        /** The table says what it means, so a path that is offered one must use it. */
        MATCH,
        /** Like MATCH, these two are only for a table that {@linkplain TableSource#takesMatches takes them}. */
        LIKE,
        GLOB
    }

    public boolean isEquality() {
        return kind.compareTo(Kind.IN) <= 0;
    }

    boolean isLeast() {
        return kind == Kind.GREATER || kind == Kind.GREATER_EQUAL;
    }

    boolean isGreatest() {
        return kind == Kind.LESS || kind == Kind.LESS_EQUAL;
    }

    boolean isStrict() {
        return kind == Kind.LESS || kind == Kind.GREATER;
    }
}
