package dev.gemel.sql.physical;

import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An operator of a plan. One that has a {@code source} puts each row that it yields in that source's registers. */
public sealed interface Node {
    Estimate estimate();

    /** The first loop of a join, which alone may be the whole join, with an estimate that allows for stopping early. */
    static Node withEstimate(Node loop, Estimate estimate) {
        if (loop instanceof TableScan scan) {
            return new TableScan(
                    scan.source,
                    scan.alias,
                    scan.path,
                    scan.arguments,
                    scan.definitions,
                    scan.filter,
                    scan.optional,
                    estimate);
        }
        return loop instanceof Filter filter ? new Filter(filter.input, filter.conditions, estimate) : loop;
    }

    /** One row of no columns. */
    record SingleRow(@Override Estimate estimate) implements Node {}

    record ValuesScan(int source, Values values, @Override Estimate estimate) implements Node {}

    /**
     * The rows of an access path that meet all of {@code filter}.
     *
     * @param definitions see {@link Relation.TableRef}
     */
    record TableScan(
            int source,
            String alias,
            AccessPath path,
            List<ScanArgument> arguments,
            Map<Integer, Expr> definitions,
            List<Expr> filter,
            boolean optional,
            @Override Estimate estimate)
            implements Node {}

    /** The rows of several searches of one table, one for each branch of an OR. Each row comes once. */
    record IndexUnion(
            int source,
            List<Node> searches,
            int[] identity,
            @Override Estimate estimate) implements Node {}

    /** The rows of a subquery, as it computes them. */
    record SubqueryScan(
            int source, String alias, Plan query, @Override Estimate estimate) implements Node {}

    /**
     * The rows of a subquery, kept so that they can be read many times. The column after the last numbers them.
     *
     * @param key is the same object in all nodes that read the same rows
     * @param correlated whether they depend on a row of an outer query, and so last only while the join runs once
     */
    record Materialize(
            int source,
            String alias,
            Object key,
            Plan query,
            BitSet used,
            boolean correlated,
            @Override Estimate estimate)
            implements Node {}

    /**
     * Finds rows of {@code build} by equality, through a hash table that is built when it is first needed.
     *
     * @param columns those of the source that the table keeps
     * @param correlated see {@link Materialize}
     * @param fallback finds the same rows by an index, for as long as the searches are too few to be worth a table
     */
    record HashLookup(
            int source,
            String alias,
            Node build,
            List<HashKey> keys,
            BitSet columns,
            boolean correlated,
            @Nullable Node fallback,
            @Override Estimate estimate)
            implements Node {}

    /** {@code own} reads the hashed rows, and {@code probe} the rows around them. */
    record HashKey(Expr own, Expr probe, Comparing comparing, boolean nullMatches) {}

    record Filter(
            Node input, List<Expr> conditions, @Override Estimate estimate) implements Node {}

    /** The input, if conditions hold that depend on none of its rows. They are evaluated once, before it is opened. */
    record Precondition(
            Node input, List<Expr> conditions, @Override Estimate estimate) implements Node {}

    /**
     * Opens {@code right} for each row of {@code left}.
     *
     * @param source that of {@code right}
     * @param optional whether a row of NULLs stands in where it has none
     */
    record Join(
            Node left,
            Node right,
            int source,
            boolean optional,
            @Nullable Unmatched unmatched,
            @Override Estimate estimate)
            implements Node {}

    /** For RIGHT and FULL: the rows of {@code scan} that nothing matched come last, with NULLs for all on the left. */
    record Unmatched(Node scan, int[] identity, BitSet leftSources) {}

    /**
     * Groups come out in the order of their keys, which are columns of the input. Without keys there is one.
     *
     * @param source holds the calls' results
     * @param carried the input's columns of which one row's values stand for a group, in {@code carriedSource}
     * @param ordered whether the input comes in the order of the keys; without keys, in that of a lone min or max
     */
    record Aggregate(
            int source,
            Plan input,
            List<SortColumn> keys,
            List<Call> calls,
            int carriedSource,
            int[] carried,
            boolean ordered,
            @Override Estimate estimate)
            implements Node {}

    /**
     * An aggregate in terms of its input's columns.
     *
     * @param column where its result goes
     * @param filter -1 without one
     * @param choosesRow whether the carried columns come from the row that it takes, and not from the first
     */
    record Call(
            AggregateCall call, int column, int[] arguments, int filter, List<SortColumn> order, boolean choosesRow) {}

    /** The input is in the pass's order. Its columns are the pass's inputs, and then those of {@code carriedSource}. */
    record Window(
            Plan input,
            WindowPass pass,
            int carriedSource,
            @Override Estimate estimate) implements Node {}

    /**
     * The first of each set of rows that agree in as many leading columns as there are collations.
     *
     * @param whole whether all rows are likely to be read
     */
    record Distinct(
            int source,
            Plan input,
            List<Collation> collations,
            boolean whole,
            @Override Estimate estimate) implements Node {}

    /**
     * A stable sort, which passes on the first {@code width} columns.
     *
     * @param presorted how many leading keys the input is in the order of already
     */
    record Sort(
            int source,
            Plan input,
            int width,
            List<SortColumn> keys,
            int presorted,
            @Override Estimate estimate) implements Node {}

    record Limit(
            Node input,
            Expr count,
            @Nullable Expr offset,
            @Override Estimate estimate) implements Node {}

    /** The rows of each input in turn. */
    record Append(int source, List<Plan> inputs, @Override Estimate estimate) implements Node {}

    /**
     * Merges inputs that are each in the order of {@code keys}. Unless all operators are UNION ALL, the keys cover all
     * columns, and the operators apply to each set of equal rows.
     */
    record Merge(
            int source,
            List<Plan> inputs,
            List<Select.Compound> operators,
            List<SortColumn> keys,
            @Override Estimate estimate)
            implements Node {}

    /**
     * See {@link Recursive}.
     *
     * @param distinct null for UNION ALL
     */
    record Recursion(
            int source,
            List<Plan> terms,
            @Nullable List<Collation> distinct,
            List<SortColumn> order,
            @Override Estimate estimate)
            implements Node {}
}
