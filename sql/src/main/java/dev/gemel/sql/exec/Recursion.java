package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A recursive common table expression. Each row taken from the queue is a result, and is then the one row that the
 * recursive terms see as they add to the queue.
 */
public final class Recursion extends RecordRows {
    private record Queued(byte[] key, byte[] record) {}

    private final Run run;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();
    private final Queues queues;
    private List<RowSource> terms = List.of();
    private Collation @Nullable [] distinctBy;
    private RowOrder order = RowOrder.NONE;
    private boolean started;
    private long serial;

    /** Without ORDER BY the queue is two buffers, one being read while the other fills. */
    private final class Queues extends Held {
        final KeySet seen = new KeySet(Recursion.this.run.context());
        final PriorityQueue<Queued> ordered = new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(a.key, b.key));
        RowBuffer reading = new RowBuffer(Recursion.this.run.context());
        RowBuffer filling = new RowBuffer(Recursion.this.run.context());
        long position;

        Queues() {
            super(Recursion.this.run);
        }

        void begin() {
            hold();
            clear();
        }

        @Override
        protected void clear() {
            seen.clear();
            ordered.clear();
            reading.clear();
            filling.clear();
            position = 0;
        }
    }

    public Recursion(Run run, int width) {
        super(width);
        this.run = run;
        this.queues = new Queues();
    }

    /** The first term is the start. {@code collations} is null for UNION ALL. */
    public void define(List<RowSource> allTerms, @Nullable List<Collation> collations, RowOrder queueOrder) {
        terms = allTerms;
        distinctBy = collations == null ? null : collations.toArray(new Collation[0]);
        order = queueOrder;
    }

    /** The table that a recursive term reads: the current row alone. */
    public RowSource currentRow() {
        return new RowSource() {
            private boolean shown;

            @Override
            public void open() {
                shown = false;
            }

            @Override
            public boolean next() {
                boolean first = !shown;
                shown = true;
                return first;
            }

            @Override
            public Value column(int index) {
                return values[index];
            }

            @Override
            public void explain(Explanation out, int parent) {}
        };
    }

    @Override
    public void open() {
        queues.begin();
        started = false;
    }

    @Override
    public boolean next() {
        for (int i = started ? 1 : 0; i < (started ? terms.size() : 1); i++) {
            RowSource term = terms.get(i);
            term.open();
            while (term.next()) {
                if (distinctBy == null || queues.seen.add(Distinct.keyOf(term, distinctBy, key))) {
                    enqueue(term);
                }
            }
        }
        started = true;
        run.step();
        return order.isEmpty() ? takeOldest() : takeLeast();
    }

    private void enqueue(RowSource row) {
        save(row, record);
        if (order.isEmpty()) {
            queues.filling.add(record);
            return;
        }
        key.clear();
        for (int i = 0; i < order.terms().length; i++) {
            order.write(i, row, key);
        }
        key.add(serial++);
        queues.ordered.add(new Queued(key.toBytes(), record.toBytes()));
    }

    private boolean takeOldest() {
        if (queues.position == queues.reading.count()) {
            RowBuffer emptied = queues.reading;
            emptied.clear();
            queues.reading = queues.filling;
            queues.filling = emptied;
            queues.position = 0;
        }
        return queues.position < queues.reading.count() && show(queues.reading.read(queues.position++, reader));
    }

    private boolean takeLeast() {
        Queued least = queues.ordered.poll();
        if (least == null) {
            return false;
        }
        reader.reset(least.record, 0, least.record.length);
        return show(reader);
    }

    @Override
    public void explain(Explanation out, int parent) {
        for (int i = 0; i < terms.size(); i++) {
            terms.get(i).explain(out, out.add(parent, i == 0 ? "SETUP" : "RECURSIVE STEP"));
        }
    }
}
