package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Check;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.syntax.Expression;
import java.util.BitSet;

/** Refuses what the expressions of a table or index may not contain. */
final class ExpressionRules {
    private enum Place {
        CHECK("CHECK constraints"),
        GENERATED("generated columns"),
        INDEX("index expressions"),
        PARTIAL("partial index WHERE clauses");

        final String description;

        Place(String description) {
            this.description = description;
        }
    }

    private final Functions functions;
    private final Table table;

    ExpressionRules(Functions functions, Table table) {
        this.functions = functions;
        this.table = table;
    }

    void checkTable() {
        boolean anyGenerated = false;
        for (Column column : table.columns()) {
            checkCollation(column.collation());
            if (column.defaultValue() != null && !isConstant(column.defaultValue())) {
                throw SqlException.error("default value of column [" + column.name() + "] is not constant");
            }
            if (column.generated() != null) {
                check(column.generated(), Place.GENERATED);
                anyGenerated = true;
            }
        }
        for (Check check : table.checks()) {
            check(check.expression(), Place.CHECK);
        }
        for (Index index : table.allIndexes()) {
            checkIndex(index);
        }
        if (anyGenerated) {
            checkForLoops();
        }
    }

    void checkIndex(Index index) {
        for (IndexColumn term : index.columns()) {
            checkCollation(term.collation());
            if (term.expression() != null) {
                check(term.expression(), Place.INDEX);
            }
        }
        if (index.where() != null) {
            check(index.where(), Place.PARTIAL);
        }
    }

    private void checkCollation(String name) {
        if (functions.collation(name) == null) {
            throw SqlException.error("no such collation sequence: " + name);
        }
    }

    private void check(Expression expression, Place place) {
        if (expression instanceof Expression.Parameter) {
            throw prohibited("parameters", place);
        } else if (expression.query() != null) {
            throw prohibited("subqueries", place);
        } else if (expression instanceof Expression.ColumnName name) {
            checkColumn(name, place);
        } else if (expression instanceof Expression.Call call) {
            checkCall(call, place);
        } else if (expression instanceof Expression.Raise && place != Place.CHECK) {
            throw SqlException.error("RAISE() may only be used within a trigger-program");
        }
        for (Expression child : expression.children()) {
            check(child, place);
        }
    }

    private void checkColumn(Expression.ColumnName name, Place place) {
        boolean ofRow = place == Place.CHECK || place == Place.PARTIAL;
        String column = name.column().text();
        boolean known = table.columnIndex(column) >= 0 || (ofRow && !table.withoutRowid() && Names.isRowid(column));
        if (name.table() == null
                ? !known && !isLiteral(name)
                : !known || !Names.same(name.table().text(), table.name())) {
            throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + name);
        }
        if (name.table() != null && !ofRow) {
            throw prohibited("the \".\" operator", place);
        }
    }

    private void checkCall(Expression.Call call, Place place) {
        if (call.over() != null) {
            throw SqlException.error("misuse of window function " + call.name() + "()");
        }
        if (!(functions.resolve(call.name(), call.arguments().size()) instanceof SqlFunction.OfScalar scalar)) {
            throw SqlException.error("misuse of aggregate function " + call.name() + "()");
        }
        if (place != Place.CHECK
                && (!scalar.deterministic() || Names.fold(call.name()).startsWith("current_"))) {
            throw prohibited("non-deterministic functions", place);
        }
    }

    /** Whether a name that is not a column's stands for a value. */
    private static boolean isLiteral(Expression.ColumnName name) {
        return name.column().quote() == '"' || isTruthValue(name);
    }

    static boolean isTruthValue(Expression.ColumnName name) {
        String word = name.column().text();
        return name.table() == null
                && name.column().quote() == 0
                && (Names.same(word, "true") || Names.same(word, "false"));
    }

    private static boolean isConstant(Expression expression) {
        boolean constant = expression.query() == null
                && !(expression instanceof Expression.Parameter || expression instanceof Expression.Raise)
                && !(expression instanceof Expression.ColumnName name && !isTruthValue(name))
                && !(expression instanceof Expression.Call call && call.over() != null);
        for (Expression child : expression.children()) {
            constant = constant && isConstant(child);
        }
        return constant;
    }

    /** Settles generated columns whose inputs are settled, until none is left or none can be. */
    private void checkForLoops() {
        BitSet open = new BitSet();
        BitSet[] inputs = new BitSet[table.columns().size()];
        for (int i = 0; i < inputs.length; i++) {
            Expression generated = table.columns().get(i).generated();
            inputs[i] = new BitSet();
            if (generated != null) {
                open.set(i);
                addInputs(generated, inputs[i]);
            }
        }
        while (!open.isEmpty()) {
            int before = open.cardinality();
            for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
                open.set(i, inputs[i].intersects(open));
            }
            if (open.cardinality() == before) {
                throw SqlException.error("generated column loop on \""
                        + table.columns().get(open.length() - 1).name() + "\"");
            }
        }
    }

    private void addInputs(Expression expression, BitSet inputs) {
        if (expression instanceof Expression.ColumnName name
                && table.columnIndex(name.column().text()) >= 0) {
            inputs.set(table.columnIndex(name.column().text()));
        }
        for (Expression child : expression.children()) {
            addInputs(child, inputs);
        }
    }

    private static SqlException prohibited(String what, Place place) {
        return SqlException.error(what + " prohibited in " + place.description);
    }
}
