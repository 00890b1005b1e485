package dev.gemel.sql.plan;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.RowSample;
import dev.gemel.sql.table.StoredTable;
import dev.gemel.sql.value.Registers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates the share of rows that a condition lets through: on a sample where it can, and else by its form. */
final class Selectivity {
    static final double RANGE = 0.25;
    private static final double UNKNOWN = 0.5;
    private static final double ROWS_PER_VALUE = 10;

    private Selectivity() {}

    static double guess(Expr condition, JoinPlanner join) {
        if (condition.op() instanceof Op.Compare compare) {
            return switch (compare.operator()) {
                case EQUAL, IS -> equality(condition.operand(0), condition.operand(1), join);
                case NOT_EQUAL, IS_NOT -> 0.9;
                default -> RANGE;
            };
        } else if (condition.op() instanceof Op.In in) {
            return Math.min(
                    UNKNOWN, join.listEstimate(in.subquery()).rows() * equality(condition.operand(0), Expr.NULL, join));
        } else if (!condition.is(Op.Plain.OR)) {
            return condition.op() instanceof Op.FunctionCall || condition.op() instanceof Op.CompareRows
                    ? RANGE
                    : UNKNOWN;
        }
        double sum = 0;
        for (Expr branch : condition.operands()) {
            double product = 1;
            for (Expr part : Exprs.conjuncts(branch)) {
                product *= guess(part, join);
            }
            sum += product;
        }
        return Math.min(0.9, sum);
    }

    /** In a join, each value of the side that has fewer is taken to occur on the other side. */
    private static double equality(Expr left, Expr right, JoinPlanner join) {
        JoinInput a = join.inputOf(left);
        JoinInput b = join.inputOf(right);
        double known = Math.max(a == null ? 0 : a.distinctValues(left), b == null ? 0 : b.distinctValues(right));
        if (known > 0) {
            return 1 / known;
        }
        return a != null && b != null && !a.equals(b)
                ? 1 / Math.max(ROWS_PER_VALUE, Math.min(a.rows(), b.rows()) / 2)
                : 1 / ROWS_PER_VALUE;
    }

    /**
     * Tries the terms that read one table alone on its sample. Each is tried on the rows that passed those before it, as
     * the two ends of a range are far from independent.
     */
    static void measure(TableInput input, List<Term> terms) {
        List<Term> local = new ArrayList<>();
        for (Term term : terms) {
            if (term.condition.readsOnly(input.source) && term.condition.isKnownToPlanner() && !term.implied) {
                local.add(term);
            }
        }
        RowSample sample = local.isEmpty() ? null : input.statistics.sample();
        if (sample == null || sample.count() == 0) {
            return;
        }
        BitSet passed = new BitSet();
        passed.set(0, sample.count());
        for (Term term : local) {
            BitSet hits = hits(input, sample, term.condition);
            if (hits == null) {
                continue;
            }
            double alone = (double) hits.cardinality() / sample.count();
            double before = passed.cardinality();
            passed.and(hits);
            // Too few rows that pass both say only that the share is small, or nothing if few came this far.
            term.selectivity = passed.cardinality() >= 3
                    ? passed.cardinality() / before
                    : alone > 0
                            ? Math.min(alone, (passed.cardinality() + 1) / Math.max(1, before))
                            : Math.min(term.selectivity, 0.5 / sample.count());
        }
    }

    private static @Nullable BitSet hits(TableInput input, RowSample sample, Expr condition) {
        StoredTable table = (StoredTable) input.ref.table();
        Environment environment = input.planner.newEnvironment();
        Registers row = environment.define(input.source, table.width());
        Evaluator test = environment.evaluator(condition);
        RowSample.Reader reader = sample.reader(table);
        BitSet hits = new BitSet();
        try {
            for (int i = 0; i < sample.count(); i++) {
                row.moveTo(reader.at(i));
                hits.set(i, test.truth() == Evaluator.TRUE);
            }
            return hits;
        } catch (SqlException e) {
            // An execution may never come to this row.
            return null;
        }
    }

    /** The share of an input's rows that meet all the terms. Of the equalities on one column only the narrowest counts. */
    static double together(List<Term> terms, JoinInput input) {
        double share = 1;
        Map<Integer, Double> byColumn = new HashMap<>();
        for (Term term : terms) {
            int column = equatedColumn(term.condition, input.source);
            if (column >= 0) {
                byColumn.put(column, Math.min(term.selectivity, byColumn.getOrDefault(column, 1.0)));
            } else if (!term.implied) {
                share *= term.selectivity;
            }
        }
        double equalities = 1;
        for (double selectivity : byColumn.values()) {
            equalities *= selectivity;
        }
        return share * equalities;
    }

    private static int equatedColumn(Expr condition, int source) {
        if (condition.op() instanceof Op.Compare compare && compare.operator() == Operator.EQUAL) {
            return Math.max(
                    condition.operand(0).columnOf(source), condition.operand(1).columnOf(source));
        }
        return condition.op() instanceof Op.In && !condition.hasSubquery()
                ? condition.operand(0).columnOf(source)
                : -1;
    }

    /** Columns that together join two inputs are a key of one of them, and have no more combinations than that has rows. */
    static void limitCompositeKeys(List<Term> terms, JoinPlanner join) {
        Map<Long, Double> products = new HashMap<>();
        for (Term term : terms) {
            boolean equality =
                    term.condition.op() instanceof Op.Compare compare && compare.operator() == Operator.EQUAL;
            JoinInput a = equality && !term.implied ? join.inputOf(term.condition.operand(0)) : null;
            JoinInput b = a == null ? null : join.inputOf(term.condition.operand(1));
            if (a != null && b != null && !a.equals(b)) {
                Double before = products.get(a.bit | b.bit);
                if (before != null) {
                    term.selectivity =
                            Math.min(1, Math.max(term.selectivity, 1 / (Math.min(a.rows(), b.rows()) * before)));
                }
                products.put(a.bit | b.bit, term.selectivity * (before == null ? 1 : before));
            }
        }
    }
}
