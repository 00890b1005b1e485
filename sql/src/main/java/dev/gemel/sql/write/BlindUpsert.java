package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stores an upsert as a {@linkplain RowOperands operand}, without reading the row. That is possible when nothing else
 * depends on whether the row exists, and the update cannot fail.
 */
final class BlindUpsert {
    /** Combines a column with {@code value}, which does not depend on the old row. */
    private record Step(int column, int operation, Formula value) {}

    static final String NOT_BLIND = "the write is not blind";

    private final RowWriter writer;
    private final Upsert.Action action;
    private final List<Step> steps;
    private final RecordWriter defaults = new RecordWriter();
    private final RecordWriter operand = new RecordWriter();
    private final Value field = new Value();

    /** Only for an upsert that has no {@link #obstacle}. */
    BlindUpsert(RowWriter writer, Upsert upsert) {
        this.writer = writer;
        action = Objects.requireNonNull(upsert.action());
        steps = Objects.requireNonNull(steps(action));
        encodeDefaults();
    }

    /** Why the row has to be read, or null. */
    static @Nullable String obstacle(Site site, RowWriter writer, List<Upsert> upserts, boolean sideEffects) {
        Table table = writer.table;
        Upsert.Action action = upserts.get(0).action();
        if (writer.mode == ModeOption.BTREE) {
            return NOT_BLIND;
        } else if (!table.withoutRowid()) {
            return "last_insert_rowid() depends on whether the row exists";
        } else if (!table.indexes().isEmpty()) {
            return "the table has an index";
        } else if (sideEffects) {
            return "a trigger or foreign key needs the old row";
        } else if (site.returning != null) {
            return "RETURNING needs the new row";
        } else if (action == null || action.condition() != null) {
            return "the update count depends on the old row";
        } else if (!table.checks().isEmpty() || table.strict()) {
            return "a CHECK constraint or STRICT type needs the new row";
        }
        for (Column column : table.columns()) {
            if (column.generated() != null) {
                return "a generated column needs the new row";
            }
        }
        if (writer.keyIsAmong(action.assignments().columns())) {
            return "it sets the primary key";
        }
        return steps(action) == null ? "an assignment is not a set, add, min or max" : null;
    }

    private static @Nullable List<Step> steps(Upsert.Action action) {
        Assignments assignments = action.assignments();
        List<Expression> values = assignments.scalars();
        List<Step> steps = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            Step step = step(action, assignments.targets[i], values.get(i));
            if (step == null) {
                return null;
            }
            steps.add(step);
        }
        return assignments.columns().cardinality() == steps.size() ? steps : null;
    }

    private static @Nullable Step step(Upsert.Action action, int column, Expression value) {
        Formula whole = independent(action, value);
        if (whole != null) {
            return new Step(column, RowOperands.SET, whole);
        }
        List<Expression> operands = value.children();
        for (int own = 0; operands.size() == 2 && own < 2; own++) {
            int operation = operation(action, value, own == 0);
            Formula other = operation < 0 ? null : independent(action, operands.get(1 - own));
            if (other != null
                    && isOld(action, operands.get(own), column)
                    && (value instanceof Expression.Binary || comparesAsBinary(action, column, other))) {
                return new Step(column, operation, other);
            }
        }
        return null;
    }

    private static int operation(Upsert.Action action, Expression value, boolean columnFirst) {
        if (value instanceof Expression.Binary binary) {
            return binary.operator() == Operator.ADD
                    ? RowOperands.ADD
                    : binary.operator() == Operator.SUBTRACT && columnFirst ? RowOperands.SUBTRACT : -1;
        } else if (value instanceof Expression.Call call && action.names().isBuiltIn(call)) {
            // Of two equal values, such as 1 and 1.0, min gives the second and max the first.
            if (Names.same(call.name(), "min")) {
                return columnFirst ? RowOperands.AT_MOST : RowOperands.BELOW;
            } else if (Names.same(call.name(), "max")) {
                return columnFirst ? RowOperands.ABOVE : RowOperands.AT_LEAST;
            }
        }
        return -1;
    }

    private static boolean isOld(Upsert.Action action, Expression operand, int column) {
        return operand instanceof Expression.ColumnName
                && action.names().expression(operand).expr().columnOf(action.change().old.source) == column;
    }

    private static boolean comparesAsBinary(Upsert.Action action, int column, Formula other) {
        return Names.same(action.change().old.subject.columns().get(column).collation(), "BINARY")
                && other.expr().collationOrBinary().isSame(Collation.BINARY);
    }

    /** Compiles an expression if it can be evaluated without the old row, and whether or not that exists. */
    private static @Nullable Formula independent(Upsert.Action action, Expression value) {
        if (Returning.hasSubquery(value)) {
            return null;
        }
        Row old = action.change().old;
        BitSet all = new BitSet();
        all.set(0, old.values.length);
        Formula compiled = action.names().expression(value);
        return compiled.expr().isDeterministic() && !old.isRead(compiled, all) ? compiled : null;
    }

    /** Only a column with a constant default can have been added to a table that has rows. */
    private void encodeDefaults() {
        int needed = 0;
        for (int i = 0; i < writer.table.columns().size(); i++) {
            Formula initial = writer.row.defaultOf(i);
            Value value = initial.expr().isConstant() ? valueOf(initial) : null;
            defaults.add(
                    value == null
                            ? field.setNull()
                            : writer.table.columns().get(i).affinity().apply(value, field));
            needed = value == null || value.isNull() ? needed : defaults.length();
        }
        defaults.truncate(needed);
    }

    /** Null if it fails: the path that reads will raise the error if the value is ever needed. */
    private static @Nullable Value valueOf(Formula expression) {
        try {
            return expression.eval();
        } catch (SqlException e) {
            return null;
        }
    }

    /** Writes the encoded row as an operand. Returns false if these values could make the update fail. */
    boolean write() {
        action.excluded().moveTo(writer.row);
        operand.clear();
        operand.add(field.point(Value.BLOB, writer.record.array(), 0, writer.record.length()));
        operand.add(field.point(Value.BLOB, defaults.array(), 0, defaults.length()));
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            Column column = writer.table.columns().get(step.column);
            Value value = valueOf(step.value);
            if (value == null || (column.notNull() && mayGiveNull(step, value))) {
                return false;
            }
            operand.add(RowOperands.instruction(step.column, column.affinity(), step.operation));
            operand.add(value);
        }
        writer.tree.upsert(
                writer.key.array(), 0, writer.key.length(), operand.array(), 0, operand.length(), writer.mode.stored());
        return true;
    }

    /** Infinities of opposite signs add up to NULL. */
    private static boolean mayGiveNull(Step step, Value value) {
        boolean arithmetic = step.operation == RowOperands.ADD || step.operation == RowOperands.SUBTRACT;
        return value.isNull() || (arithmetic && Double.isInfinite(value.asDouble()));
    }
}
