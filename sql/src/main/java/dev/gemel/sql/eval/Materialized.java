package dev.gemel.sql.eval;

import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.BitSet;

/** A query's rows, kept so that they can be read many times. They are computed only as far as someone reads. */
public final class Materialized extends SharedResult {
    private final Execution execution;
    private final RowSource source;
    private final BitSet used;
    private final RowBuffer rows;
    private final RecordWriter record = new RecordWriter();
    private boolean complete;

    /** Columns that are not {@code used} read as NULL. */
    public Materialized(Execution execution, RowSource source, BitSet used) {
        super(execution);
        this.execution = execution;
        this.source = source;
        this.used = used;
        this.rows = new RowBuffer(execution);
    }

    @Override
    protected void compute() {
        source.open();
    }

    private boolean has(long index) {
        ensure();
        while (index >= rows.count() && !complete) {
            execution.step();
            complete = !source.next();
            if (!complete) {
                record.clear();
                for (int i = 0; i < used.length(); i++) {
                    if (used.get(i)) {
                        record.add(source.column(i));
                    } else {
                        record.addNull();
                    }
                }
                rows.add(record);
            }
        }
        return index < rows.count();
    }

    /** Rows that are yet to be computed may have no end. */
    @Override
    protected boolean isInMemory() {
        return complete && rows.isInMemory();
    }

    @Override
    protected void discard() {
        complete = false;
        rows.clear();
    }

    public RowSource reader() {
        return new RowSource() {
            private final RecordReader reader = new RecordReader();
            private final Registers row = new Registers(used.length());
            private long position;

            @Override
            public void open() {
                position = 0;
            }

            @Override
            public boolean next() {
                boolean found = has(position);
                if (found) {
                    row.moveTo(rows.read(position++, reader));
                }
                return found;
            }

            @Override
            public Value column(int index) {
                return row.widen(index + 1).get(index);
            }
        };
    }
}
