package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A connection to a database with the table that most suites use. */
final class EventsTable implements AutoCloseable {
    private final Connection connection;
    private final Data data;

    EventsTable(Connection connection, Data data) {
        this.connection = connection;
        this.data = data;
    }

    EventsTable(Trial trial) throws SQLException {
        this(trial.connect(), trial.data());
    }

    Connection connection() {
        return connection;
    }

    void create() throws SQLException {
        create("");
    }

    void create(String options) throws SQLException {
        execute("CREATE TABLE events(id INTEGER PRIMARY KEY, account BIGINT NOT NULL, amount BIGINT NOT NULL,"
                + " trace VARCHAR(32) NOT NULL, note VARCHAR(100) NOT NULL)" + options);
    }

    /** All in one transaction. */
    void insertBatch(int from, int to) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert = prepareInsert()) {
            for (int i = from; i < to; i++) {
                bind(insert, i);
                insert.addBatch();
            }
            insert.executeBatch();
        }
        connection.commit();
    }

    /** Each in a transaction of its own. */
    void insertEach(int from, int to) throws SQLException {
        connection.setAutoCommit(true);
        try (PreparedStatement insert = prepareInsert()) {
            for (int i = from; i < to; i++) {
                bind(insert, i);
                insert.executeUpdate();
            }
        }
    }

    private PreparedStatement prepareInsert() throws SQLException {
        return connection.prepareStatement("INSERT INTO events VALUES(?,?,?,?,?)");
    }

    private void bind(PreparedStatement insert, int i) throws SQLException {
        insert.setLong(1, i);
        insert.setLong(2, data.account(i));
        insert.setLong(3, data.amount(i));
        insert.setString(4, data.trace(i));
        insert.setString(5, data.note(i));
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** A digest of a result of integers, in its order. */
    long digest(String sql) throws SQLException {
        long digest = 0;
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            int columns = row.getMetaData().getColumnCount();
            while (row.next()) {
                for (int column = 1; column <= columns; column++) {
                    digest = digest * 31 + row.getLong(column);
                }
            }
        }
        return digest;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
