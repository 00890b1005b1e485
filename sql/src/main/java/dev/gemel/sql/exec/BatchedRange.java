package dev.gemel.sql.exec;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.table.TreeScan;
import dev.gemel.sql.vector.Batch;
import dev.gemel.sql.vector.FilterStage;
import dev.gemel.sql.vector.ScanStage;
import dev.gemel.sql.vector.Stage;
import dev.gemel.sql.vector.VectorExprs;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a {@link TableScan}'s range, read and filtered in batches but handed on row by row. If few rows pass, the
 * filtering goes to several threads.
 */
final class BatchedRange {
    /** Threads are worth starting once this many entries have been read, of which at most one in so many passed. */
    private static final long ENTRIES_BEFORE_THREADS = 1 << 15;

    private static final int MIN_ENTRIES_PER_MATCH = 8;

    /** How many of the scan's leading conditions its rows meet. */
    final int checked;

    private final TableScan scan;
    private final Operators operators;
    private final TreeScan cursor;
    private final ScanStage entries;
    private final Stage filtered;
    private KeyRange range;
    private int position;
    private int selected;
    private long passed;
    private int writeEpoch;

    private @Nullable ParallelFilter parallel;
    private long parallelEntries;

    BatchedRange(TableScan scan, Operators operators, KeyRange whole) {
        this.scan = scan;
        this.operators = operators;
        this.cursor = Objects.requireNonNull(scan.ranges);
        this.range = whole;
        List<Expr> filter = scan.node.filter();
        int count = 0;
        while (count < filter.size() && VectorExprs.canEvaluate(filter.subList(0, count + 1))) {
            count++;
        }
        checked = count;
        entries = scan.newStage(whole, true);
        filtered = count == 0 ? entries : new FilterStage(entries, filter.subList(0, count), operators.environment);
    }

    void open(KeyRange rest, int firstSize) {
        range = rest;
        filtered.reset();
        entries.open(rest, firstSize);
        position = 0;
        selected = 0;
        passed = 0;
        parallel = null;
        Execution execution = operators.execution;
        writeEpoch = execution.writeEpoch();
        if (checked > 0 && !execution.isWorker() && execution.context().threads() > 1) {
            entries.pauseAfter(ENTRIES_BEFORE_THREADS);
        }
    }

    /** Shows the next row. After false, the scan's cursor has whatever is left of the range. */
    boolean next() {
        if (writeEpoch != operators.execution.writeEpoch()) {
            // The rows that were read ahead may have changed.
            cursor.enter(cursor.row().entry().keySuccessor(), range.high());
            return false;
        }
        if (position == selected && !refill()) {
            return false;
        }
        if (parallel != null) {
            parallel.show(position++, cursor.row());
        } else {
            cursor.row().take(entries.entries, entries.rows[position++]);
        }
        return true;
    }

    private boolean refill() {
        position = 0;
        selected = 0;
        while (selected == 0) {
            if (parallel != null) {
                if (!nextWave(parallel)) {
                    return false;
                }
            } else if (filtered.next()) {
                selected = entries.count;
                passed += selected;
            } else if (!entries.isPaused()) {
                EntryBatch batch = entries.entries;
                if (entries.isBlocked()) {
                    cursor.enter(Arrays.copyOfRange(batch.bytes, batch.keyStarts[0], batch.keyEnds[0]), range.high());
                }
                return false;
            } else {
                considerThreads();
            }
        }
        return true;
    }

    private void considerThreads() {
        entries.pauseAfter(Long.MAX_VALUE);
        if (passed * MIN_ENTRIES_PER_MATCH <= entries.delivered()) {
            cursor.row().take(entries.entries, entries.entries.count - 1);
            KeyRange rest = new KeyRange(cursor.row().entry().keySuccessor(), range.high());
            parallel = new ParallelFilter(scan, operators, checked, rest);
        }
    }

    private boolean nextWave(ParallelFilter waves) {
        KeyRange rest = waves.rest();
        if (rest == null) {
            return false;
        }
        selected = waves.next();
        parallelEntries += waves.takeEntriesRead();
        if (selected < 0) {
            open(rest, Batch.CAPACITY);
            entries.pauseAfter(Long.MAX_VALUE);
        }
        return true;
    }

    long entriesRead() {
        return entries.entriesRead() + parallelEntries;
    }
}
