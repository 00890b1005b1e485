package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.List;

/** Binds what compares values or rows: the operators, BETWEEN, IN and CASE. */
final class Comparisons {
    /** BETWEEN evaluates an operand of up to this weight twice, so that an index on it can serve both bounds. */
    private static final int MAX_REPEATED_WEIGHT = 8;

    private final Binder statement;
    private final ExpressionBinder binder;

    /** Operands that a body reads several times, and what it reads in their place. */
    private final class Repeated {
        final List<Expr> standIns = new ArrayList<>();
        private final List<Expr> operands;

        Repeated(List<Expr> operands, int maxWeight) {
            this.operands = operands;
            for (Expr operand : operands) {
                boolean cheap = operand.core().weight() <= maxWeight && operand.isPure() && !operand.hasSubquery();
                Op type = new Op.Retype(
                        Op.Retype.Kind.COLLATE, operand.affinity(), operand.collation(), operand.explicitCollation());
                standIns.add(cheap ? operand : Expr.of(type, Expr.column(statement.ids.next(), 0)));
            }
        }

        Expr around(Expr body) {
            Expr whole = body;
            for (int i = 0; i < operands.size(); i++) {
                if (!standIns.get(i).equals(operands.get(i))) {
                    whole = Expr.of(new Op.Let(standIns.get(i).source(0)), operands.get(i), whole);
                }
            }
            return whole;
        }
    }

    Comparisons(Binder statement, ExpressionBinder binder) {
        this.statement = statement;
        this.binder = binder;
    }

    Expr bind(Expression node, Scope scope) {
        if (node instanceof Expression.Between between) {
            Repeated value = new Repeated(binder.vector(between.value(), scope), MAX_REPEATED_WEIGHT);
            return value.around(Exprs.and(List.of(
                    compare(Operator.GREATER_EQUAL, value.standIns, binder.vector(between.low(), scope)),
                    compare(Operator.LESS_EQUAL, value.standIns, binder.vector(between.high(), scope)))));
        } else if (node instanceof Expression.InList in) {
            return inList(binder.vector(in.value(), scope), in.items(), scope);
        } else if (node instanceof Expression.InQuery in) {
            return inQuery(binder.vector(in.value(), scope), binder.subquery(in.query(), scope));
        }
        return choice((Expression.Case) node, scope);
    }

    static Expr compare(Operator operator, List<Expr> left, List<Expr> right) {
        if (left.size() != right.size()) {
            throw SqlException.error("row value misused");
        }
        List<Expr> pairs = new ArrayList<>();
        List<Comparing> comparings = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            pairs.add(Exprs.compare(operator, left.get(i), right.get(i)));
            comparings.add(Exprs.comparing(left.get(i), right.get(i)));
        }
        if (left.size() == 1 || operator == Operator.EQUAL || operator == Operator.IS) {
            return Exprs.and(pairs);
        } else if (operator == Operator.NOT_EQUAL || operator == Operator.IS_NOT) {
            return Exprs.or(pairs);
        }
        return Expr.of(new Op.CompareRows(operator, comparings), Exprs.concat(left, right));
    }

    /** The items of a list have no affinity or collation of their own. */
    private Expr inList(List<Expr> value, List<Expression> items, Scope scope) {
        if (items.isEmpty()) {
            return Expr.literal(0L);
        }
        Values.Builder list = new Values.Builder();
        List<Expression> unbound = items;
        if (items.size() > 1
                && value.size() == 1
                && items instanceof PackedCells packed
                && binder.takesAsTheyAre(packed, scope)) {
            list.addAll(packed, 0);
            unbound = List.of();
        }
        for (Expression item : unbound) {
            List<Expr> row = value.size() == 1 ? List.of(binder.bind(item, scope)) : binder.vector(item, scope);
            if (row.size() != value.size()) {
                throw SqlException.error("IN(...) element has " + row.size() + " term" + (row.size() == 1 ? "" : "s")
                        + " - expected " + value.size());
            }
            if (items.size() == 1 && value.size() == 1 && row.get(0).isConstant()) {
                return Exprs.compare(Operator.EQUAL, value.get(0), Exprs.plus(row.get(0)));
            }
            for (Expr cell : row) {
                list.add(cell);
            }
        }
        List<Comparing> comparings = new ArrayList<>();
        for (Expr each : value) {
            comparings.add(new Comparing(each.affinity().comparedWith(Affinity.NONE), each.collationOrBinary()));
        }
        return Exprs.in(value, comparings, list.build(value.size()), statement.ids);
    }

    private Expr inQuery(List<Expr> value, BoundQuery bound) {
        if (bound.outputs().size() != value.size()) {
            throw SqlException.error(
                    "sub-select returns " + bound.outputs().size() + " columns - expected " + value.size());
        }
        List<Comparing> comparings = new ArrayList<>();
        for (int i = 0; i < value.size(); i++) {
            Output output = bound.outputs().get(i);
            Expr item = bound.query() instanceof Block block
                    ? block.results().get(i)
                    : Expr.column(0, i, output.affinity(), output.collation());
            comparings.add(Exprs.comparing(value.get(i), item));
        }
        return Exprs.in(value, comparings, bound.query(), statement.ids);
    }

    private Expr choice(Expression.Case node, Scope scope) {
        Repeated operand = new Repeated(node.operand() == null ? List.of() : binder.vector(node.operand(), scope), 1);
        List<Expr> operands = new ArrayList<>();
        for (int i = 0; i < node.whens().size(); i++) {
            Expression when = node.whens().get(i);
            operands.add(
                    node.operand() == null
                            ? binder.bind(when, scope)
                            : compare(Operator.EQUAL, operand.standIns, binder.vector(when, scope)));
            operands.add(binder.bind(node.thens().get(i), scope));
        }
        operands.add(node.otherwise() == null ? Expr.NULL : binder.bind(node.otherwise(), scope));
        return operand.around(Expr.of(Op.Plain.CASE, operands));
    }
}
