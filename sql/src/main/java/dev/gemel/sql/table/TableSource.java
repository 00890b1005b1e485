package dev.gemel.sql.table;

import dev.gemel.sql.syntax.Expression;
import java.util.List;

/** A table as one FROM clause names it: stored, or computed by a function. It is immutable. */
public interface TableSource {
    /** The number of its columns, hidden ones and the rowid included. */
    int width();

    /** The columns that tell its rows apart. */
    int[] identity();

    /** The expressions that it can search by. Constraints and orders name them as columns from {@link #width} on. */
    default List<Expression> indexedExpressions() {
        return List.of();
    }

    /** The conditions under which it has further paths. A request says which of them hold. */
    default List<Expression> partialConditions() {
        return List.of();
    }

    /** Whether these equalities leave at most one row. */
    default boolean hasUniqueKey(List<ColumnConstraint> equalities) {
        return false;
    }

    /** The hidden column that an argument fills, where the table is called as a function. */
    default int columnOf(int parameter) {
        throw new IllegalStateException("the table takes no arguments");
    }

    /** Whether it wants to hear of MATCH, LIKE and GLOB on its columns. */
    default boolean takesMatches() {
        return false;
    }

    TableStatistics statistics(Storage storage);

    /** The ways to read it. There are none if it needs a constraint that is not usable yet. */
    List<AccessPath> accessPaths(AccessRequest request);
}
