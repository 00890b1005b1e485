package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * A database, used through JDBC at default sizes, in which each row has the number of the last round that rewrote them
 * all. So rows of two states, or of two files, show as two numbers.
 */
final class Rounds {
    static final int ROWS = 1500;

    /** Rewrites every page in place, so it leaves the root page as it is. */
    static final String NEXT_IN_BTREE = "UPDATE plain SET round = round + 1";

    static final String NEXT = "BEGIN; " + NEXT_IN_BTREE + "; UPDATE blind SET round = round + 1; COMMIT";
    static final String NOTE = "INSERT INTO note DEFAULT VALUES";

    private Rounds() {}

    /** Arguments: a file, URL keys and SQL. Prints "done", or the error. */
    public static void main(String[] arguments) {
        try (Connection connection = connect(Path.of(arguments[0]), arguments[1])) {
            execute(connection, arguments[2]);
            System.out.println("done");
        } catch (SQLException e) {
            System.out.println(e.getMessage());
        }
    }

    static String inAnotherProcess(Path file, String keys, String sql) throws Exception {
        try (Child child = Child.start(Rounds.class, file, keys, sql)) {
            return String.join("\n", child.finish());
        }
    }

    /** Makes a closed database in round 10. */
    static Path create(Path file) throws SQLException {
        try (Connection connection = connect(file, "synchronous=off")) {
            execute(connection, """
                    CREATE TABLE plain(id INTEGER PRIMARY KEY, round INT, pad) WITH (write_mode = btree);
                    CREATE TABLE blind(id INTEGER PRIMARY KEY, round INT, pad) WITH (write_mode = blind);
                    CREATE TABLE note(id INTEGER PRIMARY KEY) WITH (write_mode = blind);
                    INSERT INTO plain SELECT value, 10, randomblob(700) FROM generate_series(1, %d);
                    INSERT INTO blind SELECT id, round, randomblob(100) FROM plain""".formatted(ROWS));
        }
        return file;
    }

    /** The round of a table, all of whose rows must be there and agree. */
    static int round(Connection connection, String table) throws SQLException {
        String found = ask(connection, "SELECT group_concat(DISTINCT round) || ' in ' || count(*) FROM " + table);
        assertTrue(found.matches("\\d+ in " + ROWS), "rounds " + found + " rows of " + table);
        return Integer.parseInt(found.substring(0, found.indexOf(' ')));
    }

    static int round(Connection connection) throws SQLException {
        int round = round(connection, "plain");
        assertEquals(round, round(connection, "blind"), "the tables disagree");
        return round;
    }

    /** Opens the database and checks all of it. */
    static void require(Path file, int round, int notes) throws SQLException {
        try (Connection connection = connect(file, "synchronous=off")) {
            assertEquals(
                    List.of("ok", round, String.valueOf(notes)),
                    List.of(
                            ask(connection, "PRAGMA integrity_check"),
                            round(connection),
                            ask(connection, "SELECT count(*) FROM note")));
        }
    }

    static Connection connect(Path file, String keys) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + file + "?" + keys);
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String one : sql.split(";", -1)) {
                statement.execute(one);
            }
        }
    }

    static String ask(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }

    static List<String> names(Path folder) {
        return List.of(folder.toFile().list()).stream().sorted().toList();
    }
}
