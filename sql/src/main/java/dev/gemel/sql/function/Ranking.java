package dev.gemel.sql.function;

import org.jspecify.annotations.Nullable;

/** The functions that exist only over a window. */
public enum Ranking {
    ROW_NUMBER(0, 0),
    RANK(0, 0),
    DENSE_RANK(0, 0),
    PERCENT_RANK(0, 0),
    CUME_DIST(0, 0),
    NTILE(1, 1),
    LAG(1, 3),
    LEAD(1, 3),
    FIRST_VALUE(1, 1),
    LAST_VALUE(1, 1),
    NTH_VALUE(2, 2);

    private final int minArguments;
    private final int maxArguments;

    Ranking(int minArguments, int maxArguments) {
        this.minArguments = minArguments;
        this.maxArguments = maxArguments;
    }

    public static @Nullable Ranking named(String name) {
        for (Ranking function : values()) {
            if (function.name().equalsIgnoreCase(name)) {
                return function;
            }
        }
        return null;
    }

    public boolean accepts(int argumentCount) {
        return argumentCount >= minArguments && argumentCount <= maxArguments;
    }

    public boolean usesFrame() {
        return compareTo(FIRST_VALUE) >= 0;
    }
}
