package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.ScanArgument;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Finds the {@link SearchTerm}s of one table. Each has its position in {@link #all} as its argument's number. */
final class SearchTerms {
    final List<SearchTerm> all = new ArrayList<>();
    private final TableInput input;
    private final JoinPlanner join;

    SearchTerms(TableInput input, JoinPlanner join) {
        this.input = input;
        this.join = join;
    }

    void addArgument(int column, Expr value) {
        Comparing any = new Comparing(Affinity.BLOB, Collation.BINARY);
        ColumnConstraint equality = new ColumnConstraint(all.size(), 0, column, ColumnConstraint.Kind.EQUAL, any, 1, 1);
        all.add(new SearchTerm(
                null,
                List.of(equality),
                new ScanArgument(all.size(), false, List.of(value)),
                join.maskOf(value),
                true,
                0));
    }

    void add(Term term) {
        Expr condition = term.condition;
        if (!condition.isDeterministic()) {
            return;
        }
        List<Expr> operands = condition.operands();
        if (condition.op() instanceof Op.Compare compare) {
            addComparison(term, compare.operator(), compare.comparing(), operands.get(0), operands.get(1));
            addComparison(term, compare.operator().mirrored(), compare.comparing(), operands.get(1), operands.get(0));
        } else if (condition.op() instanceof Op.CompareRows rows) {
            List<Expr> left = operands.subList(0, operands.size() / 2);
            List<Expr> right = operands.subList(operands.size() / 2, operands.size());
            addRows(term, rows.operator(), rows.comparings(), left, right);
            addRows(term, rows.operator().mirrored(), rows.comparings(), right, left);
        } else if (condition.op() instanceof Op.In in) {
            addList(term, in);
        } else if (condition.op() instanceof Op.FunctionCall call
                && input.ref.table().takesMatches()) {
            if (operands.size() == 2 && (call.matchesPattern() || call.name().equals("match"))) {
                ColumnConstraint.Kind kind =
                        ColumnConstraint.Kind.valueOf(call.name().toUpperCase(Locale.ROOT));
                Comparing any = new Comparing(Affinity.BLOB, Collation.BINARY);
                add(
                        term,
                        constraints(term, 0, operands.get(1), kind, any, 1),
                        operands.subList(0, 1),
                        !call.matchesPattern());
            }
        } else if (condition.op() instanceof Op.FunctionCall call && call.matchesPattern()) {
            addPrefix(term, call.name().equals("glob"));
        }
    }

    private void addComparison(Term term, Operator operator, Comparing comparing, Expr subject, Expr value) {
        ColumnConstraint.Kind kind = switch (operator) {
            case EQUAL -> ColumnConstraint.Kind.EQUAL;
            case IS -> ColumnConstraint.Kind.IS;
            case LESS -> ColumnConstraint.Kind.LESS;
            case LESS_EQUAL -> ColumnConstraint.Kind.LESS_EQUAL;
            case GREATER -> ColumnConstraint.Kind.GREATER;
            case GREATER_EQUAL -> ColumnConstraint.Kind.GREATER_EQUAL;
            default -> operator == Operator.IS_NOT && value.isNullLiteral() ? ColumnConstraint.Kind.NOT_NULL : null;
        };
        if (kind != null) {
            add(term, constraints(term, 0, subject, kind, comparing, 1), List.of(value), true);
        }
    }

    /** Rows that are equal in the parts that an index holds may lie on either side, so the bounds are inclusive. */
    private void addRows(
            Term term, Operator operator, List<Comparing> comparings, List<Expr> subjects, List<Expr> values) {
        ColumnConstraint.Kind kind = operator == Operator.LESS || operator == Operator.LESS_EQUAL
                ? ColumnConstraint.Kind.LESS_EQUAL
                : ColumnConstraint.Kind.GREATER_EQUAL;
        List<ColumnConstraint> constraints = new ArrayList<>();
        int parts = 0;
        for (; parts < subjects.size() && !values.get(parts).reads(input.source); parts++) {
            constraints.addAll(constraints(term, parts, subjects.get(parts), kind, comparings.get(parts), 1));
        }
        add(term, constraints, values.subList(0, parts), false);
    }

    private void addList(Term term, Op.In in) {
        List<Expr> arguments = term.condition.subqueryArguments();
        List<ColumnConstraint> constraints = new ArrayList<>();
        for (int part = 0; part < in.comparings().size(); part++) {
            Expr subject = term.condition.operand(part);
            if (!input.columnsOf(subject).isEmpty()) {
                double values = join.listEstimate(in.subquery()).rows();
                constraints.addAll(constraints(
                        term,
                        part,
                        subject,
                        ColumnConstraint.Kind.IN,
                        in.comparings().get(part),
                        values));
            }
        }
        long needs = maskOf(arguments);
        if (!constraints.isEmpty() && (needs & input.bit) == 0) {
            Estimate list = join.listEstimate(in.subquery());
            all.add(new SearchTerm(
                    term,
                    constraints,
                    new ScanArgument(all.size(), true, List.of(term.condition)),
                    needs,
                    in.comparings().size() == 1,
                    term.implied ? list.setup() + list.cost() : 0));
        }
    }

    /** Only a TEXT column is sure to hold no number, which would match as text but sorts before it. */
    private void addPrefix(Term term, boolean glob) {
        List<Expr> operands = new ArrayList<>(term.condition.operands());
        Expr subject = operands.remove(1).core();
        boolean foldsCase = !glob && !input.planner.context.caseSensitiveLike();
        Value pattern = operands.get(0).literalValue();
        String wildcards = glob ? "*?[" : "%_";
        boolean noPrefix = pattern != null
                && (pattern.asString().isEmpty()
                        || wildcards.indexOf(pattern.asString().charAt(0)) >= 0);
        if (subject.affinity() == Affinity.TEXT && !noPrefix) {
            Comparing comparing = new Comparing(Affinity.TEXT, foldsCase ? Collation.NOCASE : Collation.BINARY);
            List<Expr> edges = List.of(
                    Expr.of(new Op.PatternEdge(glob, foldsCase, false), operands),
                    Expr.of(new Op.PatternEdge(glob, foldsCase, true), operands));
            add(term, constraints(term, 0, subject, ColumnConstraint.Kind.PREFIX, comparing, 1), edges, false);
        }
    }

    private List<ColumnConstraint> constraints(
            Term term, int part, Expr subject, ColumnConstraint.Kind kind, Comparing comparing, double values) {
        List<ColumnConstraint> constraints = new ArrayList<>();
        BitSet columns = input.columnsOf(subject);
        for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
            constraints.add(new ColumnConstraint(all.size(), part, column, kind, comparing, values, term.selectivity));
        }
        return constraints;
    }

    private void add(Term term, List<ColumnConstraint> constraints, List<Expr> values, boolean exact) {
        long needs = maskOf(values);
        if (!constraints.isEmpty() && (needs & input.bit) == 0) {
            all.add(new SearchTerm(
                    term, constraints, new ScanArgument(all.size(), false, List.copyOf(values)), needs, exact, 0));
        }
    }

    private long maskOf(List<Expr> values) {
        long mask = 0;
        for (Expr value : values) {
            mask |= join.maskOf(value);
        }
        return mask;
    }
}
