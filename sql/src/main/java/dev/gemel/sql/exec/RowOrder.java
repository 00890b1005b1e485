package dev.gemel.sql.exec;

import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.KeyWriter;

/** An order of rows: term {@code i} applies to column {@code columns[i]}. */
public record RowOrder(SortKey[] terms, int[] columns) {
    public static final RowOrder NONE = new RowOrder(new SortKey[0], new int[0]);

    public boolean isEmpty() {
        return terms.length == 0;
    }

    void write(int term, RowSource row, KeyWriter key) {
        terms[term].write(row.column(columns[term]), key);
    }
}
