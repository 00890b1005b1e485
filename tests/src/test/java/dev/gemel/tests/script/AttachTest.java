package dev.gemel.tests.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What ATTACH does with files and beside other connections. The rest is in the script {@code dialect/attach.sql}. */
final class AttachTest {
    @TempDir
    Path directory;

    private Connection open(String file) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:gemel:" + directory.resolve(file) + "?synchronous=OFF&busy_timeout=20");
    }

    private static void attach(Connection connection, Object file, String name) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("ATTACH ? AS ?")) {
            statement.setString(1, file.toString());
            statement.setString(2, name);
            statement.execute();
        }
    }

    private static void run(Connection connection, String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    private static String ask(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next() ? rows.getString(1) : null;
        }
    }

    private static SQLException failure(Connection connection, String script) {
        return assertThrows(SQLException.class, () -> run(connection, script));
    }

    @Test
    void aFileMeansTheSameUnderAnyName() throws SQLException {
        try (Connection own = open("b");
                Connection user = open("a")) {
            run(own, "CREATE TABLE t(a CHECK (main.t.a > 0)); CREATE VIEW v AS SELECT main.t.a FROM main.t");
            run(user, "CREATE TABLE t AS SELECT 99 AS a");
            attach(user, directory.resolve("b"), "aux");
            run(user, "INSERT INTO aux.t VALUES (1); CREATE VIEW aux.w AS SELECT a + 1 FROM aux.t");
            assertEquals("1", ask(user, "SELECT * FROM v"));
            assertEquals("2", ask(own, "SELECT * FROM w"));
            run(own, "ALTER TABLE t ADD b DEFAULT 7; ALTER TABLE t RENAME a TO c");
            assertEquals("8", ask(user, "SELECT b + c FROM aux.t"));
        }
        assertFalse(Files.exists(directory.resolve("b-wal")), "the attached file was not closed");
    }

    @Test
    void aPlanOverAnAttachedTableIsNotAnotherConnections() throws SQLException {
        try (Connection first = open("a");
                Connection second = open("a")) {
            run(first, "ATTACH ':memory:' AS aux; CREATE TABLE aux.t AS SELECT 1");
            run(second, "ATTACH ':memory:' AS aux; CREATE TABLE aux.u AS SELECT 0; CREATE TABLE aux.t AS SELECT 2");
            try (PreparedStatement kept = first.prepareStatement("SELECT * FROM t")) {
                assertEquals("1", ask(first, "SELECT * FROM t"));
                assertEquals("2", ask(second, "SELECT * FROM t"));
                ResultSet rows = kept.executeQuery();
                assertTrue(failure(first, "DETACH aux").getMessage().contains("database aux is locked"));
                rows.close();
                run(first, "DETACH aux");
                assertEquals(
                        "42S02",
                        assertThrows(SQLException.class, kept::executeQuery).getSQLState());
            }
        }
    }

    @Test
    void aTransactionHasASnapshotOfEachFileAndFailsAsAWhole() throws SQLException {
        try (Connection own = open("b");
                Connection user = open("a")) {
            run(own, "CREATE TABLE u(a); INSERT INTO u VALUES (1)");
            attach(user, directory.resolve("b"), "aux");
            run(user, "CREATE TABLE t(a); BEGIN; INSERT INTO t SELECT a FROM u");
            run(own, "UPDATE u SET a = 2");
            assertEquals("1", ask(user, "SELECT a FROM u"));
            assertEquals("40001", failure(user, "UPDATE u SET a = a + 10").getSQLState());
            failure(user, "COMMIT");
            assertEquals("0", ask(user, "SELECT count(*) FROM t"));

            run(user, "BEGIN IMMEDIATE");
            assertEquals("40001", failure(own, "UPDATE u SET a = 3").getSQLState());
            run(user, "ROLLBACK");
            run(own, "BEGIN IMMEDIATE");
            assertEquals("40001", failure(user, "BEGIN IMMEDIATE").getSQLState());
            try (Connection other = open("a")) {
                run(other, "INSERT INTO t VALUES (4)");
            }
            run(own, "COMMIT");
            assertEquals("6", ask(user, "SELECT t.a + u.a FROM t, u"));
        }
    }

    @Test
    void aConflictInTheMainFileLeavesTheOthersUnchanged() throws SQLException {
        try (Connection other = open("a");
                Connection user = open("a")) {
            attach(user, directory.resolve("b"), "aux");
            run(user, "CREATE TABLE t(a); INSERT INTO t VALUES (1); CREATE TABLE aux.u(a)");
            run(user, "BEGIN CONCURRENT; UPDATE t SET a = a + 1; INSERT INTO u VALUES (1)");
            run(other, "UPDATE t SET a = 7");
            assertEquals("40001", failure(user, "COMMIT").getSQLState());
            assertEquals("0", ask(user, "SELECT count(*) FROM u"));
        }
    }

    @Test
    void aWriteToAReadOnlyFileFailsAlone() throws SQLException {
        try (Connection own = open("b")) {
            run(own, "CREATE TABLE u AS SELECT 1 AS a");
        }
        try (Connection user = open("a")) {
            attach(user, directory.resolve("b").toUri() + "?mode=ro", "aux");
            run(user, "BEGIN IMMEDIATE; CREATE TABLE t AS SELECT * FROM u");
            assertEquals("25006", failure(user, "DELETE FROM u").getSQLState());
            run(user, "COMMIT; REINDEX");
            assertEquals("2", ask(user, "SELECT t.a + u.a FROM t, u"));
        }
    }

    @Test
    void whatCannotBeAttachedIsNamedAndLeavesNothing() throws SQLException {
        Path sqlite = directory.resolve("old.db");
        try (Connection old = DriverManager.getConnection("jdbc:sqlite:" + sqlite);
                Connection dated = open("dated")) {
            run(old, "CREATE TABLE t(a)");
            run(dated, "CREATE TABLE t(a); PRAGMA date_class = integer");
        }
        try (Connection user = open("a")) {
            run(user, "PRAGMA date_class = text");
            Map.of(
                            sqlite,
                            "import_from=",
                            directory.resolve("dated"),
                            "date_class is integer",
                            directory.resolve("none").toUri() + "?mode=rw",
                            "does not exist",
                            directory.resolve("none").toUri() + "?nolock=1",
                            "nolock=1 is not supported")
                    .forEach((file, message) -> {
                        SQLException refusal = assertThrows(SQLException.class, () -> attach(user, file, "aux"));
                        assertTrue(refusal.getMessage().contains(message), refusal.getMessage());
                    });
            for (int i = 0; i < 10; i++) {
                attach(user, ":memory:", i == 0 ? "aux" : "m" + i);
            }
            assertEquals("54000", failure(user, "ATTACH ':memory:' AS more").getSQLState());
        }
    }
}
