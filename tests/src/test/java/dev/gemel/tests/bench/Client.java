package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A connection that keeps its prepared statements, as a pool would. */
final class Client implements AutoCloseable {
    final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    Client(Connection connection) {
        this.connection = connection;
    }

    int update(String sql, Object... values) throws SQLException {
        return bind(sql, values).executeUpdate();
    }

    ResultSet query(String sql, Object... values) throws SQLException {
        return bind(sql, values).executeQuery();
    }

    /** The first column of the first row, or 0. */
    long number(String sql, Object... values) throws SQLException {
        try (ResultSet row = query(sql, values)) {
            return row.next() ? row.getLong(1) : 0;
        }
    }

    /** Reads every value, and adds up their hashes. */
    long digest(String sql, Object... values) throws SQLException {
        long digest = 0;
        try (ResultSet row = query(sql, values)) {
            for (int columns = row.getMetaData().getColumnCount(); row.next(); ) {
                for (int column = 1; column <= columns; column++) {
                    Object value = row.getObject(column);
                    digest += value instanceof Number number ? number.longValue() : Objects.hashCode(value);
                }
            }
        }
        return digest;
    }

    private PreparedStatement bind(String sql, Object[] values) throws SQLException {
        PreparedStatement statement = prepared.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            prepared.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
