package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.text.TextFunctions;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A virtual table in a FROM clause. It gives the expression of each column, and after the last that of the rowid. */
final class VirtualRelation extends RelationBuilder implements IntFunction<Expr> {
    private final Table table;
    private final VirtualTable definition;
    private final int rowid;
    private final List<VirtualTable.Call> calls = new ArrayList<>();

    /** The arguments of the calls, by column. */
    private final Map<Integer, Expr> definitions = new HashMap<>();

    VirtualRelation(int source, String alias, Table table) {
        super(source, alias, null);
        this.table = table;
        this.definition = VirtualTable.of(table);
        this.rowid = table.columns().size();
    }

    @Override
    public Expr apply(int column) {
        return column == rowid
                ? Expr.column(source, column, Affinity.INTEGER, null)
                : Expr.column(source, column, Affinity.BLOB, Collation.BINARY);
    }

    boolean isHidden(Expr value) {
        return value.columnOf(source) >= table.visibleColumns() && value.columnOf(source) < rowid;
    }

    /** Returns a condition of WHERE or ON with MATCH in place of each equality on a hidden column. */
    Expr withMatches(Expr condition) {
        if (condition.is(Op.Plain.AND) || condition.is(Op.Plain.OR)) {
            return condition.mapOperands(this::withMatches);
        }
        boolean equality = condition.op() instanceof Op.Compare compare && compare.operator() == Operator.EQUAL;
        for (int side = 0; equality && side < 2; side++) {
            if (isHidden(condition.operand(side))) {
                SqlFunction.OfScalar match = (SqlFunction.OfScalar) Objects.requireNonNull(TextFunctions.find("match"));
                return Expr.of(
                        new Op.FunctionCall("match", match, true, Collation.BINARY, null, true),
                        condition.operand(1 - side),
                        condition.operand(side));
            }
        }
        return condition;
    }

    /** Returns the result of one of the table's functions, or null if it has none that takes these arguments. */
    @Nullable
    Expr call(String name, List<Expr> all) {
        List<Expr> values = all.subList(1, all.size());
        if (all.get(0).columnOf(source) != table.visibleColumns() || !definition.hasFunction(name, values.size())) {
            return null;
        }
        boolean constant = true;
        for (Expr value : values) {
            if (value.hasSubquery() || (value.sourceCount() > 0 && !value.readsOnly(source))) {
                throw SqlException.unsupported(
                        "a subquery, or another table's column, as an argument of " + name + "()");
            }
            constant &= value.isConstant();
        }
        int column = rowid + 1 + calls.size() + definitions.size();
        calls.add(new VirtualTable.Call(name, column, values.size(), constant));
        for (int i = 0; i < values.size(); i++) {
            definitions.put(column + 1 + i, values.get(i));
        }
        return Expr.column(source, column);
    }

    @Override
    Relation.Content content() {
        return new Relation.TableRef(
                definition.source(table, List.copyOf(calls)),
                Map.copyOf(definitions),
                List.of(),
                List.of(),
                List.copyOf(arguments));
    }
}
