package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Registers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The registers of one query's sources in one execution. It makes the evaluators that read them. */
public final class Environment {
    /** Makes the operators of subqueries. */
    public interface Subqueries {
        /** The environment is new, and has the subquery's arguments. */
        RowSource rowsOf(Subquery subquery, Environment environment);
    }

    private final Execution execution;
    private final @Nullable Subqueries subqueries;
    private final Map<Integer, Registers> registers = new HashMap<>();
    private final BitSet defined = new BitSet();

    /** Without {@code subqueries} it can evaluate none but lists. */
    public Environment(Execution execution, @Nullable Subqueries subqueries) {
        this.execution = execution;
        this.subqueries = subqueries;
    }

    public Execution execution() {
        return execution;
    }

    /** The registers of a source, with at least that many columns, for whoever sets them. */
    public Registers define(int source, int width) {
        defined.set(source);
        return registers(source, width);
    }

    /** Whether all sources that its evaluators read are set within it, and not by a query around it. */
    public boolean isClosed() {
        for (int source : registers.keySet()) {
            if (!defined.get(source)) {
                return false;
            }
        }
        return true;
    }

    private Registers registers(int source, int width) {
        Registers row = registers.get(source);
        if (row == null) {
            row = new Registers(width);
            registers.put(source, row);
        }
        return row.widen(width);
    }

    /** Makes a source of a row that someone else holds. */
    public void bind(int source, Registers row) {
        registers.put(source, row);
    }

    /** The rows of a subquery that has no arguments. */
    public RowSource rowsOf(Subquery subquery) {
        return rowsOf(subquery, new Environment(execution, subqueries));
    }

    private RowSource rowsOf(Subquery subquery, Environment inner) {
        return subquery.query() instanceof Values list
                ? new ValuesRows(list, inner)
                : Objects.requireNonNull(subqueries).rowsOf(subquery, inner);
    }

    /** The rows of a subquery, which takes its arguments' values each time that it is opened. */
    public RowSource rowsOf(Subquery subquery, Evaluator[] arguments) {
        if (!subquery.isCorrelated()) {
            return rowsOf(subquery);
        }
        Environment inner = new Environment(execution, subqueries);
        Registers row = inner.define(subquery.argumentSource(), arguments.length);
        return new CorrelatedRows(rowsOf(subquery, inner), row, arguments);
    }

    public Evaluator[] evaluators(List<Expr> expressions) {
        Evaluator[] all = new Evaluator[expressions.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = evaluator(expressions.get(i));
        }
        return all;
    }

    public Evaluator evaluator(Expr expression) {
        Op op = expression.op();
        if (op instanceof Op.ColumnRef column) {
            return new ColumnReader(registers(column.source(), column.index() + 1), column.index());
        } else if (op instanceof Op.Literal literal) {
            return Evaluator.of(literal.value());
        } else if (op instanceof Op.Parameter parameter) {
            return Evaluator.of(execution.parameter(parameter.index()));
        }
        Evaluator[] operands = new Evaluator[expression.operands().size()];
        for (int i = 0; i < operands.length; i++) {
            operands[i] = evaluator(expression.operand(i));
        }
        return operation(expression, operands);
    }

    /** An expression's own operation, on these in place of its operands. */
    public Evaluator operation(Expr expression, Evaluator[] operands) {
        if (!expression.isPure()) {
            execution.requireCaller();
        }
        Op op = expression.op();
        if (op instanceof Op.Compare compare) {
            return Comparison.of(compare, expression, operands[0], operands[1]);
        } else if (op instanceof Op.Retype) {
            return mayDropJson(expression) ? new Conversions.PlainText(operands[0]) : operands[0];
        } else if (op instanceof Op.Binary binary) {
            return binary.operator() == Operator.CONCAT
                    ? new Concatenation(operands[0], operands[1])
                    : new Arithmetic(binary.operator()).of(operands[0], operands[1]);
        } else if (op instanceof Op.FunctionCall call) {
            return ScalarCall.of(call, expression, operands, execution);
        } else if (op instanceof Op.Plain plain) {
            return plain(plain, operands);
        } else if (op instanceof Op.Convert convert) {
            return new Conversions.Convert(operands[0], convert);
        } else if (op instanceof Op.In in) {
            return new InRows(in, operands, this);
        } else if (op instanceof Op.FirstRow first) {
            return new FirstRow(first, operands, this);
        } else if (op instanceof Op.CompareRows rows) {
            return new RowComparison(rows, operands);
        } else if (op instanceof Op.Let let) {
            return new Conditionals.Let(define(let.source(), 1), operands[0], operands[1]);
        } else if (op instanceof Op.PatternEdge edge) {
            return new PatternEdge(edge, operands);
        }
        return new Raise(((Op.Raise) op).action(), operands[0]);
    }

    /** Whether a {@link Op.Retype} changes anything in a value. */
    public static boolean mayDropJson(Expr retyped) {
        Op source = retyped.operand(0).core().op();
        return ((Op.Retype) retyped.op()).kind() == Op.Retype.Kind.COLUMN
                && !(source instanceof Op.Parameter || source instanceof Op.Literal || source instanceof Op.Binary)
                && !(source instanceof Op.ColumnRef column && column.affinity().compareTo(Affinity.TEXT) >= 0);
    }

    private static Evaluator plain(Op.Plain op, Evaluator[] operands) {
        return switch (op) {
            case AND -> new Junction(operands, Evaluator.FALSE);
            case OR -> new Junction(operands, Evaluator.TRUE);
            case NOT -> new TruthTest(operands[0], Evaluator.UNKNOWN, Evaluator.TRUE, Evaluator.FALSE);
            case IS_TRUE -> new TruthTest(operands[0], Evaluator.FALSE, Evaluator.FALSE, Evaluator.TRUE);
            case IS_FALSE -> new TruthTest(operands[0], Evaluator.FALSE, Evaluator.TRUE, Evaluator.FALSE);
            case COMPLEMENT -> new Conversions.Complement(operands[0]);
            case CASE -> new Conditionals.Case(operands);
            case COALESCE -> new Conditionals.Coalesce(operands);
        };
    }
}
