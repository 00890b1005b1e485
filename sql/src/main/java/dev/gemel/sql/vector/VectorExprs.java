package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the vector forms of expressions over one batch. */
public final class VectorExprs {
    /** Each operation holds a vector of some kilobytes. */
    private static final int MAX_WEIGHT = 1000;

    private final Batch batch;
    private final Environment environment;

    /** The values that enclosing {@link Op.Let}s have named. */
    private final Map<Integer, VectorConditionals.Named> named = new HashMap<>();

    VectorExprs(Batch batch, Environment environment) {
        this.batch = batch;
        this.environment = environment;
    }

    /** Whether they can be evaluated a batch at a time, with no difference that anyone could see. */
    public static boolean canEvaluate(List<Expr> expressions) {
        long weight = 0;
        for (Expr expression : expressions) {
            weight += expression.isPure() && !expression.hasCorrelatedSubquery()
                    ? expression.weight()
                    : Integer.MAX_VALUE;
        }
        return weight <= MAX_WEIGHT;
    }

    VectorExpr[] of(List<Expr> expressions) {
        VectorExpr[] all = new VectorExpr[expressions.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = of(expressions.get(i));
        }
        return all;
    }

    private VectorExpr of(Expr expression) {
        Op op = expression.op();
        if (!varies(expression)) {
            return new VectorConstant(environment.evaluator(expression));
        } else if (op instanceof Op.ColumnRef column) {
            VectorExpr value = named.get(column.source());
            return value != null ? value : batch.column(column.source(), column.index());
        } else if (op instanceof Op.Let let) {
            VectorConditionals.Named value = new VectorConditionals.Named(of(expression.operand(0)));
            named.put(let.source(), value);
            return new VectorConditionals.Let(value, of(expression.operand(1)));
        }
        VectorExpr[] operands = of(expression.operands());
        if (op instanceof Op.Retype) {
            return Environment.mayDropJson(expression)
                    ? new RowLoop.PlainText(expression, operands, environment)
                    : operands[0];
        } else if (op instanceof Op.Compare compare) {
            return new VectorComparison(
                    compare, expression, operands, environment, isStoredColumn(expression.operand(0)));
        } else if (op instanceof Op.Binary binary) {
            return new VectorArithmetic(binary.operator(), expression, operands, environment);
        } else if (op instanceof Op.In in && in.comparings().size() == 1) {
            return new VectorIn(in, expression, operands, environment);
        } else if (op instanceof Op.FunctionCall call && call.matchesPattern() && operands.length == 2) {
            return new VectorPattern(call, expression, operands, environment);
        }
        return op instanceof Op.Plain plain
                ? plain(plain, expression, operands)
                : new RowLoop(expression, operands, environment);
    }

    private VectorExpr plain(Op.Plain op, Expr expression, VectorExpr[] operands) {
        return switch (op) {
            case AND, OR -> new VectorJunction(operands, op == Op.Plain.OR);
            case NOT -> new RowLoop.Not(expression, operands, environment);
            case CASE -> new VectorConditionals.Case(operands);
            case COALESCE -> new VectorConditionals.Coalesce(operands);
            default -> new RowLoop(expression, operands, environment);
        };
    }

    private boolean varies(Expr expression) {
        for (int i = 0; i < expression.sourceCount(); i++) {
            if (batch.has(expression.source(i)) || named.containsKey(expression.source(i))) {
                return true;
            }
        }
        return false;
    }

    private boolean isStoredColumn(Expr value) {
        return value.core().op() instanceof Op.ColumnRef column && batch.isStored(column.source());
    }
}
