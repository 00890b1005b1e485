package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.syntax.Statement;
import java.util.Objects;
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

    /** The text of an entry that must have one. */
    String text() {
        if (sql == null) {
            throw malformed(SqlException.error("it has no definition"));
        }
        return sql;
    }

    <T extends Statement> T syntax(Class<T> kind) {
        String text = text();
        Statement statement;
        try {
            statement = SqlParser.one(text).statement();
        } catch (SqlException e) {
            throw malformed(e);
        }
        if (!kind.isInstance(statement)) {
            throw malformed(SqlException.error("not a definition"));
        }
        return kind.cast(statement);
    }

    SqlException malformed(SqlException cause) {
        return new SqlException(
                SqlException.Kind.CORRUPT, "malformed database schema (" + name + ") - " + cause.getMessage(), cause);
    }

    // Written out, since a record's own are slow to start.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Entry entry
                && rowid == entry.rowid
                && treeId == entry.treeId
                && type.equals(entry.type)
                && name.equals(entry.name)
                && tableName.equals(entry.tableName)
                && Objects.equals(sql, entry.sql);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(rowid);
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
