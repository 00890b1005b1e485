package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.ConflictAction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stored table. {@code sqlite_master} is one too, and only {@link #readOnly} tells it apart. Use {@link #treeId} with
 * {@link #schema}, not the record, as a key in maps.
 *
 * @param schema the database that it is in
 * @param rowidAlias the position of the INTEGER PRIMARY KEY column, or -1
 * @param primaryKey the terms of the primary key, of whatever kind; empty when there is none
 * @param primaryKeyConflict the ON CONFLICT clause of the primary key
 * @param clusteredIndex for a table WITHOUT ROWID, its own tree seen as the index of its primary key
 * @param indexes the indexes that have a tree of their own, in the order in which a write checks them: newest first, and
 *     those with ON CONFLICT REPLACE last
 * @param foreignKeys in the order of their declaration
 * @param virtual null for an ordinary table
 */
public record Table(
        String name,
        SchemaId schema,
        long treeId,
        List<Column> columns,
        int rowidAlias,
        boolean autoincrement,
        boolean strict,
        List<IndexColumn> primaryKey,
        @Nullable String primaryKeyName,
        @Nullable ConflictAction primaryKeyConflict,
        @Nullable Index clusteredIndex,
        List<Index> indexes,
        List<Check> checks,
        List<ForeignKey> foreignKeys,
        TreeOptions options,
        String sql,
        @Nullable VirtualDefinition virtual) {

    /** How many columns {@code *} means. Those after them are hidden. */
    public int visibleColumns() {
        return virtual == null ? columns.size() : virtual.columns().size();
    }

    /** How many trees of its own it has. Their ids are consecutive. */
    public int treeCount() {
        return virtual == null ? 1 : virtual.parts().size();
    }

    public boolean withoutRowid() {
        return clusteredIndex != null;
    }

    /** Whether INSERT, UPDATE and DELETE must refuse it: "table sqlite_master may not be modified". */
    public boolean readOnly() {
        return name.equals(Schema.MASTER) || name.equals(Schema.TEMP_MASTER);
    }

    /** Returns the position of the column with this name, in any letter case, or -1. */
    public int columnIndex(String columnName) {
        for (int i = 0; i < columns.size(); i++) {
            if (Names.same(columns.get(i).name(), columnName)) {
                return i;
            }
        }
        return -1;
    }

    /** Returns the position (from 0) of a column within the primary key, or -1. */
    public int primaryKeyPosition(int column) {
        for (int i = 0; i < primaryKey.size(); i++) {
            if (primaryKey.get(i).column() == column) {
                return i;
            }
        }
        return -1;
    }

    /** Returns this table with other indexes. */
    public Table withIndexes(List<Index> others) {
        return new Table(
                name,
                schema,
                treeId,
                columns,
                rowidAlias,
                autoincrement,
                strict,
                primaryKey,
                primaryKeyName,
                primaryKeyConflict,
                clusteredIndex,
                List.copyOf(others),
                checks,
                foreignKeys,
                options,
                sql,
                virtual);
    }

    /** The indexes, and the clustered one last if there is one. */
    public List<Index> allIndexes() {
        if (clusteredIndex == null) {
            return indexes;
        }
        List<Index> all = new ArrayList<>(indexes);
        all.add(clusteredIndex);
        return all;
    }
}
