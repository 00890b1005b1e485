package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.expr.Choice;
import dev.gemel.sql.expr.Comparing;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Membership;
import dev.gemel.sql.expr.Once;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Retyped;
import dev.gemel.sql.expr.Subplan;
import dev.gemel.sql.expr.ValuesRows;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.plan.SimpleQuery;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;

/** Compiles what compares values or rows: the operators, BETWEEN, IN and CASE. */
final class Comparisons {
    private final Compiler compiler;
    private final ExpressionBinder binder;

    Comparisons(Compiler compiler, ExpressionBinder binder) {
        this.compiler = compiler;
        this.binder = binder;
    }

    Expr bind(Expression node, Scope scope) {
        if (node instanceof Expression.Between between) {
            List<Expr> value = once(binder.vector(between.value(), scope));
            return around(
                    value,
                    Junction.and(List.of(
                            compare(Operator.GREATER_EQUAL, value, binder.vector(between.low(), scope)),
                            compare(Operator.LESS_EQUAL, value, binder.vector(between.high(), scope)))));
        } else if (node instanceof Expression.InList in) {
            return inList(binder.vector(in.value(), scope), in.items(), scope);
        } else if (node instanceof Expression.InQuery in) {
            return inQuery(binder.vector(in.value(), scope), binder.subquery(in.query(), scope));
        }
        return choice((Expression.Case) node, scope);
    }

    /** Rows compare from the left, by the first pair that differs. */
    static Expr compare(Operator operator, List<Expr> left, List<Expr> right) {
        if (left.size() != right.size()) {
            throw SqlException.error("row value misused");
        }
        if (left.size() == 1) {
            return new Comparison(operator, left.get(0), right.get(0));
        }
        List<Expr> pairs = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            pairs.add(new Comparison(operator, left.get(i), right.get(i)));
        }
        if (operator == Operator.EQUAL || operator == Operator.IS) {
            return Junction.and(pairs);
        } else if (operator == Operator.NOT_EQUAL || operator == Operator.IS_NOT) {
            return Junction.or(pairs);
        }
        boolean less = operator == Operator.LESS || operator == Operator.LESS_EQUAL;
        Expr rest = pairs.get(pairs.size() - 1);
        for (int i = left.size() - 2; i >= 0; i--) {
            Expr a = left.get(i);
            Expr b = right.get(i);
            // Unknown only if this pair is; written so that an index can use the first comparison.
            Expr settled = Junction.or(List.of(new Comparison(Operator.NOT_EQUAL, a, b), rest));
            rest = Junction.and(
                    List.of(new Comparison(less ? Operator.LESS_EQUAL : Operator.GREATER_EQUAL, a, b), settled));
        }
        return rest;
    }

    private static List<Expr> once(List<Expr> values) {
        List<Expr> standIns = new ArrayList<>();
        for (Expr value : values) {
            standIns.add(Once.standIn(value));
        }
        return standIns;
    }

    private static Expr around(List<Expr> standIns, Expr body) {
        Expr whole = body;
        for (Expr standIn : standIns) {
            whole = Once.around(standIn, whole);
        }
        return whole;
    }

    /** The items of a list have no affinity or collation of their own. */
    private Expr inList(List<Expr> value, List<Expression> items, Scope scope) {
        if (items.isEmpty()) {
            return Constant.literal(0L);
        }
        Expr[][] rows = new Expr[items.size()][];
        List<Expr> varying = new ArrayList<>();
        for (int i = 0; i < rows.length; i++) {
            List<Expr> row =
                    value.size() == 1 ? List.of(binder.bind(items.get(i), scope)) : binder.vector(items.get(i), scope);
            if (row.size() != value.size()) {
                throw SqlException.error("IN(...) element has " + row.size() + " term" + (row.size() == 1 ? "" : "s")
                        + " - expected " + value.size());
            }
            rows[i] = row.toArray(new Expr[0]);
            for (Expr item : row) {
                if (!item.isConstant()) {
                    varying.add(item);
                }
            }
        }
        if (rows.length == 1 && value.size() == 1 && varying.isEmpty()) {
            return new Comparison(Operator.EQUAL, value.get(0), Retyped.plus(rows[0][0]));
        }
        List<Comparing> comparings = new ArrayList<>();
        for (Expr each : value) {
            comparings.add(new Comparing(each.affinity().comparedWith(Affinity.NONE), each.collationOrBinary()));
        }
        return new Membership(
                compiler.run,
                value,
                comparings,
                new Subplan(new ValuesRows(rows, value.size()), value.size(), varying));
    }

    private Expr inQuery(List<Expr> value, Query query) {
        if (query.outputs().size() != value.size()) {
            throw SqlException.error(
                    "sub-select returns " + query.outputs().size() + " columns - expected " + value.size());
        }
        List<Comparing> comparings = new ArrayList<>();
        for (int i = 0; i < value.size(); i++) {
            Expr output = query instanceof SimpleQuery simple
                    ? simple.results.get(i)
                    : query.outputs().get(i).in(new Registers(0), i);
            comparings.add(Comparing.of(value.get(i), output));
        }
        return new Membership(compiler.run, value, comparings, query.subplan());
    }

    private Expr choice(Expression.Case node, Scope scope) {
        List<Expr> operand = node.operand() == null ? List.of() : once(binder.vector(node.operand(), scope));
        List<Expr> conditions = new ArrayList<>();
        for (Expression when : node.whens()) {
            conditions.add(
                    operand.isEmpty()
                            ? binder.bind(when, scope)
                            : compare(Operator.EQUAL, operand, binder.vector(when, scope)));
        }
        List<Expr> results = binder.bindAll(node.thens(), scope);
        results.add(node.otherwise() == null ? Constant.literal(null) : binder.bind(node.otherwise(), scope));
        return around(operand, new Choice(conditions, results));
    }
}
