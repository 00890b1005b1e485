package dev.gemel.sql.table;

import dev.gemel.sql.value.SortOrder;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a query knows of the rows that it wants from a table.
 *
 * @param constraints those whose values will be at hand
 * @param pending the columns that have an equality whose value is not at hand yet
 * @param known by argument number, the values that are known already
 * @param order the order that would save work
 * @param wanted about how many rows will be read in that order; may be infinite
 * @param used the columns that are read
 * @param partials which of the table's {@link TableSource#partialConditions} hold
 * @param duplicatesMatter false if one of several rows that agree in all used columns is enough
 */
public record AccessRequest(
        List<ColumnConstraint> constraints,
        BitSet pending,
        @Nullable Argument[] known,
        List<OrderTerm> order,
        double wanted,
        BitSet used,
        BitSet partials,
        boolean duplicatesMatter,
        TableStatistics statistics) {
    /** A term of an order, which any of {@code columns} gives. */
    public record OrderTerm(BitSet columns, SortOrder order) {}
}
