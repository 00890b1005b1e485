package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row in registers: each column, and then the rowid. Values share their bytes with where they came from. Generated
 * columns are computed when they are first read, which puts them in the order of their dependencies.
 */
final class Row implements Registers.Loader {
    final Subject subject;
    final int source;
    final Registers registers;
    /** Generated columns are here only once they have been read, or after {@link #settle}. */
    final Value[] values;

    private final WriteRun execution;
    private final int rowid;
    private final int alias;
    private final Affinity[] affinities;
    private final @Nullable Formula[] generated;
    private final @Nullable Formula[] defaults;
    private final Entry entry = new Entry();
    private final Registers.Loader derivation = new Derivation();
    private boolean anyGenerated;
    /** Whether the stored generated columns have been read from the table. */
    private boolean stored;

    private final class Derivation implements Registers.Loader {
        @Override
        public void load(int column, Value into) {
            Formula formula = generated[column];
            if (formula != null && !(stored && subject.columns().get(column).stored())) {
                set(column, formula.eval());
            }
        }
    }

    Row(WriteRun execution, Subject subject) {
        this.execution = execution;
        this.subject = subject;
        rowid = subject.rowid();
        alias = subject.rowidAlias();
        source = execution.ids.next();
        registers = new Registers(rowid + 1);
        values = new Value[rowid + 1];
        affinities = new Affinity[rowid + 1];
        generated = new Formula[rowid + 1];
        defaults = new Formula[rowid + 1];
        for (int i = 0; i <= rowid; i++) {
            values[i] = registers.put(i);
            affinities[i] = i == rowid
                    ? Affinity.INTEGER
                    : subject.table() == null
                            ? Affinity.NONE
                            : subject.columns().get(i).affinity();
        }
        for (int i = 0; i < rowid; i++) {
            Expression formula = subject.columns().get(i).generated();
            if (formula != null) {
                generated[i] = execution.definition(this).stored(formula, "a generated column");
                anyGenerated = true;
            }
        }
        registers.moveTo(derivation);
    }

    Value get(int column) {
        return anyGenerated ? registers.get(column) : values[column];
    }

    /** Sets other registers, such as a trigger's NEW, to this row. */
    void lend(Value[] into) {
        for (int i = 0; i <= rowid; i++) {
            into[i].set(get(i));
        }
    }

    /** Supplies this row to other registers, as they ask. */
    @Override
    public void load(int column, Value into) {
        into.set(get(column));
    }

    /** Sets a column, with its affinity. The INTEGER PRIMARY KEY is set as the rowid. */
    @CompiledAlone
    void set(int column, Value value) {
        Value register = values[column];
        register.set(affinities[column].apply(value, register)).markJson(false);
        if (column == rowid && alias >= 0) {
            values[alias].set(register);
        }
    }

    void setRowid(long value) {
        values[rowid].setLong(value);
        if (alias >= 0) {
            values[alias].setLong(value);
        }
    }

    void requireIntegerRowid() {
        if (values[rowid].type() != Value.INTEGER) {
            throw new SqlException(SqlException.Kind.MISMATCH, "datatype mismatch");
        }
    }

    /** Takes the columns of another row of the same subject, but for those in {@code except}. */
    void setAll(Row other, BitSet except) {
        for (int i = 0; i <= rowid; i++) {
            if (!except.get(i)) {
                values[i].set(other.values[i]);
            }
        }
    }

    /** Computes the generated columns, once the others are set. */
    void settle() {
        if (anyGenerated) {
            stored = false;
            registers.moveTo(derivation);
            for (int i = 0; i < rowid; i++) {
                registers.get(i);
            }
        }
    }

    /** Becomes a copy of the row that the cursor is on. */
    void read(Cursor at, RowLayout layout) {
        entry.take(at, true, true);
        for (int i = 0; i < rowid; i++) {
            if (!layout.read(entry, i, values[i]) && generated[i] == null) {
                set(i, defaultOf(i).eval());
            }
        }
        if (subject.hasRowid()) {
            layout.read(entry, rowid, values[rowid]);
        }
        stored = true;
        registers.moveTo(derivation);
    }

    /** The column's DEFAULT, or NULL. */
    Formula defaultOf(int column) {
        Formula initial = defaults[column];
        if (initial == null) {
            Expression written =
                    column == rowid ? null : subject.columns().get(column).defaultValue();
            initial = written == null
                    ? Formula.NULL
                    : Binding.of(execution, execution.run).expression(written);
            defaults[column] = initial;
        }
        return initial;
    }

    /** Whether an expression reads one of these columns of this row. */
    boolean isRead(Formula formula, BitSet columns) {
        return Exprs.columnsRead(List.of(formula.expr()), source).intersects(columns);
    }

    /** Returns these columns and the generated ones that depend on them. */
    BitSet withDependents(BitSet columns) {
        BitSet all = (BitSet) columns.clone();
        for (int known = -1; anyGenerated && known != all.cardinality(); ) {
            known = all.cardinality();
            for (int i = 0; i < rowid; i++) {
                Formula formula = generated[i];
                if (formula != null && isRead(formula, all)) {
                    all.set(i);
                }
            }
        }
        return all;
    }
}
