package dev.gemel.sql.exec;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.spill.Arena;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.table.TreeRow;
import dev.gemel.sql.vector.Batch;
import dev.gemel.sql.vector.FilterStage;
import dev.gemel.sql.vector.ScanStage;
import dev.gemel.sql.vector.Stage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries of a range that meet a scan's conditions on several threads, in waves that double in size. So a
 * reader that stops early wastes little, and no thread runs while rows are being handed on.
 */
final class ParallelFilter {
    private static final int ENTRIES_PER_MORSEL = 1 << 12;
    private static final int MAX_MORSELS = 1 << 9;
    private static final int FIRST_WAVE = 8;

    /** Matches that take more than this in one part of a wave are better found one batch at a time. */
    private static final int MAX_PART_BYTES = 1 << 21;

    private final TableScan scan;
    private final Operators operators;
    private final List<Expr> conditions;
    private final List<KeyRange> morsels;
    private int done;
    private long entriesRead;

    /** Keys at even indexes, each followed by its value. */
    private Arena matches = new Arena();

    private final class Filtering implements Morsels.Worker<KeyRange, Arena> {
        private final Execution execution;
        private final ScanStage entries;
        private final Stage filtered;

        Filtering(Operators own, KeyRange whole) {
            execution = own.execution;
            entries = new TableScan(scan.node, own).newStage(whole, true);
            filtered = new FilterStage(entries, conditions, own.environment);
            if (execution.isWorker() && !own.environment.isClosed()) {
                throw new StaysOnCaller();
            }
        }

        @Override
        public Execution execution() {
            return execution;
        }

        @Override
        public Arena startPart() {
            return new Arena();
        }

        @Override
        public void process(KeyRange morsel, Arena part) {
            entries.open(morsel, Batch.CAPACITY);
            while (filtered.next()) {
                EntryBatch batch = entries.entries;
                for (int i = 0; i < entries.count; i++) {
                    int entry = entries.rows[i];
                    part.add(batch.bytes, batch.keyStarts[entry], batch.keyEnds[entry] - batch.keyStarts[entry]);
                    part.add(batch.bytes, batch.valueStarts[entry], batch.valueEnds[entry] - batch.valueStarts[entry]);
                }
                if (part.sizeBytes() > MAX_PART_BYTES) {
                    throw new StaysOnCaller();
                }
            }
            if (entries.isBlocked()) {
                throw new StaysOnCaller();
            }
        }
    }

    ParallelFilter(TableScan scan, Operators operators, int conditions, KeyRange range) {
        this.scan = scan;
        this.operators = operators;
        this.conditions = scan.node.filter().subList(0, conditions);
        long entries = scan.tree().estimateCount(range.low(), range.high());
        this.morsels = Morsels.split(scan.tree(), range, (int) Math.min(MAX_MORSELS, entries / ENTRIES_PER_MORSEL));
    }

    /** What no wave has covered yet, or null. */
    @Nullable
    KeyRange rest() {
        return done == morsels.size()
                ? null
                : new KeyRange(
                        morsels.get(done).low(), morsels.get(morsels.size() - 1).high());
    }

    /** Runs the next wave and returns how many entries it found, or -1 if the rest must be read on one thread. */
    int next() {
        List<KeyRange> wave = morsels.subList(done, Math.min(morsels.size(), done + Math.max(FIRST_WAVE, done)));
        KeyRange whole =
                new KeyRange(wave.get(0).low(), wave.get(wave.size() - 1).high());
        List<Filtering> workers = new ArrayList<>();
        matches = new Arena();
        try {
            for (int i = 0;
                    i < Math.min(wave.size(), operators.execution.context().threads());
                    i++) {
                workers.add(new Filtering(i == 0 ? operators : operators.forWorker(), whole));
            }
            for (Arena part : new Morsels<>(wave, workers).run(new Arena())) {
                matches.addAll(part);
            }
        } catch (StaysOnCaller | SqlException e) {
            // An error counts only if the reader comes to its row.
            operators.execution.checkCancelled();
            return -1;
        } finally {
            for (Filtering worker : workers) {
                entriesRead += worker.entries.entriesRead();
            }
        }
        done += wave.size();
        return matches.count() / 2;
    }

    long takeEntriesRead() {
        long read = entriesRead;
        entriesRead = 0;
        return read;
    }

    void show(int match, TreeRow row) {
        int value = matches.start(2 * match + 1);
        row.entry().take(matches.array(), matches.start(2 * match), value, value, matches.start(2 * match + 2));
    }
}
