package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.tests.beyond.Sql;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a plan is made again, and what two connections may not share. */
class PlanLifeTest {
    private Sql one;
    private Sql other;

    @BeforeEach
    void open(@TempDir Path folder) throws SQLException {
        one = new Sql("jdbc:gemel:" + folder.resolve("db") + "?synchronous=off");
        other = new Sql("jdbc:gemel:" + folder.resolve("db") + "?synchronous=off");
    }

    @AfterEach
    void close() throws SQLException {
        one.close();
        other.close();
    }

    /** The first row tells which index was used. Whichever the empty table got, one of the cases needs the other. */
    @ParameterizedTest
    @CsvSource({"'value, 0', a", "'0, value', b"})
    void aTableThatHasGrownGetsANewPlan(String newRows, String index) throws SQLException, InterruptedException {
        one.run("""
                CREATE TABLE t(a INT, b INT, x INT, y INT, first_in TEXT);
                CREATE INDEX by_a ON t(a, x);
                CREATE INDEX by_b ON t(b, y);
                INSERT INTO t VALUES (0, 0, 1, 2, 'a'), (0, 0, 2, 1, 'b')""");
        try (PreparedStatement query =
                one.connection.prepareStatement("SELECT first_in FROM t WHERE a = 0 AND b = 0")) {
            first(query);
            other.run("INSERT INTO t(a, b) SELECT " + newRows + " FROM generate_series(1, 5000)");
            Thread.sleep(5);
            assertEquals(index, first(query));
        }
    }

    private static String first(PreparedStatement query) throws SQLException {
        try (ResultSet rows = query.executeQuery()) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }

    @Test
    void aSchemaThatWasRolledBackLeavesNoPlan() throws SQLException {
        one.run("BEGIN; CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 2)");
        assertEquals("1", one.text("SELECT a FROM t"));
        one.run("ROLLBACK");
        other.run("CREATE TABLE t(b, a); INSERT INTO t VALUES (3, 4)");
        assertEquals("4", other.text("SELECT a FROM t"));
        assertEquals("4", one.text("SELECT a FROM t"));
    }

    @Test
    void eachConnectionKeepsItsSnapshotsSchemaItsTemporaryTablesAndItsSettings() throws SQLException {
        String query = "SELECT * FROM t WHERE a LIKE 'x%'";
        one.run("CREATE TABLE t(a); INSERT INTO t VALUES ('X'); BEGIN");
        assertEquals("X", one.text(query));
        other.run("ALTER TABLE t ADD COLUMN b DEFAULT 1");
        assertEquals("X|1", other.text(query));
        assertEquals("X", one.text(query));
        one.run("COMMIT; PRAGMA case_sensitive_like = ON");
        assertEquals("", one.text(query));
        assertEquals("X|1", other.text(query));
        other.run("CREATE TEMP TABLE t AS SELECT 'xy' AS a");
        assertEquals("xy", other.text(query));
        assertEquals("", one.text(query));
    }
}
