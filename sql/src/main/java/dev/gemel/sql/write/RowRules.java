package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Check;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The constraints that a row meets or breaks by itself: NOT NULL, the types of a STRICT table, and CHECK. */
final class RowRules {
    private final WriteRun execution;
    private final Table table;
    private final Row row;
    private final @Nullable ConflictAction imposed;
    /** The NOT NULL columns, generated ones last, since REPLACE of another may change them. */
    final int[] required;

    final List<Check> checks = new ArrayList<>();
    private final List<Formula> conditions = new ArrayList<>();
    /** For a STRICT table, each column's type, with NULL for ANY; else empty. */
    private final int[] types;

    /** @param changed the columns that an UPDATE may change, whose constraints alone it checks; null for all */
    RowRules(WriteRun execution, Table table, Row row, @Nullable ConflictAction imposed, @Nullable BitSet changed) {
        this.execution = execution;
        this.table = table;
        this.row = row;
        this.imposed = imposed;
        required = requiredColumns(changed);
        for (Check check : execution.state.ignoreChecks ? List.<Check>of() : table.checks()) {
            Formula condition = execution.definition(row).stored(check.expression(), "a CHECK constraint");
            if (changed == null || row.isRead(condition, changed)) {
                checks.add(check);
                conditions.add(condition);
            }
        }
        types = new int[table.strict() ? table.columns().size() : 0];
        for (int i = 0; i < types.length; i++) {
            types[i] = switch (table.columns().get(i).declaredType()) {
                case "INT", "INTEGER" -> Value.INTEGER;
                case "REAL" -> Value.REAL;
                case "TEXT" -> Value.TEXT;
                case "BLOB" -> Value.BLOB;
                default -> Value.NULL;
            };
        }
    }

    private int[] requiredColumns(@Nullable BitSet changed) {
        int[] found = new int[table.columns().size()];
        int count = 0;
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < found.length; i++) {
                if (table.columns().get(i).notNull()
                        && i != table.rowidAlias()
                        && row.subject.isGenerated(i) == (pass == 1)
                        && (changed == null || changed.get(i))) {
                    found[count++] = i;
                }
            }
        }
        return Arrays.copyOf(found, count);
    }

    /** Returns false if the row is to be skipped, and throws if it is refused. The row must be settled. */
    boolean admit() {
        for (int column : required) {
            if (row.values[column].isNull() && !mendNull(column)) {
                return false;
            }
        }
        checkTypes();
        for (int i = 0; i < conditions.size(); i++) {
            if (fails(i)) {
                if (imposed == ConflictAction.IGNORE) {
                    return false;
                }
                throw execution.violation(
                        actionOf(null),
                        SqlException.Kind.CHECK,
                        "CHECK constraint failed: " + checks.get(i).label());
            }
        }
        return true;
    }

    boolean fails(int check) {
        return conditions.get(check).truth() == Evaluator.FALSE;
    }

    private boolean mendNull(int column) {
        ConflictAction action = actionOf(table.columns().get(column).notNullConflict());
        if (action == ConflictAction.IGNORE) {
            return false;
        }
        if (action == ConflictAction.REPLACE && !row.subject.isGenerated(column)) {
            row.set(column, row.defaultOf(column).eval());
            row.settle();
        }
        if (row.values[column].isNull()) {
            throw execution.violation(
                    action,
                    SqlException.Kind.NOT_NULL,
                    "NOT NULL constraint failed: " + row.subject.columnLabel(column));
        }
        return true;
    }

    private ConflictAction actionOf(@Nullable ConflictAction declared) {
        return imposed != null ? imposed : declared != null ? declared : ConflictAction.ABORT;
    }

    void checkTypes() {
        for (int i = 0; i < types.length; i++) {
            if (hasWrongType(i)) {
                Value value = row.get(i);
                String type =
                        value.type() == Value.INTEGER ? "INT" : value.typeName().toUpperCase(Locale.ROOT);
                throw new SqlException(
                        SqlException.Kind.CONSTRAINT,
                        "cannot store " + type + " value in "
                                + table.columns().get(i).declaredType() + " column " + row.subject.columnLabel(i));
            }
        }
    }

    boolean hasWrongType(int column) {
        return column < types.length
                && types[column] != Value.NULL
                && !row.get(column).isNull()
                && row.get(column).type() != types[column];
    }
}
