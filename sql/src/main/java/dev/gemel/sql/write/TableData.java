package dev.gemel.sql.write;

import dev.gemel.mergetree.Tree;
import dev.gemel.sql.StoredRows;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Affinity;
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
    private final Execution execution;

    public TableData(Catalog catalog, Table table, WriteContext context) {
        this.catalog = catalog;
        this.table = table;
        this.context = context;
        execution = new Execution(catalog, context, new Value[0]);
    }

    /** Empties an index of the table, and fills it from a sort of the rows' entries. */
    public void buildIndex(Index index) {
        RowWriter rows = new RowWriter(execution, table.withIndexes(List.of(index)), null);
        IndexEntry entry = rows.indexes[0];
        Sorter sorter = new Sorter(context);
        try {
            for (boolean more = rows.cursor().first();
                    more;
                    more = rows.cursor().next()) {
                execution.run.step();
                rows.loadCurrent();
                entry.encode(rows.key);
                if (entry.present) {
                    sorter.add(entry.key, entry.value);
                }
            }
            sorter.sort();
            load(entry, sorter);
        } finally {
            sorter.clear();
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
            boolean missing = catalog.schema(table.temp()).table(key.parentTable()) == null;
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
        boolean missing = catalog.schema(table.temp()).table(key.parentTable()) == null;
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
                !catalog.schema(table.temp()).referencesTo(table.name()).isEmpty();
        if (state.foreignKeys
                && (referenced
                        || (state.deferredViolations != 0
                                && !table.foreignKeys().isEmpty()))) {
            WritePlan.compileForDrop(catalog, delete(null, null), context).execute(false);
        }
    }

    /**
     * Deletes rows whose time is up, as a DELETE would, and returns how many. It does not undo a failure.
     *
     * @param maxRows negative for all
     */
    public long expire(long nowSeconds, long maxRows) {
        String column = table.options().expireColumn();
        if (column == null) {
            return 0;
        }
        Change.Limit limit = new Change.Limit(List.of(), new Expression.Literal(maxRows), null);
        Expression expired = isAtOrBefore(column, nowSeconds - table.options().expireAfterSeconds());
        return WritePlan.compile(catalog, delete(expired, limit), context, new Value[0])
                .execute(false);
    }

    /** Whether {@link #expire} would delete a row. It only reads. */
    public boolean hasExpired(long nowSeconds) {
        String column = table.options().expireColumn();
        if (column == null) {
            return false;
        }
        From source = From.of(new From.Named(Subject.of(table).qualifiedName(), null, null, false), null);
        Select.Item one = new Select.Result(new Expression.Literal(1L), null, "1");
        Expression expired = isAtOrBefore(column, nowSeconds - table.options().expireAfterSeconds());
        Select query =
                Select.of(new Select.Simple(false, List.of(one), List.of(source), expired, List.of(), null, List.of()));
        RowSource rows = Binding.of(catalog, execution.run).query(query).rows();
        try {
            rows.open();
            return rows.next();
        } finally {
            execution.run.reset();
        }
    }

    /** Numbers and text are separate ranges, so that an index on the column serves both. */
    private Expression isAtOrBefore(String column, long seconds) {
        Expression time = Expression.ColumnName.of(column);
        Expression cutoff = new Expression.Literal(seconds);
        Expression parsed = Expression.Call.of("unixepoch", time, new Expression.Literal("auto"));
        Expression text = new Expression.Binary(
                Operator.AND,
                new Expression.Between(time, new Expression.Literal(""), new Expression.Literal(new byte[0])),
                new Expression.Binary(Operator.LESS_EQUAL, parsed, cutoff));
        boolean alwaysText = table.columns().get(table.columnIndex(column)).affinity() == Affinity.TEXT;
        return alwaysText
                ? text
                : new Expression.Binary(Operator.OR, new Expression.Binary(Operator.LESS_EQUAL, time, cutoff), text);
    }

    private Change.Delete delete(@Nullable Expression where, Change.@Nullable Limit limit) {
        Change.Target target = new Change.Target(Subject.of(table).qualifiedName(), null, null, false);
        return new Change.Delete(With.NONE, null, target, where, List.of(), limit);
    }
}
