package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.table.AccessRequest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A relation while its join is being planned. */
abstract class JoinInput {
    final Planner planner;
    final Relation relation;
    final int source;
    final long bit;

    /** The inputs that must come before it. */
    long prerequisites;

    /** The terms by which its rows may be passed over, and the inputs that those read. */
    final List<Term> terms = new ArrayList<>();

    long relevant;

    /** What the block reads of it outside the join's terms, and with them. */
    final BitSet passedOn = new BitSet();

    final BitSet used = new BitSet();

    /**
     * Where an access would stand.
     *
     * @param available the inputs that have a row by then
     * @param turns how often it would be opened in an execution
     * @param order the terms of the wanted order that are left for it
     * @param wanted how many rows are wanted in that order
     */
    record Place(long available, double turns, List<AccessRequest.OrderTerm> order, double wanted) {}

    JoinInput(Planner planner, Relation relation, int position) {
        this.planner = planner;
        this.relation = relation;
        this.source = relation.source();
        this.bit = 1L << position;
    }

    /** Called once, when its terms are known. */
    void prepare(JoinPlanner join) {}

    abstract double rows();

    /** The number of different values of an expression of its columns, or 0 if nothing is known. */
    abstract double distinctValues(Expr value);

    /** The numbers by which a request names an expression of its columns. */
    BitSet columnsOf(Expr value) {
        BitSet columns = new BitSet();
        if (value.columnOf(source) >= 0) {
            columns.set(value.columnOf(source));
        }
        return columns;
    }

    /** The columns that tell its rows apart. */
    abstract int[] identity();

    /** The ways to read it without a hash table. There are none if it needs an input that is not available. */
    abstract List<Access> accesses(Place place);

    /** The best way to read it once, whatever the rows around it; null if it depends on them. */
    abstract @Nullable Access independentAccess();

    /** Reads all its rows, for a RIGHT or FULL join. */
    abstract Node fullScan();

    /** Whether its rows depend on a row of an outer query. */
    boolean isCorrelated() {
        return false;
    }

    /** Whether a hash table is worth a thought beside these accesses. */
    boolean mayHash(List<Access> others) {
        return true;
    }
}
