package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.expr.Arithmetic;
import dev.gemel.sql.expr.Complement;
import dev.gemel.sql.expr.Concatenation;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Conversion;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FirstRow;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Raise;
import dev.gemel.sql.expr.Retyped;
import dev.gemel.sql.expr.TruthTest;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Expression.ColumnName;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resolves the names in expressions and compiles them. */
final class ExpressionBinder {
    private final Compiler compiler;
    private final Comparisons comparisons;
    private final CallBinder calls;

    ExpressionBinder(Compiler compiler) {
        this.compiler = compiler;
        this.comparisons = new Comparisons(compiler, this);
        this.calls = new CallBinder(compiler, this);
    }

    Expr bind(Expression node, Scope scope) {
        boolean deep = compiler.descend();
        try {
            return deep ? DeepStack.call(() -> bindHere(node, scope)) : bindHere(node, scope);
        } finally {
            compiler.ascend();
        }
    }

    private Expr bindHere(Expression node, Scope scope) {
        if (node instanceof Expression.Literal literal) {
            return Constant.literal(literal.value());
        } else if (node instanceof ColumnName name) {
            return column(name, scope);
        } else if (node instanceof Expression.Binary binary) {
            return binary(binary, scope);
        } else if (node instanceof Expression.Parameter parameter) {
            forbidIfStored("parameters", scope);
            return Constant.parameter(compiler.run.parameter(parameter.index()));
        } else if (node instanceof Expression.Unary unary) {
            return unary(unary.operator(), bind(unary.operand(), scope));
        } else if (node instanceof Expression.Call call) {
            return calls.bind(call, scope);
        } else if (node instanceof Expression.Cast cast) {
            return Conversion.cast(
                    bind(cast.operand(), scope), cast.type().isEmpty() ? Affinity.NUMERIC : Affinity.of(cast.type()));
        } else if (node instanceof Expression.Collate collate) {
            return Retyped.collate(bind(collate.operand(), scope), compiler.collation(collate.collation()));
        } else if (node instanceof Expression.Raise raise) {
            return raise(raise, scope);
        } else if (node instanceof Expression.Exists exists) {
            Query query = subquery(exists.query(), scope);
            query.ignoreOrder();
            return new FirstRow(compiler.run, query.subplan(), 0).exists();
        } else if (node instanceof Expression.Subquery || node instanceof Expression.Row) {
            List<Expr> values = vector(node, scope);
            if (values.size() != 1) {
                throw SqlException.error(
                        node instanceof Expression.Row
                                ? "row value misused"
                                : "sub-select returns " + values.size() + " columns - expected 1");
            }
            return values.get(0);
        }
        return comparisons.bind(node, scope);
    }

    List<Expr> bindAll(List<Expression> nodes, Scope scope) {
        List<Expr> all = new ArrayList<>(nodes.size());
        for (Expression node : nodes) {
            all.add(bind(node, scope));
        }
        return all;
    }

    /** The values of a row or a subquery, or the one of any other expression. */
    List<Expr> vector(Expression node, Scope scope) {
        if (node instanceof Expression.Row row) {
            return bindAll(row.items(), scope);
        }
        if (!(node instanceof Expression.Subquery subquery)) {
            return List.of(bind(node, scope));
        }
        Query query = subquery(subquery.query(), scope);
        FirstRow first =
                new FirstRow(compiler.run, query.subplan(), query.outputs().size());
        List<Expr> values = new ArrayList<>();
        for (Query.Output output : query.outputs()) {
            Expr value = first.column(values.size(), output.affinity());
            values.add(
                    query.outputs().size() > 1 && output.collation() != null
                            ? Retyped.asColumn(value, output.affinity(), output.collation())
                            : value);
        }
        return values;
    }

    Query subquery(Select select, Scope scope) {
        forbidIfStored("subqueries", scope);
        return compiler.selects.bind(select, scope);
    }

    static void forbidIfStored(String things, Scope scope) {
        if (scope.storedIn != null) {
            throw SqlException.error(things + " prohibited in "
                    + switch (scope.storedIn) {
                        case "an index" -> "index expressions";
                        case "a CHECK constraint" -> "CHECK constraints";
                        default -> "generated columns";
                    });
        }
    }

    /** The column that a name means, without regard to aliases. */
    static @Nullable Slot slotOf(ColumnName name, Scope scope) {
        for (Scope each = scope; each != null; each = each.parent) {
            Slot slot = each.find(name);
            if (slot != null) {
                return slot;
            }
        }
        return null;
    }

    private Expr column(ColumnName name, Scope scope) {
        Expr found = lookUp(name, scope);
        if (found != null) {
            return found;
        }
        Boolean truth = truthOf(name);
        if (truth != null) {
            return Constant.literal(truth ? 1L : 0L);
        }
        if (name.table() == null && name.column().quote() == '"') {
            return Constant.literal(name.column().text());
        }
        throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + name);
    }

    private @Nullable Expr lookUp(ColumnName name, Scope scope) {
        for (Scope each = scope; each != null; each = each.parent) {
            Slot slot = each.find(name);
            if (slot != null) {
                return slot.value().get();
            }
            List<Select.Item> aliases = each.aliases;
            Select.Result aliased = Scope.aliased(aliases, name);
            if (aliased != null) {
                each.aliases = List.of();
                Expr value = bind(aliased.expression(), each);
                each.aliases = aliases;
                return value;
            }
        }
        return null;
    }

    private static @Nullable Boolean truthOf(ColumnName name) {
        String word = name.table() == null && name.column().quote() == 0
                ? name.column().text()
                : "";
        return Names.same(word, "true") ? Boolean.TRUE : Names.same(word, "false") ? Boolean.FALSE : null;
    }

    private Expr binary(Expression.Binary node, Scope scope) {
        Operator operator = node.operator();
        if (operator == Operator.IS || operator == Operator.IS_NOT) {
            Expression right = node.right() instanceof Expression.Collate collate ? collate.operand() : node.right();
            Boolean truth = (right instanceof ColumnName name && slotOf(name, scope) == null) ? truthOf(name) : null;
            if (truth != null) {
                Expr test = TruthTest.is(bind(node.left(), scope), truth);
                return operator == Operator.IS ? test : TruthTest.not(test);
            }
        }
        if (operator.isComparison()) {
            return Comparisons.compare(operator, vector(node.left(), scope), vector(node.right(), scope));
        }
        Expr left = bind(node.left(), scope);
        Expr right = bind(node.right(), scope);
        return switch (operator) {
            case AND -> Junction.and(List.of(left, right));
            case OR -> Junction.or(List.of(left, right));
            case CONCAT -> new Concatenation(left, right);
            default -> new Arithmetic(operator, left, right);
        };
    }

    private static Expr unary(Expression.Prefix operator, Expr operand) {
        return switch (operator) {
            case NOT -> TruthTest.not(operand);
            case MINUS -> new Arithmetic(Operator.SUBTRACT, Constant.literal(0L), operand);
            case PLUS -> Retyped.plus(operand);
            case BIT_NOT -> new Complement(operand);
        };
    }

    private Expr raise(Expression.Raise node, Scope scope) {
        if (!scope.inTrigger) {
            throw SqlException.error("RAISE() may only be used within a trigger-program");
        }
        return new Raise(node.action(), node.message() == null ? Constant.literal("") : bind(node.message(), scope));
    }
}
