package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.CreateTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Gives a table a new definition, and brings its trees into line with it. */
final class Redefinition {
    private final Schemas schemas;
    private final SessionState state;
    private final StoredSchema stored;
    private final Table old;

    Redefinition(Schemas schemas, Table old) {
        this.schemas = schemas;
        this.state = schemas.state();
        this.stored = schemas.stored(old.schema());
        this.old = old;
    }

    /** Builds and checks the table that a text defines, without its trees. */
    Table draft(String sql) {
        Table draft = TableDefinition.build(
                (CreateTable) SqlParser.one(sql).statement(), sql, old.schema(), (name, options) -> 0);
        new ExpressionRules(state.functions(), draft).checkTable();
        if ((draft.rowidAlias() < 0) != (old.rowidAlias() < 0)) {
            throw SqlException.unsupported("a change that makes a column the rowid, or stops it being that,");
        }
        return draft;
    }

    /** For a definition under which the stored rows read as before. */
    Table keepRows(String sql) {
        Table draft = draft(sql);
        if (old.withoutRowid() && !sameOrder(old.primaryKey(), draft.primaryKey())) {
            return rewrite(sql);
        }
        List<String> unbuilt = replaceAutomaticIndexes(draft);
        Entry entry = stored.entry(Entry.TABLE, old.name());
        stored.replace(entry, entry.withSql(sql));
        Schema schema = schemas.publish(old.schema());
        for (String index : unbuilt) {
            Reindexing.build(schemas, schema, index);
        }
        return current();
    }

    /** For any definition. An added column gets its default. */
    Table rewrite(String sql) {
        return copyRows(withNewTrees(sql));
    }

    /** The first half of {@link #rewrite}: the new definition is in force, and has no rows. */
    Table withNewTrees(String sql) {
        Table draft = draft(sql);
        replaceAutomaticIndexes(draft);
        Entry entry = stored.entry(Entry.TABLE, old.name());
        stored.replace(entry, entry.withSql(sql).withTree(schemas.createTree(old.schema(), draft.options())));
        schemas.publish(old.schema());
        Table table = current();
        for (Index index : table.indexes()) {
            state.tree(old.schema(), index.treeId()).clear();
        }
        return table;
    }

    Table copyRows(Table table) {
        RowCopy.copy(schemas, old, table);
        state.tree(old.schema(), old.treeId()).drop();
        return table;
    }

    private Table current() {
        return Objects.requireNonNull(stored.schema().table(old.name()));
    }

    /** Constraints' indexes are named by position, so each takes the tree of an old one like it. Returns those that found none. */
    private List<String> replaceAutomaticIndexes(Table draft) {
        List<Index> unused = new ArrayList<>(old.indexes());
        unused.removeIf(index -> index.sql() != null);
        List<String> unbuilt = new ArrayList<>();
        for (Index index : TableDefinition.inOrderOfDeclaration(draft.indexes())) {
            int match = 0;
            while (match < unused.size() && !sameKey(unused.get(match), index, draft)) {
                match++;
            }
            if (match < unused.size()) {
                Entry entry = stored.entry(Entry.INDEX, unused.remove(match).name());
                stored.replace(entry, entry.withNames(index.name(), old.name()));
            } else {
                stored.add(
                        Entry.INDEX, index.name(), old.name(), schemas.createTree(old.schema(), index.options()), null);
                unbuilt.add(index.name());
            }
        }
        for (Index index : unused) {
            stored.remove(stored.entry(Entry.INDEX, index.name()));
        }
        SmallTable statistics = schemas.rowsOf(old.schema(), Schema.STATISTICS);
        if (statistics != null && !unused.isEmpty()) {
            statistics.deleteNamed(0, old.name());
            stored.statisticsChanged();
        }
        return unbuilt;
    }

    private boolean sameKey(Index before, Index after, Table draft) {
        List<IndexColumn> moved = new ArrayList<>();
        for (IndexColumn term : before.columns()) {
            int column = draft.columnIndex(old.columns().get(term.column()).name());
            moved.add(new IndexColumn(column, null, term.collation(), term.descending()));
        }
        return sameOrder(moved, after.columns());
    }

    private static boolean sameOrder(List<IndexColumn> a, List<IndexColumn> b) {
        boolean same = IndexDefinition.sameColumns(a, b);
        for (int i = 0; same && i < a.size(); i++) {
            same = a.get(i).descending() == b.get(i).descending();
        }
        return same;
    }
}
