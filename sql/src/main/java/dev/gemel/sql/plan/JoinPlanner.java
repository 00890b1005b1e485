package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.syntax.From;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans the FROM and WHERE of one block: it places each condition, and builds the loops in the order that is chosen. */
final class JoinPlanner {
    /** How often a subquery is taken to run that must be planned before the join around it. */
    static final double GUESSED_EVALUATIONS = 100;

    private static final double CORRELATED_LIST_ROWS = 25;

    /**
     * @param sortedTerms how many leading terms of the demanded order the rows follow
     * @param groups how many combinations of values those terms have, if the demand is for groups
     * @param mostRows the most that any of the loops yields
     */
    record Joined(Node node, int sortedTerms, double groups, double mostRows) {}

    private final Planner planner;
    private final Block block;
    private final Demand demand;
    private final List<JoinInput> inputs = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();

    /** The last RIGHT or FULL join. Up to it an ON term stays at its place, and WHERE waits for it. */
    private final @Nullable JoinInput barrier;

    private boolean guess = true;

    JoinPlanner(Planner planner, Block block, Demand demand) {
        this.planner = planner;
        this.block = block;
        this.demand = demand;
        for (Relation relation : block.from()) {
            inputs.add(
                    relation.content() instanceof Relation.TableRef ref
                            ? new TableInput(planner, relation, inputs.size(), ref)
                            : new QueryInput(planner, relation, inputs.size(), repeats()));
        }
        barrier = block.lastPreserved() < 0 ? null : inputs.get(block.lastPreserved());
    }

    List<Term> terms() {
        return terms;
    }

    double repeats() {
        return demand.goal().repeats();
    }

    boolean isGuess() {
        return guess;
    }

    boolean duplicatesMatter() {
        return block.duplicatesMatter();
    }

    long maskOf(Expr expression) {
        long mask = 0;
        for (int i = 0; i < inputs.size() && expression.sourceCount() > 0; i++) {
            mask |= expression.reads(inputs.get(i).source) ? inputs.get(i).bit : 0;
        }
        return mask;
    }

    /** The input that an expression reads, if it reads exactly one. */
    @Nullable
    JoinInput inputOf(Expr expression) {
        long mask = maskOf(expression);
        return Long.bitCount(mask) == 1 ? inputs.get(Long.numberOfTrailingZeros(mask)) : null;
    }

    Estimate listEstimate(Subquery list) {
        if (list.query() instanceof Values values) {
            return new Estimate(values.count(), 0, 0);
        }
        return list.isCorrelated()
                ? new Estimate(CORRELATED_LIST_ROWS, 0, 0)
                : planner.subplan(list, Goal.ALL, 1).estimate();
    }

    Joined plan() {
        collectTerms();
        if (inputs.isEmpty()) {
            return new Joined(
                    withPreconditions(new Node.SingleRow(new Estimate(1, 0, 0))),
                    demand.order().size(),
                    1,
                    1);
        }
        prepareInputs();
        // Unmatched rows come last, in no order.
        WantedOrder order = new WantedOrder(barrier == null ? demand.order() : List.of(), this);
        boolean unordered = barrier != null && !demand.order().isEmpty();
        Demand possible = unordered
                ? new Demand(demand.purpose(), List.of(), demand.goal().wanting(Goal.ALL))
                : demand;
        JoinOrder search = new JoinOrder(this, inputs, order, possible);
        JoinOrder.Loop innermost = search.best();
        List<JoinOrder.Loop> loops = new ArrayList<>();
        double mostRows = 1;
        for (JoinOrder.Loop loop = innermost; loop != null; loop = loop.outer()) {
            loops.add(0, loop);
            mostRows = Math.max(mostRows, loop.estimate().rows());
        }
        Estimate all = innermost.estimate();
        Node node = withPreconditions(
                new JoinBuilder(loops, terms).build(new Estimate(all.rows(), all.setup(), search.runCost(innermost))));
        double groups = demand.purpose() != Demand.Purpose.GROUP || unordered
                ? all.rows()
                : order.combinations(order.size(), all.rows());
        return new Joined(node, unordered ? 0 : order.writtenTerms(innermost.sorted()), groups, mostRows);
    }

    private void collectTerms() {
        for (JoinInput input : inputs) {
            for (Expr condition : input.relation.on()) {
                terms.add(new Term(condition, input, false));
            }
        }
        for (Expr condition : block.where()) {
            terms.add(new Term(condition, null, false));
        }
        for (Expr condition : block.implied()) {
            terms.add(new Term(condition, null, true));
        }
        if (barrier == null && inputs.size() > 1) {
            addShares();
        }
        for (Term term : terms) {
            long read = maskOf(term.condition);
            boolean waits = read != 0 || !term.condition.isDeterministic();
            term.needs = read | (term.on != null ? term.on.bit : barrier != null && waits ? barrier.bit : 0);
            if (term.needs == 0 && !inputs.isEmpty() && !term.condition.isDeterministic()) {
                term.needs = inputs.get(inputs.size() - 1).bit;
            }
        }
    }

    /**
     * An OR over several inputs is checked only in the innermost, but it may rule out rows of each before that. Of
     * {@code (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)}, the share of {@code a} is {@code a.x = 1 OR a.x = 3}.
     */
    private void addShares() {
        for (int i = 0, count = terms.size(); i < count; i++) {
            Term term = terms.get(i);
            if (term.on != null || !term.condition.is(Op.Plain.OR) || Long.bitCount(maskOf(term.condition)) < 2) {
                continue;
            }
            for (JoinInput input : inputs) {
                Expr share = shareOf(term.condition, input.source);
                if (share != null) {
                    Term early = new Term(share, null, false);
                    early.whole = term;
                    terms.add(early);
                }
            }
        }
    }

    private static @Nullable Expr shareOf(Expr or, int source) {
        List<Expr> branches = new ArrayList<>();
        for (Expr branch : or.operands()) {
            List<Expr> own = new ArrayList<>();
            for (Expr part : Exprs.conjuncts(branch)) {
                if (part.readsOnly(source) && !part.mayFail()) {
                    own.add(part);
                }
            }
            if (own.isEmpty()) {
                return null;
            }
            branches.add(Exprs.and(own));
        }
        return Exprs.or(branches);
    }

    private void prepareInputs() {
        List<Expr> above = block.afterGrouping();
        above.addAll(block.grouping() == null ? List.of() : block.grouping().inputs());
        for (JoinInput input : inputs) {
            above.addAll(input instanceof TableInput table ? table.ref.arguments() : List.of());
        }
        for (JoinInput input : inputs) {
            describe(input, above);
        }
        // One row by its key needs no statistics, and no other plan at any size.
        boolean byKey = inputs.size() == 1 && inputs.get(0) instanceof TableInput table && table.isFoundByUniqueKey();
        chooseStatistics(byKey);
        for (Term term : terms) {
            term.selectivity = Selectivity.guess(term.condition, this);
        }
        for (JoinInput input : inputs) {
            if (input instanceof TableInput table) {
                Selectivity.measure(table, input.terms);
            }
        }
        Selectivity.limitCompositeKeys(terms, this);
        for (Term term : terms) {
            if (term.whole != null) {
                term.whole.selectivity = Math.min(1, term.whole.selectivity / term.selectivity);
            }
        }
        for (JoinInput input : inputs) {
            input.prepare(this);
        }
    }

    private void describe(JoinInput input, List<Expr> above) {
        input.passedOn.or(Exprs.columnsRead(above, input.source));
        for (int column : input.relation.isPreserved() ? input.identity() : new int[0]) {
            input.passedOn.set(column);
        }
        input.used.or(input.passedOn);
        for (Term term : terms) {
            term.condition.collectColumns(input.source, input.used);
            boolean inPlace = barrier == null
                    || input.equals(term.on)
                    || (term.on == null && Long.compareUnsigned(input.bit, barrier.bit) > 0);
            if ((term.needs & input.bit) != 0) {
                input.relevant |= term.needs;
                if (inPlace && term.mayLimit(input)) {
                    input.terms.add(term);
                }
            }
        }
        input.prerequisites = input.relation.join() != From.Join.INNER || barrier != null ? input.bit - 1 : 0;
    }

    /** If any table is known to be large, the small ones count as the size that they are. */
    private void chooseStatistics(boolean byKey) {
        for (JoinInput input : inputs) {
            if (input instanceof TableInput table) {
                table.statistics = byKey ? table.statistics.guessed() : table.statistics;
                guess &= table.statistics.isGuess();
            }
        }
        for (JoinInput input : byKey ? List.<JoinInput>of() : inputs) {
            if (input instanceof TableInput table) {
                table.statistics = guess ? table.statistics : table.statistics.measured();
                planner.dependsOnSize(table.ref.table(), table.statistics);
            }
        }
    }

    private Node withPreconditions(Node node) {
        List<Term> free = new ArrayList<>();
        for (Term term : terms) {
            if (term.needs == 0) {
                free.add(term);
            }
        }
        List<Expr> conditions = Term.conditions(free);
        return conditions.isEmpty() ? node : new Node.Precondition(node, conditions, node.estimate());
    }
}
