package dev.gemel.sql.exec;

import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;

/** A source whose current row is a record. */
abstract class RecordRows implements RowSource {
    final RecordReader reader = new RecordReader();
    final Value[] values;

    RecordRows(int width) {
        values = Value.array(width);
    }

    /** Makes a record the current row, and returns true. */
    final boolean show(RecordReader record) {
        record.readAll(values);
        return true;
    }

    /** Replaces the record with the source's row. */
    final void save(RowSource source, RecordWriter record) {
        record.clear();
        for (int i = 0; i < values.length; i++) {
            record.add(source.column(i));
        }
    }

    @Override
    public final Value column(int index) {
        return values[index];
    }
}
