package dev.gemel.sql.session;

import dev.gemel.sql.eval.Context;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The rest of an open result, read ahead because a change of schema is about to replace the trees that it comes from. */
final class SavedRows {
    private final Execution execution;
    private final RowBuffer buffer;
    private final RecordReader reader = new RecordReader();
    private final Value[] row;
    private long position;

    /** What ended the reading ahead. It is thrown when the rows before it have been read. */
    private @Nullable RuntimeException failure;

    SavedRows(Context context, int width) {
        execution = new Execution(context, new Value[0]);
        buffer = new RowBuffer(execution);
        row = Value.array(width);
    }

    void fill(Program source, boolean onRow) {
        for (int i = 0; onRow && i < row.length; i++) {
            row[i].copy(source.get(i));
        }
        RecordWriter record = new RecordWriter();
        try {
            while (source.next()) {
                record.clear();
                for (int i = 0; i < row.length; i++) {
                    record.add(source.get(i));
                }
                buffer.add(record);
            }
        } catch (RuntimeException | Error e) {
            failure = LocalSession.failure(e);
        }
    }

    boolean next() {
        if (position < buffer.count()) {
            buffer.read(position++, reader).readAll(row);
            return true;
        } else if (failure != null) {
            throw failure;
        }
        return false;
    }

    Value get(int column) {
        return row[column];
    }

    void close() {
        execution.reset();
    }
}
