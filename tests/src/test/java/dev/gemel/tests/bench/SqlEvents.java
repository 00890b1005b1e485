package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Indexed events through JDBC. */
final class SqlEvents implements IndexedEvents {
    private final EventsTable table;
    private final Connection connection;
    private final Data data;
    private final PreparedStatement find;

    SqlEvents(Trial trial, boolean create) throws SQLException {
        table = new EventsTable(trial);
        connection = table.connection();
        data = trial.data();
        if (create) {
            table.create(trial.engine().declared());
            for (String column : List.of("account", "amount", "trace")) {
                table.execute("CREATE INDEX by_" + column + " ON events(" + column + ")");
            }
        }
        find = connection.prepareStatement("SELECT id FROM events WHERE account = ?");
    }

    @Override
    public void insert(int from, int to) throws SQLException {
        table.insertBatch(from, to);
    }

    @Override
    public void update(int from, int to) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement update =
                connection.prepareStatement("UPDATE events SET account = ?, amount = ? WHERE id = ?")) {
            for (int i = from; i < to; i++) {
                update.setLong(1, data.account((long) data.rows() + i));
                update.setLong(2, data.amount((long) data.rows() + i));
                update.setLong(3, data.pickOnce(i));
                update.addBatch();
            }
            update.executeBatch();
        }
        connection.commit();
    }

    @Override
    public void delete(int from, int to) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM events WHERE id = ?")) {
            for (int i = from; i < to; i++) {
                delete.setLong(1, data.pickOnce(i));
                delete.addBatch();
            }
            delete.executeBatch();
        }
        connection.commit();
    }

    @Override
    public long sumOfIds(long account) throws SQLException {
        long sum = 0;
        find.setLong(1, account);
        try (ResultSet row = find.executeQuery()) {
            while (row.next()) {
                sum += row.getLong(1);
            }
        }
        return sum;
    }

    @Override
    public void close() throws SQLException {
        table.close();
    }
}
