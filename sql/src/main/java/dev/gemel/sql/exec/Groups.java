package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Arena;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.vector.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A query's aggregates and carried values for any number of groups, which are numbered from 0. */
final class Groups {
    /** Fewer groups stay in the processor's cache. */
    private static final int CACHED_GROUPS = 1 << 14;

    static final int PREFETCHED_GROUPS = 128;

    private final Accumulator[] calls;
    private final int[] carried;

    /** The call whose choice of row the carried values follow, or -1 for each group's first row. */
    private final int chooser;

    private final boolean byRow;
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();

    /** By group, its record of carried values, or -1 before its first row. */
    private int[] recordOf = new int[1];

    private Arena records = new Arena();
    private int count;
    private long checkedBytes;
    private int[] coming = {};

    /** Keeps the compiler from dropping the loads of {@link #prefetch}. */
    int prefetched;

    Groups(Node.Aggregate node, boolean several, Execution execution) {
        calls = new Accumulator[node.calls().size()];
        carried = node.carried();
        int choosing = -1;
        for (int i = 0; i < calls.length; i++) {
            calls[i] = new Accumulator(node.calls().get(i), several, execution);
            choosing = calls[i].call.choosesRow() ? i : choosing;
        }
        chooser = choosing;
        byRow = chooser >= 0 || needWholeGroups();
    }

    boolean needWholeGroups() {
        boolean any = false;
        for (Accumulator call : calls) {
            any |= call.isOrdered();
        }
        return any;
    }

    boolean areMergeable() {
        boolean all = true;
        for (Accumulator call : calls) {
            // Only the first of several filtered rows would choose, and a part does not know which came first.
            all &= call.isMergeable() && !(call.call.choosesRow() && call.call.filter() >= 0);
        }
        return all;
    }

    boolean areInMemory() {
        boolean all = true;
        for (Accumulator call : calls) {
            all &= call.isInMemory();
        }
        return all;
    }

    /** Whether batches must be added a row at a time. */
    boolean takeRows() {
        return byRow;
    }

    /** Whether the carried values have grown by enough to be worth a look at the whole size, since the last time that they had. */
    boolean grewMuch() {
        boolean grew = records.sizeBytes() > checkedBytes + (1 << 16);
        checkedBytes = grew ? records.sizeBytes() : checkedBytes;
        return grew;
    }

    long sizeBytes() {
        long size = records.sizeBytes() + 8L * recordOf.length;
        for (Accumulator call : calls) {
            size += call.function.sizeBytes();
        }
        return size;
    }

    /** Makes a group empty. It is either the next one, or one that is being used again. */
    void start(int group) {
        recordOf = group < recordOf.length ? recordOf : Arrays.copyOf(recordOf, 2 * group);
        recordOf[group] = -1;
        count = Math.max(count, group + 1);
        for (Accumulator call : calls) {
            call.function.start(group);
        }
    }

    /** Starts a group whose rows all come now, after those of all others. */
    void startAlone(int group) {
        for (Accumulator call : calls) {
            call.forgetRows();
        }
        if (group == 0) {
            records.clear();
        }
        start(group);
    }

    /** Whether a group has yet to be given its carried values. */
    boolean lacksRow(int group) {
        return carried.length > 0 && recordOf[group] < 0;
    }

    void step(int group, Value[] row) {
        boolean keep = recordOf[group] < 0;
        for (int i = 0; i < calls.length; i++) {
            keep |= calls[i].step(group, row) && i == chooser;
        }
        if (keep && carried.length > 0) {
            carry(group, row);
        }
    }

    void carry(int group, Value[] row) {
        record.clear();
        for (int column : carried) {
            record.addKeepingJson(row[column]);
        }
        keep(group, record.array(), 0, record.length());
    }

    private void keep(int group, byte[] bytes, int offset, int length) {
        recordOf[group] = records.add(bytes, offset, length);
        if (records.count() > 2 * count + 16) {
            dropReplacedRecords();
        }
    }

    private void dropReplacedRecords() {
        Arena live = new Arena();
        for (int group = 0; group < count; group++) {
            int old = recordOf[group];
            recordOf[group] = old < 0 ? old : live.add(records.array(), records.start(old), records.length(old));
        }
        records = live;
    }

    /** Adds rows of a batch, whose groups have their carried values. With null all are of group 0. */
    void step(int @Nullable [] groups, Vector[] columns, int[] rows, int size) {
        if (groups != null && count > CACHED_GROUPS) {
            coming = coming.length >= size ? coming : new int[Batch.CAPACITY];
            for (int i = 0; i < size; i++) {
                coming[i] = groups[rows[i]];
            }
        }
        for (Accumulator call : calls) {
            if (groups != null && count > CACHED_GROUPS) {
                call.function.prefetch(coming, size);
            }
            call.step(groups, columns, rows, size);
        }
    }

    /** Gets ready for work on {@link #PREFETCHED_GROUPS} groups of the list, from that place on. */
    @CompiledAlone
    void prefetch(int[] groups, int from) {
        if (count <= CACHED_GROUPS) {
            return;
        }
        int size = Math.min(PREFETCHED_GROUPS, groups.length - from);
        coming = coming.length >= size ? coming : new int[Batch.CAPACITY];
        System.arraycopy(groups, from, coming, 0, size);
        for (Accumulator call : calls) {
            call.function.prefetch(coming, size);
        }
        for (int i = 0; i < size; i++) {
            coming[i] = Math.max(0, recordOf[coming[i]]);
        }
        int sum = 0;
        for (int i = 0; i < size && records.count() > 0; i++) {
            sum += records.array()[records.start(coming[i])];
        }
        prefetched = sum;
    }

    /** Adds all groups of a later part, whose group {@code i} is {@code groups[i]} here. See {@link Sink#absorb}. */
    boolean merge(Groups later, int[] groups) {
        for (int from = 0; from < groups.length; from++) {
            if (from % PREFETCHED_GROUPS == 0) {
                prefetch(groups, from);
            }
            int group = groups[from];
            int theirs = later.recordOf[from];
            boolean takes = recordOf[group] < 0;
            for (int i = 0; i < calls.length; i++) {
                Aggregate function = calls[i].function;
                if (!calls[i].isDistinct() && !function.merge(group, later.calls[i].function, from)) {
                    return false;
                }
                takes |= i == chooser && function.tookRow();
            }
            if (takes && theirs >= 0) {
                keep(group, later.records.array(), later.records.start(theirs), later.records.length(theirs));
            }
        }
        for (int i = 0; i < calls.length; i++) {
            if (calls[i].isDistinct()) {
                calls[i].mergeDistinct(later.calls[i], groups);
            }
        }
        return true;
    }

    /** Sets the registers to a group's results and carried values. */
    void show(int group, Registers results, Registers values) {
        if (recordOf[group] < 0) {
            values.moveToNulls();
        } else {
            values.moveTo(records.read(recordOf[group], reader));
        }
        results.moveToNulls();
        for (Accumulator call : calls) {
            results.put(call.call.column()).set(call.result(group));
        }
    }

    void clear() {
        for (Accumulator call : calls) {
            call.forgetRows();
            call.function.clear();
        }
        recordOf = recordOf.length > 1 ? new int[1] : recordOf;
        records.clear();
        count = 0;
        checkedBytes = 0;
    }
}
