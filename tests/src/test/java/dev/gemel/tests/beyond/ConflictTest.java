package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Which pairs of overlapping concurrent transactions both commit. */
@ParameterizedClass
@ValueSource(strings = {"btree", "blind"})
class ConflictTest {
    @Parameter
    String writeMode;

    private Sql first;
    private Sql second;

    @BeforeEach
    void open(@TempDir Path directory) throws SQLException {
        String url =
                "jdbc:gemel:" + directory.resolve("db") + "?synchronous=off&foreign_keys=on&write_mode=" + writeMode;
        first = new Sql(url);
        second = new Sql(url);
        first.run(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, mail TEXT UNIQUE, team, n)",
                "CREATE INDEX by_team ON t(team)",
                "INSERT INTO t VALUES (1, 'a', 10, 0), (2, 'b', 10, 0), (3, 'c', 20, 0), (4, 'd', 30, 0)",
                "CREATE TABLE child(id INTEGER PRIMARY KEY AUTOINCREMENT, parent REFERENCES t)",
                "INSERT INTO child(parent) VALUES (1)");
    }

    @AfterEach
    void close() throws SQLException {
        assertEquals("ok", first.text("PRAGMA integrity_check"));
        assertEquals("", first.text("PRAGMA foreign_key_check"));
        first.close();
        second.close();
    }

    private void overlap(String one, String other) throws SQLException {
        first.run("BEGIN CONCURRENT", one);
        second.run("BEGIN CONCURRENT", other);
        first.run("COMMIT");
    }

    private void bothCommit(String one, String other) throws SQLException {
        overlap(one, other);
        second.run("COMMIT");
    }

    private void theSecondFails(String one, String other) throws SQLException {
        overlap(one, other);
        assertEquals(
                "40001",
                assertThrows(SQLTransactionRollbackException.class, () -> second.run("COMMIT"))
                        .getSQLState());
    }

    @Test
    void disjointUpdates() throws SQLException {
        bothCommit("UPDATE t SET n = n + 1 WHERE id = 2", "UPDATE t SET n = n + 2 WHERE id = 1");
        bothCommit(
                "UPDATE t SET n = n + 1 WHERE id BETWEEN 3 AND 4", "UPDATE t SET n = n + 2 WHERE id BETWEEN 1 AND 2");
        bothCommit("UPDATE t SET n = n + 1 WHERE team = 20", "UPDATE t SET n = n + 2 WHERE team = 10");
        bothCommit("UPDATE t SET mail = 'bb' WHERE mail = 'b'", "UPDATE t SET mail = 'aa' WHERE mail = 'a'");
        bothCommit("DELETE FROM t WHERE id = 4", "UPDATE t SET n = n + 2 WHERE id = 3");
        assertEquals("6,5,4", first.text("SELECT n FROM t"));
    }

    @Test
    void disjointRangesWhoseNeighboursComeAndGo() throws SQLException {
        bothCommit("UPDATE t SET team = 25 WHERE team = 20", "UPDATE t SET n = 1 WHERE team = 10");
        bothCommit("INSERT INTO t(team) VALUES (11)", "UPDATE t SET n = 2 WHERE team = 10");
        bothCommit("DELETE FROM t WHERE id = 3", "UPDATE t SET n = 3 WHERE id BETWEEN 1 AND 2");
        bothCommit(
                "DELETE FROM t WHERE id = 2",
                "UPDATE t SET n = (SELECT id FROM t WHERE id > 3 ORDER BY id DESC) WHERE id = 4");
    }

    @Test
    void plainInserts() throws SQLException {
        bothCommit("INSERT INTO t(mail, team) VALUES ('x', 10)", "INSERT INTO t(mail, team) VALUES ('y', 10)");
        assertEquals("5|x,6|y", first.text("SELECT id, mail FROM t WHERE id > 4"));
    }

    @Test
    void autoincrementInserts() throws SQLException {
        overlap("INSERT INTO child(parent) VALUES (1)", "INSERT INTO child(parent) VALUES (1)");
        first.run("INSERT INTO child(parent) VALUES (2)");
        second.run("COMMIT");
        assertEquals("1|1,2|1,3|1,4|2", first.text("SELECT * FROM child"));
        assertEquals("child|4", first.text("SELECT * FROM sqlite_sequence"));
    }

    @Test
    void anInsertBesideAnOrdinaryWritersUncommittedOne() throws SQLException {
        first.run("BEGIN IMMEDIATE", "INSERT INTO t(mail) VALUES ('x')");
        second.run("BEGIN CONCURRENT", "INSERT INTO t(mail) VALUES ('y')");
        first.run("COMMIT");
        second.run("COMMIT", "DELETE FROM t WHERE id > 4", "INSERT INTO t(mail) VALUES ('z')");
        assertEquals("5", first.text("SELECT id FROM t WHERE mail = 'z'"), "alone again, rowids are SQLite's");
    }

    @Test
    void countersWithoutARead() throws SQLException {
        first.run("CREATE TABLE hits(page PRIMARY KEY, n) WITHOUT ROWID");
        String hit = "INSERT /*+ BLIND */ INTO hits VALUES ('/', 1) ON CONFLICT DO UPDATE SET n = n + 1";
        bothCommit(hit, hit);
        assertEquals("2", first.text("SELECT n FROM hits"));
    }

    @Test
    void lostUpdatesWriteSkewAndPhantoms() throws SQLException {
        theSecondFails("UPDATE t SET n = n + 1 WHERE id = 4", "UPDATE t SET n = n + 1 WHERE id = 4");
        String ifNobodyHas = " AND (SELECT sum(n) FROM t WHERE team = 10) = 0";
        theSecondFails(
                "UPDATE t SET n = 1 WHERE id = 1" + ifNobodyHas, "UPDATE t SET n = 1 WHERE id = 2" + ifNobodyHas);
        String join = "INSERT INTO t(team) SELECT 15 WHERE NOT EXISTS (SELECT 1 FROM t WHERE team = 15)";
        theSecondFails(join, join);
        theSecondFails("INSERT INTO t(n) VALUES (0)", "UPDATE t SET n = (SELECT count(*) FROM t) WHERE id = 3");
        theSecondFails("INSERT INTO t(team) VALUES (99)", "UPDATE t SET n = (SELECT max(team) FROM t) WHERE id = 3");
    }

    @Test
    void uniqueAndForeignKeyRaces() throws SQLException {
        theSecondFails("INSERT INTO t(mail) VALUES ('x')", "INSERT INTO t(mail) VALUES ('x')");
        theSecondFails("INSERT INTO t(id) VALUES (50)", "INSERT INTO t(id) VALUES (50)");
        theSecondFails("DELETE FROM t WHERE id = 3", "INSERT INTO child(parent) VALUES (3)");
        theSecondFails("INSERT INTO child(parent) VALUES (2)", "DELETE FROM t WHERE id = 2");
    }

    @Test
    void aNewIndex() throws SQLException {
        theSecondFails("CREATE INDEX by_n ON t(n)", "INSERT INTO t(n) VALUES (5)");
    }

    @Test
    void concurrentByDefault() throws SQLException {
        for (Sql each : new Sql[] {first, second}) {
            each.run("PRAGMA transaction_mode = concurrent", "PRAGMA busy_timeout = 0");
            each.connection.setAutoCommit(false);
            each.run("INSERT INTO t(n) VALUES (7)");
        }
        second.connection.commit();
        first.connection.commit();
        assertEquals("2", first.text("SELECT count(*) FROM t WHERE n = 7"));
    }
}
