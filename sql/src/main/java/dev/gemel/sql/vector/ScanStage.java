package dev.gemel.sql.vector;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.spill.Allowance;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.table.TreePath;
import dev.gemel.sql.table.TreeRow;
import dev.gemel.sql.value.BufferMeter;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.RecordVectors;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** The entries of a range of a table's or a covering index's tree, as batches of that table's rows. */
public final class ScanStage extends Batch implements Stage, Holder {
    /** A value that is stored apart is fetched for the batch if it is no longer than this, and one of few. */
    private static final int MAX_FETCHED_BYTES = 1 << 13;

    private static final int SPARE_BYTES = 8;

    /** A larger batch needs leave from the memory budget, for about what it and the vectors made from it take. */
    private static final int FREE_ENTRIES = 128;

    private static final int FULL_BATCH_BYTES = 384 << 10;

    public final EntryBatch entries = new EntryBatch();

    private final int source;
    private final TreePath path;
    private final TreeRow row;
    private final Scanner scanner;
    private final Execution execution;
    private final Allowance allowance;
    private final RecordVectors records = new RecordVectors();
    private final KeyReader keyReader = new KeyReader();
    private final Value scratch = new Value();
    private boolean wantsKeys;
    private int nextSize;
    private boolean blocked;
    private long delivered;
    private long pauseAt;
    private long entriesRead;

    /** {@code row} decodes what the loops do not, and is left on any entry. */
    public ScanStage(int source, TreePath path, TreeRow row, Scanner scanner, Execution execution, boolean wantsKeys) {
        this.source = source;
        this.path = path;
        this.row = row;
        this.scanner = scanner;
        this.execution = execution;
        this.allowance = new Allowance(execution, this);
        this.wantsKeys = wantsKeys;
        BufferMeter.add(16L * CAPACITY);
    }

    /** Its batches start at {@code firstSize} entries, and double. */
    public void open(KeyRange range, int firstSize) {
        scanner.open(range.low(), range.high(), wantsKeys);
        nextSize = firstSize;
        blocked = false;
        delivered = 0;
        pauseAt = Long.MAX_VALUE;
    }

    /** Has it yield no further batch once it has yielded that many entries of the range, until this is called again. */
    public void pauseAfter(long entryCount) {
        pauseAt = entryCount;
    }

    public boolean isPaused() {
        return delivered >= pauseAt;
    }

    /** Whether it stopped at {@link #entries} whose values are too large for a batch. A cursor must read the rest. */
    public boolean isBlocked() {
        return blocked;
    }

    /** How many entries of the range it has yielded. */
    public long delivered() {
        return delivered;
    }

    public long entriesRead() {
        return entriesRead;
    }

    @Override
    public Batch batch() {
        return this;
    }

    @Override
    public void reset() {}

    @Override
    public void clear() {
        allowance.release();
    }

    /** It must not be opened again. */
    public void close() {
        scanner.close();
    }

    @Override
    @CompiledAlone
    public boolean next() {
        execution.checkCancelled();
        int capacity = entries.bytes.length;
        if (blocked || isPaused()) {
            return false;
        }
        nextSize = nextSize <= FREE_ENTRIES || allowance.covers(FULL_BATCH_BYTES) ? nextSize : FREE_ENTRIES;
        if (!scanner.next(entries, nextSize)) {
            allowance.release();
            return false;
        }
        blocked = entries.hasPartialValues && !fetchPartialValues();
        BufferMeter.add(entries.bytes.length - capacity);
        if (blocked) {
            return false;
        }
        nextSize = Math.min(CAPACITY, 2 * nextSize);
        delivered += entries.count;
        entriesRead += entries.count;
        selectAll(entries.count);
        return true;
    }

    private boolean fetchPartialValues() {
        int partial = 0;
        int missing = 0;
        int end = 0;
        for (int entry = 0; entry < entries.count; entry++) {
            int length = entries.valueLength(entry);
            if (length > entries.valueEnds[entry] - entries.valueStarts[entry]) {
                if (length > MAX_FETCHED_BYTES || ++partial > entries.count / 4) {
                    return false;
                }
                missing += length;
            }
            end = Math.max(end, Math.max(entries.valueEnds[entry], entries.keyEnds[entry]));
        }
        if (entries.bytes.length < end + missing + SPARE_BYTES) {
            entries.bytes = Arrays.copyOf(entries.bytes, end + missing + SPARE_BYTES);
        }
        for (int entry = 0; entry < entries.count; entry++) {
            int length = entries.valueLength(entry);
            if (length > entries.valueEnds[entry] - entries.valueStarts[entry]) {
                entries.readValue(entry, 0, entries.bytes, end, length);
                entries.valueStarts[entry] = end;
                end += length;
                entries.valueEnds[entry] = end;
            }
        }
        return true;
    }

    @Override
    protected void forget() {
        records.reset(entries.bytes, entries.valueStarts, entries.valueEnds);
    }

    @Override
    public boolean has(int other) {
        return other == source;
    }

    @Override
    boolean isStored(int other) {
        return other == source;
    }

    @Override
    protected Column newColumn(int own, int index) {
        boolean ofTable = path.tree().index() == null;
        int field = ofTable ? path.table().layout().fieldOf(index) : -1;
        if (field >= 0) {
            records.want(field);
            return new Field(index, field);
        }
        wantsKeys = true;
        return ofTable && index == path.table().width() - 1 ? new Rowid() : new Other(index);
    }

    /** Any column, decoded a row at a time. */
    private class Other extends Column {
        private final int index;

        Other(int index) {
            this.index = index;
        }

        @Override
        protected void decode() {
            result.start(rows[count - 1] + 1);
            for (int i = 0; i < count; i++) {
                row.take(entries, rows[i]);
                row.load(index, scratch);
                result.set(rows[i], scratch);
            }
        }
    }

    private final class Field extends Other {
        private final int field;

        Field(int index, int field) {
            super(index);
            this.field = field;
        }

        /** A row that is older than the column has its default. */
        @Override
        protected void decode() {
            if (!records.read(field, rows, count, result)) {
                super.decode();
            }
        }
    }

    private final class Rowid extends Column {
        @Override
        protected void decode() {
            result.start(rows[count - 1] + 1);
            for (int i = 0; i < count; i++) {
                int entry = rows[i];
                result.numbers[entry] =
                        KeyReader.integerAt(entries.bytes, entries.keyStarts[entry], entries.keyEnds[entry], keyReader);
            }
            result.setTypes(Value.INTEGER, rows, count);
        }
    }
}
