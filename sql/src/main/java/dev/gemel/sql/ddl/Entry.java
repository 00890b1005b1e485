package dev.gemel.sql.ddl;

import org.jspecify.annotations.Nullable;

/**
 * A row of {@code sqlite_master}.
 *
 * @param treeId the {@code rootpage} column; 0 for a view or trigger
 * @param sql null for the index of a constraint
 */
record Entry(
        long rowid,
        String type,
        String name,
        String tableName,
        long treeId,
        @Nullable String sql) {
    static final String TABLE = "table";
    static final String INDEX = "index";
    static final String VIEW = "view";
    static final String TRIGGER = "trigger";

    boolean is(String otherType) {
        return type.equals(otherType);
    }

    Entry withSql(String otherSql) {
        return new Entry(rowid, type, name, tableName, treeId, otherSql);
    }

    Entry withNames(String otherName, String otherTableName) {
        return new Entry(rowid, type, otherName, otherTableName, treeId, sql);
    }

    Entry withTree(long otherTreeId) {
        return new Entry(rowid, type, name, tableName, otherTreeId, sql);
    }
}
