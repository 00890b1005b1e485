package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Keys and values through JDBC. */
final class SqlKeyValues implements KeyValues {
    private final Trial trial;
    private final Connection connection;
    private final PreparedStatement put;
    private final PreparedStatement get;

    SqlKeyValues(Trial trial, boolean create) throws SQLException {
        this.trial = trial;
        connection = trial.connect();
        boolean h2 = trial.engine() == Engine.H2;
        if (create) {
            try (Statement statement = connection.createStatement()) {
                statement.execute(
                        h2
                                ? "CREATE TABLE kv(k VARBINARY(16) PRIMARY KEY, v VARBINARY(100))"
                                : "CREATE TABLE kv(k BLOB PRIMARY KEY, v BLOB) WITHOUT ROWID"
                                        + trial.engine().declared());
            }
        }
        put = connection.prepareStatement(h2 ? "MERGE INTO kv VALUES(?,?)" : "INSERT OR REPLACE INTO kv VALUES(?,?)");
        get = connection.prepareStatement("SELECT v FROM kv WHERE k = ?");
    }

    @Override
    public void put(int from, int to) throws SQLException {
        if (to - from == 1) {
            bind(from);
            put.executeUpdate();
            return;
        }
        connection.setAutoCommit(false);
        for (int i = from; i < to; i++) {
            bind(i);
            put.addBatch();
        }
        put.executeBatch();
        connection.setAutoCommit(true);
    }

    private void bind(int i) throws SQLException {
        put.setBytes(1, trial.data().key(i));
        put.setBytes(2, trial.data().value(i));
    }

    @Override
    public byte[] get(int i) throws SQLException {
        get.setBytes(1, trial.data().key(i));
        try (ResultSet row = get.executeQuery()) {
            if (!row.next()) {
                throw new IllegalStateException("key " + i + " is missing");
            }
            return row.getBytes(1);
        }
    }

    @Override
    public KeyValues another() throws SQLException {
        return new SqlKeyValues(trial, false);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
