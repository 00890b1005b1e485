package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Recursive;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.rule.PushDownOrder;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Plans UNION, INTERSECT and EXCEPT, and recursive queries. */
final class CompoundPlanner {
    private static final double RECURSION_ROWS = 1000;

    private final Planner planner;
    private final Goal outerGoal;

    CompoundPlanner(Planner planner, Goal goal) {
        this.planner = planner;
        this.outerGoal = goal;
    }

    Plan plan(Recursive recursive) {
        Compound body = recursive.body();
        List<Plan> terms = new ArrayList<>();
        for (Query term : body.terms()) {
            terms.add(planner.plan(
                    term, new Goal(Goal.ALL, outerGoal.repeats() * (terms.isEmpty() ? 1 : RECURSION_ROWS))));
        }
        Estimate once = sum(terms);
        Estimate estimate = once.then(
                once.rows() + RECURSION_ROWS,
                RECURSION_ROWS * sum(terms.subList(1, terms.size())).cost());
        List<Collation> distinct = body.setTerms() > 0 ? body.collations() : null;
        Node node = new Node.Recursion(recursive.source(), terms, distinct, body.order(), estimate);
        return planner.limit(Plan.of(node, recursive.source(), body.width()), body.limit(), outerGoal);
    }

    Plan plan(Compound compound) {
        Goal goal = outerGoal.under(compound.limit());
        int setTerms = compound.setTerms();
        Plan plan;
        if (setTerms == compound.terms().size()) {
            plan = setOperation(compound, goal);
        } else {
            List<Query> terms = new ArrayList<>(
                    compound.terms().subList(setTerms, compound.terms().size()));
            if (setTerms > 0) {
                List<Query> head = compound.terms().subList(0, setTerms);
                terms.add(
                        0,
                        new Compound(
                                head,
                                compound.operators().subList(0, setTerms - 1),
                                compound.collations(),
                                List.of(),
                                null));
            }
            plan = unionAll(terms, compound.order(), goal);
        }
        return planner.limit(plan, compound.limit(), outerGoal);
    }

    /** If only the first rows of an order are wanted, each term finds its own first rows, perhaps by an index. */
    private Plan unionAll(List<Query> terms, List<SortColumn> order, Goal goal) {
        int source = planner.ids.next();
        int width = terms.get(0).width();
        boolean merges = !order.isEmpty() && goal.stopsEarly();
        List<Plan> inputs = new ArrayList<>();
        for (Query term : terms) {
            inputs.add(merges ? ordered(term, order, goal) : planner.plan(term, goal));
        }
        if (merges) {
            List<Select.Compound> operators = Collections.nCopies(terms.size() - 1, Select.Compound.UNION_ALL);
            return Plan.of(new Node.Merge(source, inputs, operators, order, sum(inputs)), source, width);
        }
        Plan all = Plan.of(new Node.Append(source, inputs, sum(inputs)), source, width);
        return order.isEmpty() ? all : planner.sort(all, width, order, 0, goal);
    }

    /** Rows come in the order of all columns, as they do from SQLite, with those of ORDER BY first. */
    private Plan setOperation(Compound compound, Goal goal) {
        List<SortColumn> keys = new ArrayList<>();
        BitSet covered = new BitSet();
        for (SortColumn term : compound.order()) {
            if (!term.order().collation().isSame(compound.collations().get(term.column()))) {
                break;
            }
            keys.add(term);
            covered.set(term.column());
        }
        boolean inOrder = keys.size() == compound.order().size();
        for (int column = covered.nextClearBit(0);
                column < compound.width();
                column = covered.nextClearBit(column + 1)) {
            keys.add(new SortColumn(
                    column, SortOrder.ascending(compound.collations().get(column))));
        }
        Goal termGoal = inOrder ? goal : goal.wanting(Goal.ALL);
        List<Plan> inputs = new ArrayList<>();
        for (Query term : compound.terms()) {
            // Hashing leaves less to sort.
            boolean hashes = term instanceof Block block && block.distinct() == null;
            Query distinct =
                    hashes ? ((Block) term).withResults(((Block) term).results(), compound.collations()) : term;
            inputs.add(ordered(distinct, keys, termGoal));
        }
        int source = planner.ids.next();
        Plan merged = Plan.of(
                new Node.Merge(source, inputs, compound.operators(), keys, sum(inputs)), source, compound.width());
        return inOrder ? merged : planner.sort(merged, compound.width(), compound.order(), 0, goal);
    }

    private Plan ordered(Query term, List<SortColumn> order, Goal goal) {
        Query ordered = PushDownOrder.into(term, order);
        return ordered != null
                ? planner.plan(ordered, goal)
                : planner.sort(planner.plan(term, goal.wanting(Goal.ALL)), term.width(), order, 0, goal);
    }

    private static Estimate sum(List<Plan> plans) {
        Estimate sum = new Estimate(0, 0, 0);
        for (Plan plan : plans) {
            Estimate own = plan.estimate();
            sum = new Estimate(sum.rows() + own.rows(), sum.setup() + own.setup(), sum.cost() + own.cost());
        }
        return sum;
    }
}
