package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.value.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * The part of {@code PRAGMA integrity_check} that knows one table's columns, constraints and indexes. It compares a sum of
 * hashes of the entries that each index should have with that of those it has, and looks up each row only if they differ.
 */
final class TableCheck {
    private static final int MAX_KEPT_FAULTS = 10_000;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final WriteRun execution;
    private final Table table;
    private final Consumer<String> problems;
    private final RowWriter rows;
    private final RowRules rules;

    TableCheck(WriteRun execution, Table table, Consumer<String> problems) {
        this.execution = execution;
        this.table = table;
        this.problems = problems;
        rows = new RowWriter(execution, table, null);
        rules = new RowRules(execution, table, rows.row, null, null);
    }

    void run() {
        IndexEntry[] indexes = rows.indexes;
        EntrySum[] expected = new EntrySum[indexes.length];
        for (int i = 0; i < indexes.length; i++) {
            expected[i] = new EntrySum();
        }
        for (boolean more = rows.cursor().first(); more; more = rows.cursor().next()) {
            loadRow();
            checkRow();
            for (int i = 0; i < indexes.length; i++) {
                IndexEntry entry = indexes[i];
                if (entry.present) {
                    expected[i].add(
                            entry.key.array(), 0, entry.key.length(), entry.value.array(), 0, entry.value.length());
                }
            }
        }
        List<IndexEntry> differing = new ArrayList<>();
        List<String> ofIndexes = new ArrayList<>();
        for (int i = 0; i < indexes.length; i++) {
            if (!checkIndex(indexes[i], expected[i], ofIndexes)) {
                differing.add(indexes[i]);
            }
        }
        findWrongRows(differing);
        ofIndexes.forEach(problems);
    }

    private final class EntrySum {
        long count;
        long sum;

        void add(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
            count++;
            sum += hash(hash(seed, key, keyOffset, keyLength), value, valueOffset, valueLength);
        }
    }

    private static long hash(long start, byte[] bytes, int offset, int length) {
        long hash = mix(start + length);
        for (int done = 0; done < length; done += Long.BYTES) {
            hash = mix(hash ^ Words.at(bytes, offset + done, length - done));
        }
        return hash;
    }

    /** SplitMix64's finalizer. */
    private static long mix(long value) {
        value = (value ^ value >>> 30) * 0xBF58476D1CE4E5B9L;
        value = (value ^ value >>> 27) * 0x94D049BB133111EBL;
        return value ^ value >>> 31;
    }

    private void loadRow() {
        execution.run.step();
        rows.loadCurrent();
        rows.encodeIndexes();
    }

    private void findWrongRows(List<IndexEntry> indexes) {
        List<Cursor> cursors = new ArrayList<>();
        for (IndexEntry index : indexes) {
            cursors.add(index.tree.cursor());
        }
        long number = 0;
        for (boolean more = !indexes.isEmpty() && rows.cursor().first();
                more;
                more = rows.cursor().next()) {
            loadRow();
            number++;
            for (int i = 0; i < indexes.size(); i++) {
                if (indexes.get(i).present) {
                    checkEntry(indexes.get(i), cursors.get(i), number);
                }
            }
        }
    }

    private void checkRow() {
        Row row = rows.row;
        for (int column : rules.required) {
            if (row.get(column).isNull()) {
                problems.accept("NULL value in " + row.subject.columnLabel(column));
            }
        }
        for (int i = 0; i < table.columns().size(); i++) {
            if (rules.hasWrongType(i)) {
                problems.accept(
                        "non-" + table.columns().get(i).declaredType() + " value in " + row.subject.columnLabel(i));
            }
        }
        for (int i = 0; i < rules.checks.size(); i++) {
            if (rules.fails(i)) {
                problems.accept("CHECK constraint failed in " + table.name());
                return;
            }
        }
    }

    private void checkEntry(IndexEntry entry, Cursor at, long number) {
        if (!at.seek(entry.key.array(), 0, entry.key.length())) {
            problems.accept("row " + number + " missing from index " + entry.index.name());
        } else if (!Arrays.equals(
                at.valueArray(),
                at.valueOffset(),
                at.valueOffset() + at.valueLength(),
                entry.value.array(),
                0,
                entry.value.length())) {
            problems.accept("row " + number + " values differ from index " + entry.index.name());
        }
    }

    /** Returns whether the index has exactly the expected entries. */
    private boolean checkIndex(IndexEntry entry, EntrySum expected, List<String> faults) {
        DuplicateWatch duplicates = new DuplicateWatch(entry.layout);
        EntrySum found = new EntrySum();
        Cursor at = entry.tree.cursor();
        for (boolean more = at.first(); more; more = at.next()) {
            execution.run.step();
            found.add(
                    at.keyArray(), at.keyOffset(), at.keyLength(), at.valueArray(), at.valueOffset(), at.valueLength());
            if (entry.index.unique()
                    && duplicates.repeats(at.keyArray(), at.keyOffset(), at.keyLength())
                    && faults.size() < MAX_KEPT_FAULTS) {
                faults.add("non-unique entry in index " + entry.index.name());
            }
        }
        if (found.count != expected.count) {
            faults.add("wrong # of entries in index " + entry.index.name());
        }
        return found.count == expected.count && found.sum == expected.sum;
    }
}
