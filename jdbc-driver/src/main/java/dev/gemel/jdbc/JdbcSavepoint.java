package dev.gemel.jdbc;

import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** A savepoint. An unnamed one goes by a name made from its number. */
record JdbcSavepoint(
        JdbcConnection connection, int id, @Nullable String name) implements Savepoint {
    String sqlName() {
        return name == null ? "jdbc_savepoint_" + id : name;
    }

    @Override
    public int getSavepointId() throws SQLException {
        if (name != null) {
            throw Errors.misuse("a named savepoint has no id");
        }
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        if (name == null) {
            throw Errors.misuse("the savepoint has no name");
        }
        return name;
    }
}
