package dev.gemel.sql.table;

import org.jspecify.annotations.Nullable;

/** What is known of a table's rows while one statement is planned. The defaults know nothing. */
public interface TableStatistics {
    /** The size that plans are made for. */
    double rows();

    /** Whether the table is too small, or too unknown, for its present content to say much of the future. */
    default boolean isGuess() {
        return true;
    }

    /** The same table as it really is, for a join with one that is known to be large. */
    default TableStatistics measured() {
        return this;
    }

    /** The same table as though nothing were known of it, for a plan that is the same at any size. */
    default TableStatistics guessed() {
        return this;
    }

    /** The number of different values of a column or an indexed expression, or 0 if nothing is known. */
    default double distinctValues(int column) {
        return 0;
    }

    /** Some rows from all over the table. */
    default @Nullable RowSample sample() {
        return null;
    }
}
