package dev.gemel.sql.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way to read a table. It is immutable, and holds nothing of the connection that asked for it. */
public interface AccessPath {
    /** The constraints that all its rows meet, but for inequalities of rows, which it may apply only in part. */
    List<ColumnConstraint> constraints();

    /** How many rows it is expected to yield. */
    double rows();

    /** In the units of {@link Costs}, for reading all those rows once. */
    double cost();

    /** How many leading terms of the requested order its rows follow. */
    default int sortedTerms() {
        return 0;
    }

    /** Whether no two of its rows agree in those terms. With none, it has at most one row. */
    default boolean isUnique() {
        return false;
    }

    /** Whether it searches once for each value of something that no constraint names. */
    default boolean skipsTerms() {
        return false;
    }

    /** The number of the {@linkplain TableSource#partialConditions partial condition} that all its rows meet, or -1. */
    default int partial() {
        return -1;
    }

    /** Its line in a query plan. */
    String describe(String alias);

    /** {@code arguments} has those of its constraints, by their numbers. */
    TableCursor newCursor(CursorHost host, @Nullable Argument[] arguments, Definitions definitions);
}
