package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's aggregates and bare columns for any number of groups, which are numbered from 0. */
public final class Aggregates {
    private final AggregateCall[] calls;
    private final Registers results;
    private final Carry bare;

    /** The call whose choice of row the bare columns follow, or -1 for each group's first row. */
    private final int chooser;

    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private byte[] @Nullable [] saved = new byte[1][];
    private long savedBytes;

    /** Result {@code i} goes in column {@code i} of {@code results}. */
    public Aggregates(List<AggregateCall> calls, Registers results, Carry bare) {
        this.calls = calls.toArray(new AggregateCall[0]);
        this.results = results;
        this.bare = bare;
        int last = -1;
        for (int i = 0; i < calls.size() && bare.size() > 0; i++) {
            last = calls.get(i).isExtreme() ? i : last;
        }
        this.chooser = last;
    }

    boolean needWholeGroups() {
        for (AggregateCall call : calls) {
            if (call.isOrdered()) {
                return true;
            }
        }
        return false;
    }

    long sizeBytes() {
        long size = savedBytes;
        for (AggregateCall call : calls) {
            size += call.sizeBytes();
        }
        return size;
    }

    void start(int group) {
        if (bare.size() > 0) {
            saved = group < saved.length ? saved : Arrays.copyOf(saved, 2 * group);
            saved[group] = null;
        }
        for (AggregateCall call : calls) {
            call.start(group);
        }
    }

    void step(int group, long serial, boolean first) {
        boolean keep = first;
        for (int i = 0; i < calls.length; i++) {
            keep |= calls[i].step(group, serial) && i == chooser;
        }
        if (keep && bare.size() > 0) {
            record.clear();
            bare.save(record);
            byte[] old = saved[group];
            if (old != null && old.length >= record.length()) {
                System.arraycopy(record.array(), 0, old, 0, record.length());
            } else {
                saved[group] = record.toBytes();
                savedBytes += 24 + record.length();
            }
        }
    }

    /** Puts aside the rows that {@link #show} overwrites, or takes them up again. */
    void swapRows() {
        bare.swap();
    }

    /** Sets the registers to a group's results. */
    void show(int group) {
        byte[] row = bare.size() > 0 ? saved[group] : null;
        if (row == null) {
            bare.setNull();
        } else {
            reader.reset(row, 0, row.length);
            bare.restore(reader);
        }
        results.moveToNulls();
        for (int i = 0; i < calls.length; i++) {
            results.put(i).set(calls[i].finish(group));
        }
    }

    void forgetDistinct() {
        for (AggregateCall call : calls) {
            call.forgetDistinct();
        }
    }

    void clear() {
        for (AggregateCall call : calls) {
            call.clear();
        }
        saved = saved.length > 1 ? new byte[1][] : saved;
        savedBytes = 0;
    }

    void explain(Explanation out, int parent) {
        for (AggregateCall call : calls) {
            for (Expr input : call.inputs()) {
                out.subqueries(input, parent);
            }
        }
    }
}
