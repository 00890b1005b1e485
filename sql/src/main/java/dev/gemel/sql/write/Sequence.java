package dev.gemel.sql.write;

import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;

/** A table's row of {@code sqlite_sequence}. A statement reads it once, and writes it at its end. */
final class Sequence {
    private final Table table;
    private final Value name = new Value();
    private final RowWriter writer;
    private final Rowids rowids;
    private final Value field = new Value();
    private boolean loaded;
    private boolean exists;
    private long rowid;
    private long saved;
    private long value;

    Sequence(Execution execution, Table table) {
        this.table = table;
        name.setText(table.name());
        Table all = execution.catalog.schema(table.temp()).table(Schema.SEQUENCE);
        if (all == null || all.columns().size() != 2) {
            throw new SqlException(
                    SqlException.Kind.CORRUPT, "database disk image is malformed: " + Schema.SEQUENCE + " is missing");
        }
        writer = new RowWriter(execution, all, WriteMode.BTREE);
        rowids = new Rowids(execution, writer);
    }

    boolean isOf(Table other) {
        return table.treeId() == other.treeId() && table.temp() == other.temp();
    }

    void forget() {
        loaded = false;
    }

    void load() {
        if (loaded) {
            return;
        }
        Value[] fields = writer.row.values;
        exists = writer.cursor().first();
        for (; exists; exists = writer.cursor().next()) {
            writer.loadCurrent();
            if (fields[0].compare(name, Collation.BINARY) == 0) {
                rowid = fields[2].integer();
                break;
            }
        }
        saved = exists ? fields[1].asLong() : 0;
        value = saved;
        loaded = true;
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
        writer.insert();
    }
}
