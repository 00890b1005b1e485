package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Table;
import java.util.Arrays;
import java.util.function.Consumer;

/** The part of {@code PRAGMA integrity_check} that knows one table's columns, constraints and indexes. */
final class TableCheck {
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
        long[] expected = new long[indexes.length];
        Cursor[] cursors = new Cursor[indexes.length];
        for (int i = 0; i < indexes.length; i++) {
            cursors[i] = indexes[i].tree.cursor();
        }
        long number = 0;
        for (boolean more = rows.cursor().first(); more; more = rows.cursor().next()) {
            execution.run.step();
            number++;
            rows.loadCurrent();
            checkRow();
            rows.encodeIndexes();
            for (int i = 0; i < indexes.length; i++) {
                if (indexes[i].present) {
                    expected[i]++;
                    checkEntry(indexes[i], cursors[i], number);
                }
            }
        }
        for (int i = 0; i < indexes.length; i++) {
            checkIndex(indexes[i], cursors[i], expected[i]);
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

    private void checkIndex(IndexEntry entry, Cursor at, long expected) {
        DuplicateWatch duplicates = new DuplicateWatch(entry.layout);
        long found = 0;
        for (boolean more = at.first(); more; more = at.next()) {
            execution.run.step();
            found++;
            if (entry.index.unique() && duplicates.repeats(at.keyArray(), at.keyOffset(), at.keyLength())) {
                problems.accept("non-unique entry in index " + entry.index.name());
            }
        }
        if (found != expected) {
            problems.accept("wrong # of entries in index " + entry.index.name());
        }
    }
}
