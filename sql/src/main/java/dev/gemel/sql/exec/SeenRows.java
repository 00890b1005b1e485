package dev.gemel.sql.exec;

import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Registers;

/** The rows of a source that have been met, by the columns that tell them apart. */
final class SeenRows {
    private final Registers row;
    private final int[] identity;
    private final KeySet seen;
    private final KeyWriter key = new KeyWriter();

    SeenRows(int source, int[] identity, Operators operators) {
        int width = 0;
        for (int column : identity) {
            width = Math.max(width, column + 1);
        }
        this.row = operators.environment.define(source, width);
        this.identity = identity;
        this.seen = new KeySet(operators.execution);
    }

    /** Notes the current row, and returns whether it is new. */
    boolean add() {
        return seen.add(currentKey());
    }

    boolean hasCurrent() {
        return seen.contains(currentKey());
    }

    private KeyWriter currentKey() {
        key.clear();
        for (int column : identity) {
            key.add(row.get(column), Collation.BINARY, false);
        }
        return key;
    }

    void clear() {
        seen.clear();
    }
}
