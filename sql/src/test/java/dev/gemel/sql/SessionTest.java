package dev.gemel.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.Session;
import dev.gemel.sql.session.LocalSession;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

final class SessionTest {
    private final Session session = new LocalSession(":memory:", Settings.defaults());

    @TempDir
    Path directory;

    @AfterEach
    void close() {
        session.close();
    }

    private static String query(Session session, String sql) {
        StringJoiner all = new StringJoiner(",");
        try (Command command = session.prepare(sql, 0);
                Rows rows = command.execute()) {
            while (rows.next()) {
                all.add(rows.get(0).toString());
            }
        }
        return all.toString();
    }

    @Test
    void statementsThatShareAPlanKeepTheirOwnLiterals() {
        session.execute("CREATE TABLE t(a INTEGER PRIMARY KEY, b TEXT)");
        for (int i = -20; i < 20; i++) {
            session.execute(
                    "INSERT INTO t VALUES (" + i + ", '" + i + "''s'); UPDATE t SET b = 1.5 WHERE a = " + (i - 100));
        }
        for (int i = -20; i < 20; i++) {
            try (Command open = session.prepare("SELECT b FROM t WHERE a = " + i, 0)) {
                assertEquals(0, open.parameterCount());
                assertEquals("3's", query(session, "SELECT b FROM t WHERE a = '3'"));
                Rows rows = open.execute();
                assertTrue(rows.next());
                assertEquals(i + "'s", rows.get(0).asString());
            }
        }
    }

    @Test
    void aNewFunctionReplacesTheOneInACachedPlan() {
        assertEquals("1", query(session, "SELECT abs(-1)"));
        session.createFunction("abs", 1, true, arguments -> "mine");
        assertEquals("mine", query(session, "SELECT abs(-1)"));
    }

    @Test
    void aFunctionMayReadButNotWriteOnItsOwnSession() {
        session.execute("CREATE TABLE t(a); INSERT INTO t VALUES (7)");
        session.createFunction("run", 1, false, arguments -> query(session, (String) arguments[0]));
        assertEquals("7", query(session, "SELECT run('SELECT a FROM t') FROM t"));
        assertThrows(SqlException.class, () -> query(session, "SELECT run('DELETE FROM t RETURNING a')"));
        assertEquals("7", query(session, "SELECT a FROM t"));
    }

    @Test
    void reindexFollowsAChangedCollation() {
        session.createCollation("mine", text -> text.getBytes(StandardCharsets.UTF_8));
        session.execute(
                "CREATE TABLE t(k COLLATE mine PRIMARY KEY) WITHOUT ROWID; INSERT INTO t VALUES ('ab'), ('ba')");
        session.createCollation(
                "mine", text -> new StringBuilder(text).reverse().toString().getBytes(StandardCharsets.UTF_8));
        session.execute("REINDEX mine");
        assertEquals("ba,ab", query(session, "SELECT k FROM t ORDER BY k"));
        assertEquals("ok", query(session, "PRAGMA integrity_check"));
    }

    @Test
    void vacuumIntoMakesADatabase() {
        Path copy = directory.resolve("copy");
        session.execute("CREATE TABLE t AS SELECT 5; VACUUM INTO '" + copy + "'");
        assertThrows(SqlException.class, () -> session.execute("VACUUM INTO '" + copy + "'"));
        try (Session other = new LocalSession(copy.toString(), Settings.defaults())) {
            assertEquals("5", query(other, "SELECT * FROM t"));
        }
    }

    @Test
    @Timeout(60)
    void rowsExpireInTheBackgroundUntilTheLastSessionCloses() throws InterruptedException {
        Path file = directory.resolve("db");
        try (Session own = new LocalSession(file.toString(), Settings.defaults())) {
            own.execute(
                    "CREATE TABLE t(seen) WITH (expire_column = seen); INSERT INTO t SELECT value FROM generate_series(1, 2500);"
                            + " INSERT INTO t VALUES (NULL)");
            while (!query(own, "SELECT count(*) FROM t").equals("1")) {
                Thread.sleep(50);
            }
        }
        assertFalse(Files.exists(Path.of(file + "-wal")));
    }
}
