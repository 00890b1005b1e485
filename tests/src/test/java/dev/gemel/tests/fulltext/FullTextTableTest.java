package dev.gemel.tests.fulltext;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.jdbc.transfer.CopyListener;
import dev.gemel.jdbc.transfer.Transfer;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.tests.beyond.Sql;
import java.nio.file.Path;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A full-text table beside concurrent writers, open results, a small budget, and SQLite's files. */
class FullTextTableTest {
    @TempDir
    Path folder;

    private Sql open(String name) throws SQLException {
        return new Sql("jdbc:gemel:" + folder.resolve(name) + "?synchronous=off");
    }

    @Test
    void concurrentWritersConflictOnlyOverARow() throws SQLException {
        try (Sql a = open("db");
                Sql b = open("db");
                Sql reader = open("db")) {
            a.run("CREATE VIRTUAL TABLE t USING fts5(x)", "INSERT INTO t(t, rank) VALUES ('hashsize', 20000)");
            for (int i = 1; i <= 60; i++) {
                a.run("BEGIN CONCURRENT", "INSERT INTO t VALUES ('both a" + i + "')");
                b.run("BEGIN CONCURRENT", "INSERT INTO t VALUES ('both b" + i + "')");

                b.run("COMMIT");
                assertEquals(Integer.toString(2 * i - 1), reader.text("SELECT count(*) FROM t('both')"));
                a.run("COMMIT");
                assertEquals(Integer.toString(2 * i), reader.text("SELECT count(*) FROM t('both')"));
                b.run("BEGIN CONCURRENT", "UPDATE t SET x = x || ' again' WHERE t MATCH 'a" + i + "'", "COMMIT");
                if (i % 4 == 0) {
                    a.run("INSERT INTO t(t) VALUES ('optimize')");
                }
            }
            a.run("BEGIN CONCURRENT", "UPDATE t SET x = 'one' WHERE rowid = 1");
            b.run("UPDATE t SET x = 'two' WHERE rowid = 1");
            assertEquals(
                    "40001",
                    assertThrows(SQLException.class, () -> a.run("COMMIT")).getSQLState());
            assertEquals("1", reader.text("SELECT rowid FROM t('one OR two')"));
            assertEquals("ok", reader.text("PRAGMA integrity_check"));
        }
    }

    @Test
    void threadsWriteAndSearchAtOnce() throws Exception {
        try (Sql owner = open("db")) {
            owner.run("CREATE VIRTUAL TABLE t USING fts5(x)", "INSERT INTO t(t, rank) VALUES ('hashsize', 3000)");
            List<FutureTask<Void>> tasks = new ArrayList<>();
            for (String name : List.of("red", "green", "blue")) {
                tasks.add(new FutureTask<>(() -> {
                    try (Sql sql = open("db")) {
                        for (int i = 1; i <= 150; i++) {
                            sql.run(
                                    "BEGIN CONCURRENT",
                                    "INSERT INTO t VALUES ('all " + name + " " + name + i + "')",
                                    "COMMIT");
                            assertEquals(
                                    i + "|" + i,
                                    sql.text("SELECT count(*), (SELECT count(*) FROM t('" + name + "*')) FROM t('all + "
                                            + name + "')"));
                        }
                    }
                    return null;
                }));
                new Thread(tasks.get(tasks.size() - 1)).start();
            }
            for (FutureTask<Void> task : tasks) {
                task.get();
            }
            assertEquals("450", owner.text("SELECT count(*) FROM t('all')"));
            assertEquals("ok", owner.text("PRAGMA integrity_check"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rowid", "rowid DESC", "rank"})
    void aResultGoesOnWhileItsRowsAreDeleted(String order) throws SQLException {
        try (Sql sql = open("db");
                Statement query = sql.connection.createStatement()) {
            sql.run(
                    "CREATE VIRTUAL TABLE t USING fts5(x)",
                    "INSERT INTO t(t, rank) VALUES ('hashsize', 4000)",
                    "INSERT INTO t SELECT 'word w' || value FROM generate_series(1, 400)");
            int seen = 0;
            for (ResultSet row = query.executeQuery(
                            "SELECT rowid, highlight(t, 0, '[', ']') FROM t('word w*') ORDER BY " + order);
                    row.next();
                    seen++) {
                long rowid = row.getLong(1);
                assertEquals("[word] [w" + rowid + "]", row.getString(2));
                sql.run("DELETE FROM t WHERE rowid IN (" + rowid + ", " + (rowid + (order.endsWith("DESC") ? -1 : 1))
                        + ")");
            }
            assertEquals(200, seen);
            assertEquals("0", sql.text("SELECT count(*) FROM t('word')"));
        }
    }

    @Test
    void aPrefixThatOutgrowsTheBudgetIsReadInWindows() throws SQLException {
        System.setProperty(MemoryBudget.PROPERTY, "1m");
        try (Sql sql = open("db")) {
            sql.run(
                    "CREATE VIRTUAL TABLE t USING fts5(x)",
                    "INSERT INTO t SELECT printf('w%d w%d w%d', value % 7, 10 + value % 11, 30 + value % 13) || iif(value = 9000, ' w1', '') FROM generate_series(1, 12000)");
            assertEquals("12000|72006000", sql.text("SELECT count(*), sum(rowid) FROM t('w*')"));
            assertEquals(
                    "12000",
                    sql.text("SELECT count(*) FROM (SELECT rowid FROM t('w* + w*') ORDER BY rowid DESC LIMIT 20000)"));
            assertEquals(
                    "9000|[w5] [w12] [w34] [w1],1|[w1] [w11] [w31]",
                    sql.text("SELECT rowid, highlight(t, 0, '[', ']') FROM t('w*') ORDER BY rank LIMIT 2"));
        } finally {
            System.clearProperty(MemoryBudget.PROPERTY);
            MemoryBudget.configure();
        }
    }

    @Test
    void datesAreBoundAndKeysReturned() throws SQLException {
        try (Sql sql = open("db")) {
            sql.run(
                    "CREATE VIRTUAL TABLE t USING fts5(x)",
                    "INSERT INTO t(t, rank) VALUES ('rank', 'bm25(2)')",
                    "INSERT INTO t VALUES (1)");
            try (PreparedStatement insert =
                    sql.connection.prepareStatement("INSERT INTO t VALUES (?)", Statement.RETURN_GENERATED_KEYS)) {
                insert.setDate(1, Date.valueOf("2001-02-03"));
                assertEquals(1, insert.executeUpdate());
                ResultSet keys = insert.getGeneratedKeys();
                assertTrue(keys.next());
                assertEquals(2, keys.getLong(1));
            }
            assertEquals("2", sql.text("SELECT rowid FROM t('2001')"));
        }
    }

    @Test
    void aHugeQueryIsAnsweredOrRefused() throws SQLException {
        try (Sql sql = open("db")) {
            sql.run("CREATE VIRTUAL TABLE t USING fts5(x)", "INSERT INTO t VALUES ('a')");
            assertEquals(
                    "1", sql.text("SELECT rowid FROM t('" + "b OR ".repeat(5000) + "a" + " NOT c".repeat(5000) + "')"));
            assertEquals("1", sql.text("SELECT rowid FROM t('" + "a AND (".repeat(256) + "a" + ")".repeat(256) + "')"));
            assertEquals(
                    "54000",
                    assertThrows(SQLException.class, () -> sql.rows("SELECT * FROM t('" + "(".repeat(100_000) + "')"))
                            .getSQLState());
        }
    }

    @Test
    void tablesAreImportedExportedAndBackedUp() throws SQLException {
        String search =
                "SELECT rowid, *, round(rank, 9) FROM own('two') UNION ALL SELECT rowid, *, 0 FROM outer_('tw*')"
                        + " UNION ALL SELECT doc, term, cnt, 0 FROM terms UNION ALL SELECT rowid, 0, 0, 0 FROM empty('two')";
        String source = folder.resolve("source").toString();
        String expected;
        try (Sql sqlite = new Sql("jdbc:sqlite:" + source)) {
            sqlite.run(
                    "CREATE VIRTUAL TABLE own USING fts5(a, b UNINDEXED, tokenize = porter)",
                    "INSERT INTO own(rowid, a, b) VALUES (5, 'one twos', x'41'), (9, 'three', 2), (11, 'four', 3)",
                    "INSERT INTO own(own, rank) VALUES ('rank', 'bm25(7)')",
                    "CREATE VIRTUAL TABLE outer_ USING fts5(a, b, content = outer__content)",
                    "CREATE TABLE outer__content AS SELECT * FROM own",
                    "INSERT INTO outer_(outer_) VALUES ('rebuild')",
                    "CREATE VIRTUAL TABLE terms USING fts5vocab(own, row)",
                    "CREATE VIRTUAL TABLE empty USING fts5(a, content = '')");
            expected = sqlite.text(search);
        }
        try (Sql sql = new Sql("jdbc:gemel:" + folder.resolve("db") + "?import_from=" + source)) {
            assertEquals(expected, sql.text(search));
            assertEquals(
                    "empty,outer_,outer__content,own,terms", sql.text("SELECT name FROM sqlite_master ORDER BY 1"));
            try (ResultSet columns = sql.connection.getMetaData().getColumns(null, null, "empty", null)) {
                assertTrue(columns.next());
                assertFalse(columns.next());
            }
            sql.run("CREATE VIRTUAL TABLE f USING fts5(a, content = outer__content, follow = on)");
            Transfer.exportSqlite(sql.connection, folder.resolve("out").toString(), new CopyListener() {});
            sql.run(
                    "VACUUM INTO '" + folder.resolve("copy") + "'",
                    "DELETE FROM own",
                    "restore from " + folder.resolve("copy"));
            assertEquals(expected, sql.text(search));
            assertEquals("ok", sql.text("PRAGMA integrity_check"));
        }
        try (Sql sqlite = new Sql("jdbc:sqlite:" + folder.resolve("out"))) {
            assertEquals(expected, sqlite.text(search));
            sqlite.run("UPDATE outer__content SET a = 'one' WHERE a = 'four'", "INSERT INTO empty VALUES ('text')");
            assertEquals("1,3", sqlite.text("SELECT rowid FROM f('one')"));
        }
        String refusal = assertThrows(
                        SQLException.class, () -> new Sql("jdbc:gemel::memory:?import_from=" + folder.resolve("out")))
                .getMessage();
        assertTrue(refusal.contains("contentless fts5 table empty"), refusal);
    }
}
