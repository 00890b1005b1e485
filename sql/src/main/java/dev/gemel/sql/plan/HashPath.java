package dev.gemel.sql.plan;

import dev.gemel.sql.exec.HashAccess;
import dev.gemel.sql.exec.KeyRange;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.exec.TreeAccess;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.syntax.Operator;
import java.util.ArrayList;
import java.util.List;

/** Hashes a relation's rows by its equalities with other rows. {@code filters} read that relation alone. */
record HashPath(Run run, Relation relation, List<Bound> keys, List<Term> filters) implements Path {
    private static final double COST_PER_ROW = 3;

    @Override
    public double setupCost() {
        return relation.rows() + COST_PER_ROW * keptRows();
    }

    @Override
    public double cost() {
        double matches = keptRows();
        for (Bound key : keys) {
            matches *= key.term().selectivity;
        }
        return COST_PER_ROW + matches;
    }

    private double keptRows() {
        double rows = relation.rows();
        for (Term filter : filters) {
            rows *= filter.selectivity;
        }
        return rows;
    }

    @Override
    public boolean isSearch() {
        return true;
    }

    @Override
    public boolean settles(Term term) {
        return filters.contains(term)
                || keys.stream().anyMatch(key -> key.term().equals(term));
    }

    @Override
    public Step build(boolean once, List<Run.Holder> stale) {
        List<HashAccess.Key> terms = new ArrayList<>();
        for (Bound key : keys) {
            KeyRange.Limit limit = key.limit();
            terms.add(new HashAccess.Key(
                    key.subject(), limit.value(), limit.comparing(), limit.operator() == Operator.IS));
        }
        List<Expr> conditions = new ArrayList<>();
        for (Term filter : filters) {
            conditions.add(filter.condition);
        }
        Step scan = relation.scan(true, stale);
        if (scan instanceof TreeAccess tree) {
            tree.sift(conditions, null);
        }
        HashAccess access = new HashAccess(
                run,
                scan,
                Junction.and(conditions),
                terms,
                relation.usedColumns(),
                "SEARCH " + relation.alias + " USING HASH TABLE");
        if (!Query.columnsOf(relation.inputs()).isEmpty()) {
            stale.add(access);
        }
        return access;
    }
}
