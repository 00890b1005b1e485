package dev.gemel.sql.lineage;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Recursive;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.StoredTable;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Bound queries as a graph, in which an expression leads back to those whose values it can pass on. */
final class ValueFlow {
    /** The scalar functions whose result is one of their arguments. */
    private static final Set<String> CHOOSING = Set.of("min", "max", "nullif", "likely", "unlikely", "likelihood");

    /** Likewise for aggregates and window functions, and their first argument. */
    private static final Set<String> PICKING =
            Set.of("min", "max", "first_value", "last_value", "nth_value", "lag", "lead");

    private static final Set<String> COUNTING = Set.of("count", "row_number", "rank", "dense_rank", "ntile");

    /** Two sides that are compared, each as the expressions that can give its value. */
    record Comparison(List<Expr> left, List<Expr> right, Affinity affinity, boolean orders) {}

    final List<Comparison> comparisons = new ArrayList<>();

    private final Map<Integer, Table> tables = new HashMap<>();
    private final Map<Integer, Query> queries = new HashMap<>();

    /** The other sources, with an expression for each column. */
    private final Map<Integer, List<Expr>> rows = new HashMap<>();

    private final Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
    private final ArrayDeque<Object> unvisited = new ArrayDeque<>();

    /** Takes in a query and all within it. It needs no stack, since expressions nest deeply. */
    void add(Query query) {
        unvisited.add(query);
        for (Object next = unvisited.poll(); next != null; next = unvisited.poll()) {
            if (!visited.add(next)) {
                continue;
            }
            if (next instanceof Expr expression) {
                visit(expression);
            } else if (next instanceof Block block) {
                visit(block);
            } else if (next instanceof Compound compound) {
                unvisited.addAll(compound.terms());
            } else if (next instanceof Recursive recursive) {
                define(recursive.source(), recursive.body());
            } else {
                unvisited.addAll(((Values) next).computed());
            }
        }
    }

    private void define(int source, Query query) {
        queries.put(source, query);
        unvisited.add(query);
    }

    private void visit(Block block) {
        unvisited.addAll(block.expressions());
        for (Relation relation : block.from()) {
            if (relation.content() instanceof Relation.Derived derived) {
                define(relation.source(), derived.query());
            } else if (relation.content() instanceof Relation.Shared shared) {
                define(relation.source(), shared.subquery().query());
            } else if (relation.content() instanceof Relation.TableRef ref
                    && ref.table() instanceof StoredTable stored) {
                tables.put(relation.source(), stored.table());
            }
        }
        Grouping grouping = block.grouping();
        if (grouping != null) {
            List<Expr> results = new ArrayList<>();
            for (AggregateCall call : grouping.calls()) {
                results.add(standIn(call.builtIn() ? call.name() : "", call.arguments()));
            }
            rows.put(grouping.source(), results);
        }
        for (WindowPass pass : block.windows()) {
            List<Expr> results = new ArrayList<>();
            for (WindowCall call : pass.calls()) {
                results.add(standIn(call.builtIn() ? call.name() : "", call.inputs()));
            }
            rows.put(pass.source(), results);
        }
    }

    /** An expression whose values come from where those of an aggregate or a window function do. */
    private static Expr standIn(String function, List<Expr> arguments) {
        if (PICKING.contains(function)) {
            boolean hasDefault = arguments.size() == 3;
            return hasDefault ? Expr.of(Op.Plain.COALESCE, arguments.get(0), arguments.get(2)) : arguments.get(0);
        } else if (function.equals("sum")) {
            return Expr.of(new Op.Binary(Operator.ADD), arguments.get(0), arguments.get(0));
        }
        return COUNTING.contains(function) ? Expr.literal(0L) : Expr.literal(0.5);
    }

    private void visit(Expr expression) {
        List<Expr> operands = expression.operands();
        unvisited.addAll(operands);
        Subquery subquery = expression.subquery();
        if (subquery != null) {
            unvisited.add(subquery.query());
            rows.put(subquery.argumentSource(), expression.subqueryArguments());
        }
        Op op = expression.op();
        if (op instanceof Op.Let let) {
            rows.put(let.source(), operands);
        } else if (op instanceof Op.Compare compare) {
            int accepted = Op.Compare.accepted(compare.operator());
            boolean orders = (accepted & 1) != accepted >> 2;
            compared(operands.get(0), List.of(operands.get(1)), compare.comparing(), orders);
        } else if (op instanceof Op.CompareRows compare) {
            int width = compare.comparings().size();
            for (int i = 0; i < width; i++) {
                compared(
                        operands.get(i),
                        List.of(operands.get(width + i)),
                        compare.comparings().get(i),
                        true);
            }
        } else if (op instanceof Op.In in) {
            for (int i = 0; i < in.comparings().size(); i++) {
                compared(
                        operands.get(i),
                        column(in.subquery().query(), i),
                        in.comparings().get(i),
                        false);
            }
        } else if (op instanceof Op.FunctionCall call && isChoosing(call) && operands.size() > 1) {
            comparisons.add(new Comparison(
                    operands, operands, Affinity.BLOB, !call.name().equals("nullif")));
        }
    }

    private void compared(Expr left, List<Expr> right, Comparing comparing, boolean orders) {
        comparisons.add(new Comparison(List.of(left), right, comparing.affinity(), orders));
    }

    private static boolean isChoosing(Op.FunctionCall call) {
        return call.builtIn() && CHOOSING.contains(call.name());
    }

    /** The expressions that give a column of a query. Of a list's literals, there is one for each storage class. */
    static List<Expr> column(Query query, int column) {
        List<Expr> found = new ArrayList<>();
        if (query instanceof Block block) {
            // The column after a subquery's last numbers its rows.
            found.add(column < block.width() ? block.results().get(column) : Expr.literal(0L));
        } else if (query instanceof Recursive recursive) {
            return column(recursive.body(), column);
        } else if (query instanceof Compound compound) {
            for (Query term : compound.terms()) {
                found.addAll(column(term, column));
            }
        } else if (query instanceof Values list && column < list.width()) {
            for (int i = 0, computed = 0; i < list.cells().length; i++) {
                int parameter = list.parameters()[i];
                if (list.cells()[i] % list.width() == column) {
                    found.add(parameter < 0 ? list.computed().get(computed) : Expr.of(new Op.Parameter(parameter)));
                }
                computed += parameter < 0 ? 1 : 0;
            }
            RecordReader cells = new RecordReader();
            cells.reset(list.fields(), 0, list.fields().length);
            Value cell = new Value();
            for (int i = column, classes = 0; cells.read(i, cell); i += list.width()) {
                if ((classes & 1 << cell.type()) == 0) {
                    classes |= 1 << cell.type();
                    found.add(Expr.literal(cell.toObject()));
                }
            }
        }
        return found;
    }

    /** The table of which an expression is a column, if it is one. */
    @Nullable
    Table tableOf(Expr expression) {
        return expression.op() instanceof Op.ColumnRef column ? tables.get(column.source()) : null;
    }

    /**
     * Follows expressions back to where their values arise: parameters, literals, tables' columns and computations.
     *
     * @param throughArithmetic whether to go on to the operands of arithmetic, whose types decide that of its result
     */
    List<Expr> origins(List<Expr> expressions, boolean throughArithmetic) {
        List<Expr> origins = new ArrayList<>();
        Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Set<Long> seenColumns = new HashSet<>();
        ArrayDeque<Expr> open = new ArrayDeque<>(expressions);
        for (Expr next = open.poll(); next != null; next = open.poll()) {
            boolean isNew = next.op() instanceof Op.ColumnRef column
                    ? seenColumns.add((long) column.source() << 32 | column.index())
                    : seen.add(next);
            if (isNew) {
                List<Expr> passed = throughArithmetic && isArithmetic(next.op()) ? next.operands() : passedOn(next);
                open.addAll(passed);
                if (passed.isEmpty()) {
                    origins.add(next);
                }
            }
        }
        return origins;
    }

    private static boolean isArithmetic(Op op) {
        if (op instanceof Op.Binary binary) {
            return switch (binary.operator()) {
                case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER -> true;
                default -> false;
            };
        }
        return op instanceof Op.FunctionCall call
                && call.builtIn()
                && call.name().equals("abs");
    }

    private List<Expr> passedOn(Expr expression) {
        Op op = expression.op();
        List<Expr> operands = expression.operands();
        if (op instanceof Op.ColumnRef column) {
            Query query = queries.get(column.source());
            List<Expr> row = rows.get(column.source());
            return query != null
                    ? column(query, column.index())
                    : row != null ? List.of(row.get(column.index())) : List.of();
        } else if (op instanceof Op.FirstRow first && first.column() != Op.FirstRow.EXISTS) {
            return column(first.subquery().query(), first.column());
        } else if (op instanceof Op.Let) {
            return List.of(operands.get(1));
        } else if (expression.is(Op.Plain.CASE)) {
            List<Expr> results = new ArrayList<>(List.of(operands.get(operands.size() - 1)));
            for (int i = 1; i < operands.size(); i += 2) {
                results.add(operands.get(i));
            }
            return results;
        }
        boolean passes = op instanceof Op.Retype
                || expression.is(Op.Plain.COALESCE)
                || (op instanceof Op.Convert convert && !convert.cast())
                || (op instanceof Op.FunctionCall call && isChoosing(call));
        return passes ? operands : List.of();
    }
}
