package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;

/** A table's row of {@code sqlite_sequence}. A statement reads it once, and writes it at its end. */
final class Sequence {
    private final Table table;
    private final Transaction transaction;
    private final Value name = new Value();
    private final RowWriter writer;
    private final Rowids rowids;
    private final Value field = new Value();
    private boolean loaded;
    private boolean exists;
    private long rowid;
    private long saved;
    private long value;

    Sequence(WriteRun execution, Table table) {
        this.table = table;
        transaction = execution.context.store(table.schema()).transaction();
        name.setText(table.name());
        Table all = execution.catalog.schema(table.schema()).table(Schema.SEQUENCE);
        if (all == null || all.columns().size() != 2) {
            throw new SqlException(
                    SqlException.Kind.CORRUPT, "database disk image is malformed: " + Schema.SEQUENCE + " is missing");
        }
        writer = new RowWriter(execution, all, ModeOption.BTREE);
        rowids = new Rowids(execution, writer);
    }

    boolean isOf(Table other) {
        return table.treeId() == other.treeId() && table.schema().equals(other.schema());
    }

    void forget() {
        loaded = false;
    }

    void load() {
        if (loaded) {
            return;
        }
        // Concurrent inserts all raise the row, which they do without depending on it. Its creation is a conflict, and
        // so is any other change, through WriteContext.sequencesEdited.
        exists = (transaction.isConcurrent() && find(writer.tree.peekingCursor())) || find(writer.cursor());
        saved = exists ? writer.row.values[1].asLong() : 0;
        value = saved;
        loaded = true;
    }

    private boolean find(Cursor cursor) {
        Value[] fields = writer.row.values;
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            writer.row.read(cursor, writer.layout);
            if (fields[0].compare(name, Collation.BINARY) == 0) {
                rowid = fields[2].integer();
                return true;
            }
        }
        return false;
    }

    /** The largest rowid that the table has had. */
    long value() {
        return value;
    }

    void raiseTo(long used) {
        value = Math.max(value, used);
    }

    void save() {
        if (!loaded || (exists && value == saved)) {
            return;
        }
        writer.row.set(0, name);
        writer.row.set(1, field.setLong(value));
        writer.row.setRowid(rowid);
        rowids.assign(!exists);
        writer.encode();
        if (exists && transaction.isConcurrent()) {
            raiseBlindly();
        } else {
            writer.insert();
        }
    }

    private void raiseBlindly() {
        RecordWriter operand = new RecordWriter();
        operand.add(field.point(Value.BLOB, writer.record.array(), 0, writer.record.length()));
        operand.add(field.point(Value.BLOB, writer.record.array(), 0, 0));
        operand.add(RowOperands.instruction(1, Affinity.BLOB, RowOperands.ABOVE));
        operand.add(value);
        writer.tree.upsert(
                writer.key.array(), 0, writer.key.length(), operand.array(), 0, operand.length(), writer.mode.stored());
    }
}
