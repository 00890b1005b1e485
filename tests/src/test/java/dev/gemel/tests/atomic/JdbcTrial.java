package dev.gemel.tests.atomic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.jdbc.Driver;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.function.BiConsumer;

/**
 * Runs one JDBC call over a {@link Tripwire}, and checks what is left. One UPDATE changes a b-tree table, its blind index
 * and, by a trigger, a blind table.
 */
public final class JdbcTrial implements BiConsumer<String, Tripwire> {
    private static final String OLD = "3 0";
    private static final String NEW = "6 3";

    /** What is tried. */
    public enum Operation {
        COMMIT,
        ROLLBACK,
        AUTO_COMMIT,
        /** The statement fails in a transaction, which is then committed. */
        STATEMENT
    }

    private int trials;

    @Override
    public void accept(String name, Tripwire wire) {
        String url = "jdbc:gemel:mem:" + name + trials++ + "?background=off&busy_timeout=0&threads=1";
        try (Connection connection = new Driver().connect(url, new Properties());
                Connection other = new Driver().connect(url, new Properties())) {
            execute(connection, "CREATE TABLE item(id INTEGER PRIMARY KEY, n) WITH (write_mode = btree)");
            execute(connection, "CREATE INDEX by_n ON item(n) WITH (write_mode = blind)");
            execute(connection, "CREATE TABLE log(id) WITH (write_mode = blind)");
            execute(connection, "CREATE TABLE later(v)");
            execute(connection, "CREATE TRIGGER logged AFTER UPDATE ON item BEGIN INSERT INTO log VALUES(new.id); END");
            execute(connection, "INSERT INTO item VALUES(1, 1), (2, 1), (3, 1)");
            String expected;
            try (PreparedStatement update = connection.prepareStatement("UPDATE item SET n = n + 1")) {
                expected = run(Operation.valueOf(name), wire, connection, update);
            }
            connection.setAutoCommit(true);
            for (int i = 0; i < 4; i++) {
                execute(i % 2 == 0 ? other : connection, "INSERT INTO later VALUES(zeroblob(5000))");
            }
            for (Connection each : new Connection[] {connection, other}) {
                assertEquals(expected, text(each, "SELECT sum(n) || ' ' || (SELECT count(*) FROM log) FROM item"));
                assertEquals("ok", text(each, "PRAGMA integrity_check"));
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns what the tables must hold: a call that threw has changed nothing. */
    private static String run(Operation operation, Tripwire wire, Connection connection, PreparedStatement update)
            throws SQLException {
        connection.setAutoCommit(operation == Operation.AUTO_COMMIT);
        if (operation == Operation.AUTO_COMMIT) {
            return wire.run(update::executeUpdate) == null ? NEW : OLD;
        } else if (operation == Operation.STATEMENT) {
            execute(connection, "INSERT INTO later VALUES(0)");
            boolean updated = wire.run(update::executeUpdate) == null;
            boolean committed = commits(connection);
            assertEquals(committed ? "1" : "0", text(connection, "SELECT count(*) FROM later"));
            return updated && committed ? NEW : OLD;
        }
        update.executeUpdate();
        if (operation == Operation.ROLLBACK) {
            if (wire.run(connection::rollback) != null) {
                connection.rollback();
            }
            return OLD;
        }
        return wire.run(connection::commit) == null || commits(connection) ? NEW : OLD;
    }

    private static boolean commits(Connection connection) throws SQLException {
        try {
            connection.commit();
            return true;
        } catch (SQLException e) {
            connection.rollback();
            return false;
        }
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String text(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            assertTrue(result.next());
            return result.getString(1);
        }
    }
}
