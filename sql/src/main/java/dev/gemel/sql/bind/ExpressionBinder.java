package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Expression.ColumnName;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resolves the names in expressions. */
final class ExpressionBinder {
    private final Binder statement;
    private final Comparisons comparisons;
    private final CallBinder calls;

    ExpressionBinder(Binder statement) {
        this.statement = statement;
        this.comparisons = new Comparisons(statement, this);
        this.calls = new CallBinder(statement, this);
    }

    Expr bind(Expression node, Scope scope) {
        boolean deep = statement.descend();
        try {
            return deep ? DeepStack.call(() -> bindHere(node, scope)) : bindHere(node, scope);
        } finally {
            statement.ascend();
        }
    }

    private Expr bindHere(Expression node, Scope scope) {
        if (node instanceof Expression.Literal literal) {
            return Expr.literal(literal.value());
        } else if (node instanceof ColumnName name) {
            return column(name, scope);
        } else if (node instanceof Expression.Binary binary) {
            return binary(binary, scope);
        } else if (node instanceof Expression.Parameter parameter) {
            forbidIfStored("parameters", scope);
            if (parameter.index() >= statement.parameterCount) {
                throw SqlException.error("parameters are not allowed here");
            }
            return Expr.of(new Op.Parameter(parameter.index()));
        } else if (node instanceof Expression.Unary unary) {
            return unary(unary.operator(), bind(unary.operand(), scope));
        } else if (node instanceof Expression.Call call) {
            return calls.bind(call, scope);
        } else if (node instanceof Expression.Cast cast) {
            Affinity target = cast.type().isEmpty() ? Affinity.NUMERIC : Affinity.of(cast.type());
            return Expr.of(new Op.Convert(target, true), bind(cast.operand(), scope));
        } else if (node instanceof Expression.Collate collate) {
            return Exprs.collate(bind(collate.operand(), scope), statement.collation(collate.collation()));
        } else if (node instanceof Expression.Raise raise) {
            return raise(raise, scope);
        } else if (node instanceof Expression.Exists exists) {
            return exists(subquery(exists.query(), scope).query());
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

    /** Neither the order nor the columns matter, and duplicates only under an offset. */
    private Expr exists(Query query) {
        Query bare = query;
        if (query instanceof Block block) {
            boolean countsRows = block.distinct() != null
                    && block.limit() != null
                    && block.limit().offset() != null;
            bare = (countsRows ? block : block.withResults(List.of(Expr.NULL), null)).withOrder(List.of());
        }
        Subquery.Closed closed = Subquery.close(bare, statement.ids);
        return Expr.of(new Op.FirstRow(closed.subquery(), Op.FirstRow.EXISTS, Affinity.NONE), closed.arguments());
    }

    /** Whether packed cells need no binding one by one: they have no parameter where none may stand. */
    boolean takesAsTheyAre(PackedCells cells, Scope scope) {
        boolean allowed = statement.parameterCount > 0 && scope.storedIn == null;
        for (int i = 0; !allowed && i < cells.size(); i++) {
            if (cells.parameter(i) >= 0) {
                return false;
            }
        }
        return true;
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
        BoundQuery query = subquery(subquery.query(), scope);
        Subquery.Closed closed = Subquery.close(query.query(), statement.ids);
        List<Expr> values = new ArrayList<>();
        for (Output output : query.outputs()) {
            Expr value =
                    Expr.of(new Op.FirstRow(closed.subquery(), values.size(), output.affinity()), closed.arguments());
            values.add(
                    query.outputs().size() > 1 && output.collation() != null
                            ? Exprs.asColumn(value, output.affinity(), output.collation())
                            : value);
        }
        return values;
    }

    BoundQuery subquery(Select select, Scope scope) {
        forbidIfStored("subqueries", scope);
        return statement.selects.bind(select, scope);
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
            Slot slot = each.find(scope.asMeant(name));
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
            return Expr.literal(truth ? 1L : 0L);
        }
        if (name.table() == null && name.column().quote() == '"') {
            return Expr.literal(name.column().text());
        }
        throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + name);
    }

    private @Nullable Expr lookUp(ColumnName name, Scope scope) {
        for (Scope each = scope; each != null; each = each.parent) {
            Slot slot = each.find(scope.asMeant(name));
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
                Expr test = Expr.of(truth ? Op.Plain.IS_TRUE : Op.Plain.IS_FALSE, bind(node.left(), scope));
                return operator == Operator.IS ? test : Expr.of(Op.Plain.NOT, test);
            }
        }
        if (operator.isComparison()) {
            return Comparisons.compare(operator, vector(node.left(), scope), vector(node.right(), scope));
        }
        Expr left = bind(node.left(), scope);
        Expr right = bind(node.right(), scope);
        return switch (operator) {
            case AND -> Exprs.and(List.of(left, right));
            case OR -> Exprs.or(List.of(left, right));
            default -> Expr.of(new Op.Binary(operator), left, right);
        };
    }

    private static Expr unary(Expression.Prefix operator, Expr operand) {
        return switch (operator) {
            case NOT -> Expr.of(Op.Plain.NOT, operand);
            case MINUS -> Expr.of(new Op.Binary(Operator.SUBTRACT), Expr.literal(0L), operand);
            case PLUS -> Exprs.plus(operand);
            case BIT_NOT -> Expr.of(Op.Plain.COMPLEMENT, operand);
        };
    }

    private Expr raise(Expression.Raise node, Scope scope) {
        if (!scope.inTrigger) {
            throw SqlException.error("RAISE() may only be used within a trigger-program");
        }
        return Expr.of(
                new Op.Raise(node.action()), node.message() == null ? Expr.literal("") : bind(node.message(), scope));
    }
}
