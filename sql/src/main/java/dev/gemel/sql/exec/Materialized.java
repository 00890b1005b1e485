package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.RecordWriter;
import java.util.BitSet;

/** A subquery's rows, kept so that they can be read many times. They are computed only as far as someone reads. */
public final class Materialized extends Held {
    private final RowSource source;
    private final int width;
    private final BitSet used;
    private final RowBuffer rows;
    private final RecordWriter record = new RecordWriter();
    private boolean started;
    private boolean complete;

    /** Columns that are not {@code used} read as NULL. */
    public Materialized(Run run, RowSource source, int width, BitSet used) {
        super(run);
        this.source = source;
        this.width = width;
        this.used = used;
        this.rows = new RowBuffer(run.context());
    }

    private boolean has(long index) {
        if (!started) {
            hold();
            source.open();
            started = true;
        }
        while (index >= rows.count() && !complete) {
            complete = !source.next();
            if (!complete) {
                record.clear();
                for (int i = 0; i < width; i++) {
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

    /** Also called when the rows depend on a row of an outer query, and that has moved. */
    @Override
    public void clear() {
        started = false;
        complete = false;
        rows.clear();
    }

    public RowSource reader() {
        return new RecordRows(width) {
            private long position;

            @Override
            public void open() {
                position = 0;
            }

            @Override
            public boolean next() {
                return has(position) && show(rows.read(position++, reader));
            }

            @Override
            public void explain(Explanation out, int parent) {
                if (out.isFirstMention(Materialized.this)) {
                    source.explain(out, out.add(parent, "MATERIALIZE"));
                }
            }
        };
    }
}
