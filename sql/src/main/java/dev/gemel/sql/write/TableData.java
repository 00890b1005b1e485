package dev.gemel.sql.write;

import dev.gemel.mergetree.Tree;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The work on all rows of one table that definitions and pragmas need. The caller has begun the transaction. */
public final class TableData {
    private final Catalog catalog;
    private final Table table;
    private final WriteContext context;
    private final WriteRun execution;

    public TableData(Catalog catalog, Table table, WriteContext context) {
        this.catalog = catalog;
        this.table = table;
        this.context = context;
        execution = new WriteRun(catalog, context, new Value[0], null);
    }

    /** Empties an index of the table, and fills it from a sort of the rows' entries. */
    public void buildIndex(Index index) {
        IndexEntry entry = new RowWriter(execution, table.withIndexes(List.of(index)), null).indexes[0];
        try {
            load(entry, IndexEntries.sorted(execution, table, index, entry.layout));
        } finally {
            execution.run.reset();
        }
    }

    private void load(IndexEntry entry, Sorter sorted) {
        entry.tree.clear();
        Tree.Loader loader = entry.tree.loader();
        DuplicateWatch duplicates = new DuplicateWatch(entry.layout);
        while (sorted.next()) {
            execution.run.step();
            if (entry.index.unique() && duplicates.repeats(sorted.array(), sorted.keyOffset(), sorted.keyLength())) {
                throw entry.duplicate(execution, ConflictAction.ABORT);
            }
            loader.add(
                    sorted.array(),
                    sorted.keyOffset(),
                    sorted.keyLength(),
                    sorted.array(),
                    sorted.payloadOffset(),
                    sorted.payloadLength());
        }
        loader.finish();
    }

    /** Reports the rows that break a constraint, and where an index differs from the table. */
    public void check(Consumer<String> problems) {
        try {
            new TableCheck(execution, table, problems).run();
        } finally {
            execution.run.reset();
        }
    }

    /** Adds a row of {@code PRAGMA foreign_key_check} for each missing parent: table, rowid, parent, and the key's id. */
    public void checkForeignKeys(StoredRows into) {
        List<ForeignKey> keys = table.foreignKeys();
        List<@Nullable ParentKey> parents = new ArrayList<>();
        for (ForeignKey key : keys) {
            boolean missing = catalog.schema(table.schema()).table(key.parentTable()) == null;
            parents.add(missing ? null : ParentKey.require(execution, table, key));
        }
        RowWriter rows = new RowWriter(execution, table.withIndexes(List.of()), null);
        for (boolean more = !keys.isEmpty() && rows.cursor().first();
                more;
                more = rows.cursor().next()) {
            execution.run.step();
            rows.loadCurrent();
            for (int i = keys.size() - 1; i >= 0; i--) {
                if (isOrphan(rows.row, keys.get(i), parents.get(i))) {
                    into.add(
                            table.name(),
                            rows.row.values[table.columns().size()],
                            keys.get(i).parentTable(),
                            keys.size() - 1 - i);
                }
            }
        }
    }

    /** Whether any row lacks the parent that this key of the table demands. */
    public boolean violates(ForeignKey key) {
        boolean missing = catalog.schema(table.schema()).table(key.parentTable()) == null;
        ParentKey parent = missing ? null : ParentKey.require(execution, table, key);
        RowWriter rows = new RowWriter(execution, table.withIndexes(List.of()), null);
        for (boolean more = rows.cursor().first(); more; more = rows.cursor().next()) {
            execution.run.step();
            rows.loadCurrent();
            if (isOrphan(rows.row, key, parent)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isOrphan(Row row, ForeignKey key, @Nullable ParentKey parent) {
        return parent == null ? !ParentKey.hasNull(key, row) : parent.isOrphan(row);
    }

    /** Does to foreign keys what deleting all rows would. It may write to both stores, and does not undo a failure. */
    public void deleteAllForDrop() {
        WriteState state = context.writeState();
        boolean referenced =
                !catalog.schema(table.schema()).referencesTo(table.name()).isEmpty();
        if (state.foreignKeys
                && (referenced
                        || (state.deferredViolations != 0
                                && !table.foreignKeys().isEmpty()))) {
            Change.Target target = new Change.Target(Subject.of(table).qualifiedName(), null, null, false);
            WritePlan.compileForDrop(
                            catalog, new Change.Delete(With.NONE, null, target, null, List.of(), null), context)
                    .execute(false);
        }
    }
}
