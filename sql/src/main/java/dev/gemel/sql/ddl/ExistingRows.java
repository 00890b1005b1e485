package dev.gemel.sql.ddl;

import dev.gemel.sql.Setting;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Check;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Select;
import java.util.List;

/** Checks that the rows of a table fit what ALTER TABLE has added to it. */
final class ExistingRows {
    private final Schemas schemas;
    private final SessionState state;
    private final Table table;

    ExistingRows(Schemas schemas, Table table) {
        this.schemas = schemas;
        this.state = schemas.state();
        this.table = table;
    }

    /** Whether rows that lack the column could not read as its default, which must be worked out for each. */
    static boolean needsFilling(ColumnDefinition definition) {
        for (Constraint constraint : definition.constraints()) {
            if (constraint.rule() instanceof Constraint.Default initial && !isPlainValue(initial.value())) {
                return true;
            }
        }
        return false;
    }

    boolean isEmpty() {
        return !state.tree(table.schema(), table.treeId()).cursor().first();
    }

    /** The last column must be one that the rows can do without, or have been filled in. */
    void checkNewColumn(ColumnDefinition definition) {
        if (isEmpty()) {
            return;
        }
        Column column = table.columns().get(table.columns().size() - 1);
        Expression initial = column.defaultValue();
        boolean isNull = initial == null || (initial instanceof Expression.Literal literal && literal.value() == null);
        if (column.generated() != null && column.stored()) {
            throw SqlException.error("cannot add a STORED column");
        } else if (column.generated() == null && column.notNull() && isNull) {
            throw SqlException.error("Cannot add a NOT NULL column with default value NULL");
        }
        for (Constraint constraint : definition.constraints()) {
            if (constraint.rule() instanceof Constraint.References && !isNull && enforcesForeignKeys()) {
                throw SqlException.error("Cannot add a REFERENCES column with non-NULL default value");
            } else if (constraint.rule() instanceof Constraint.Check check
                    && !state.isOn(Switch.IGNORE_CHECK_CONSTRAINTS)) {
                check(new Check(check.text(), check.condition()));
            }
        }
        if (column.notNull() && column.generated() != null) {
            checkNotNull(column);
        }
        if (table.strict() && !column.declaredType().equals("ANY")) {
            checkType(column);
        }
    }

    private static boolean isPlainValue(Expression value) {
        if (value instanceof Expression.Unary unary) {
            return (unary.operator() == Expression.Prefix.MINUS || unary.operator() == Expression.Prefix.PLUS)
                    && isPlainValue(unary.operand());
        }
        return value instanceof Expression.Cast cast
                ? isPlainValue(cast.operand())
                : value instanceof Expression.Literal || value instanceof Expression.ColumnName;
    }

    void check(Check check) {
        if (anyRow(new Expression.Unary(Expression.Prefix.NOT, check.expression()))) {
            throw new SqlException(SqlException.Kind.CHECK, "CHECK constraint failed: " + check.label());
        }
    }

    void checkNotNull(Column column) {
        if (anyRow(new Expression.Binary(
                Operator.IS, Expression.ColumnName.of(column.name()), new Expression.Literal(null)))) {
            throw new SqlException(
                    SqlException.Kind.NOT_NULL, "NOT NULL constraint failed: " + table.name() + "." + column.name());
        }
    }

    void check(ForeignKey key) {
        if (enforcesForeignKeys() && state.dataOf(schemas.catalog(), table).violates(key)) {
            throw new SqlException(SqlException.Kind.FOREIGN_KEY, "FOREIGN KEY constraint failed");
        }
    }

    private void checkType(Column column) {
        String type = column.declaredType().equals("INT") ? "integer" : Names.fold(column.declaredType());
        Expression fits = new Expression.InList(
                Expression.Call.of("typeof", Expression.ColumnName.of(column.name())),
                List.of(new Expression.Literal(type), new Expression.Literal("null")));
        if (anyRow(new Expression.Unary(Expression.Prefix.NOT, fits))) {
            throw new SqlException(SqlException.Kind.CONSTRAINT, "type mismatch on DEFAULT");
        }
    }

    private boolean enforcesForeignKeys() {
        return state.settings().enabled(Setting.FOREIGN_KEYS);
    }

    private boolean anyRow(Expression where) {
        List<Select.Item> one = List.of(new Select.Result(new Expression.Literal(1L), null, "1"));
        return state.runWithin(
                schemas.catalog(),
                Select.of(new Select.Simple(false, one, RowCopy.from(table), where, List.of(), null, List.of())));
    }
}
