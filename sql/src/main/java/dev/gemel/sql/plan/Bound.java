package dev.gemel.sql.plan;

import dev.gemel.sql.exec.KeyRange;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Membership;
import dev.gemel.sql.expr.Subplan;
import dev.gemel.sql.expr.ValuesRows;
import dev.gemel.sql.syntax.Operator;
import java.util.List;

/**
 * A term read as "this expression of one relation compares so with a value from elsewhere".
 *
 * @param needs the relations that the value reads
 * @param settles whether every row within the bound meets the whole term
 */
record Bound(Term term, Expr subject, KeyRange.Limit limit, long needs, boolean settles) {
    private static final double LIST_ITEMS = 25;

    /** Adds the bounds that a term puts on a relation. */
    static void collect(Term term, Relation relation, JoinGraph graph, List<Bound> into) {
        if (!term.condition.isDeterministic()) {
            return;
        }
        if (term.condition instanceof Comparison c
                && c.operator() != Operator.NOT_EQUAL
                && c.operator() != Operator.IS_NOT) {
            add(
                    term,
                    c.left(),
                    new KeyRange.Limit(c.operator(), c.right(), c.comparing(), null, 0),
                    true,
                    relation,
                    graph,
                    into);
            add(
                    term,
                    c.right(),
                    new KeyRange.Limit(c.operator().mirrored(), c.left(), c.comparing(), null, 0),
                    true,
                    relation,
                    graph,
                    into);
        } else if (term.condition instanceof Membership in) {
            // Only its columns matter: it stands for what the list reads.
            Expr reads = Junction.and(in.plan().outerReferences());
            for (int i = 0; i < in.left().size(); i++) {
                add(
                        term,
                        in.left().get(i),
                        new KeyRange.Limit(Operator.EQUAL, reads, in.comparing(i), in.plan(), i),
                        in.left().size() == 1,
                        relation,
                        graph,
                        into);
            }
        }
    }

    private static void add(
            Term term,
            Expr subject,
            KeyRange.Limit limit,
            boolean settles,
            Relation relation,
            JoinGraph graph,
            List<Bound> into) {
        long needs = graph.maskOf(limit.value());
        if ((needs & relation.bit) == 0 && readsOnly(subject, relation)) {
            into.add(new Bound(term, subject.core(), limit, needs, settles));
        }
    }

    /** Whether the expression reads this relation and nothing else that varies. */
    static boolean readsOnly(Expr expression, Relation relation) {
        List<ColumnRef> columns = Query.columnsOf(List.of(expression));
        for (ColumnRef column : columns) {
            if (!column.row().equals(relation)) {
                return false;
            }
        }
        return !columns.isEmpty();
    }

    boolean isEquality() {
        return limit.operator() == Operator.EQUAL || limit.operator() == Operator.IS;
    }

    boolean isLeast() {
        return limit.operator() == Operator.GREATER || limit.operator() == Operator.GREATER_EQUAL;
    }

    /** How many values it is expected to search for. */
    double values() {
        Subplan list = limit.list();
        return list == null ? 1 : list.rows() instanceof ValuesRows items ? items.count() : LIST_ITEMS;
    }
}
