package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The write mode that chooses itself, at default sizes. Background work is done by {@code wal_checkpoint}. */
class AutoModeTest {
    private static final String MODES = "SELECT name, write_mode FROM gemel_trees ORDER BY name";

    private String url;
    private Sql sql;
    private int rows;

    @BeforeEach
    void open(@TempDir Path directory) throws SQLException {
        url = "jdbc:gemel:" + directory.resolve("db") + "?synchronous=off&background=off";
        sql = new Sql(url);
        sql.run(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, code TEXT, at INT, n INT)",
                "CREATE INDEX by_code ON t(code)",
                "CREATE INDEX by_time ON t(at)");
    }

    @AfterEach
    void close() throws SQLException {
        assertEquals("ok", sql.text("PRAGMA integrity_check"));
        sql.close();
    }

    private void load(int batches) throws SQLException {
        for (int i = 0; i < batches; i++, rows += 200) {
            sql.run("INSERT INTO t SELECT value, printf('%040d', value * 2654435761 % 4294967296), value, 0"
                    + " FROM generate_series(" + rows + ", " + (rows + 199) + ")");
        }
    }

    private void readRanges(int count) throws SQLException {
        sql.text("SELECT sum((SELECT id FROM t WHERE code > printf('%040d', value * 40009) ORDER BY code LIMIT 1))"
                + " FROM generate_series(1, " + count + ")");
    }

    private String reasonOf(String name) throws SQLException {
        return sql.text("SELECT declared_mode, reason FROM gemel_trees WHERE name = '" + name + "'");
    }

    @Test
    void aScatteredIndexTurnsBlindAndBackAndBlindAgain() throws SQLException {
        load(20);
        assertEquals("by_code|btree,by_time|btree,t|btree", sql.text(MODES));
        load(200);
        assertEquals("by_code|blind,by_time|btree,t|btree", sql.text(MODES));
        assertEquals("auto|writes are scattered", reasonOf("by_code"));
        assertTrue(sql.text("EXPLAIN QUERY PLAN INSERT INTO t(code) VALUES (1)")
                .contains("WRITE INDEX by_code (blind, no read) AUTO: writes are scattered"));

        // Neither a pause, nor a close, nor a few reads fold it.
        sql.close();
        sql = new Sql(url);
        readRanges(100);
        sql.run("PRAGMA wal_checkpoint");
        assertEquals("blind|1", sql.text("SELECT write_mode, segments > 0 FROM gemel_trees WHERE name = 'by_code'"));

        readRanges(100_000);
        sql.run("PRAGMA wal_checkpoint");
        assertEquals(
                "btree|0|0",
                sql.text("SELECT write_mode, segments, memory_bytes FROM gemel_trees WHERE name = 'by_code'"));
        assertEquals("auto|reads outweigh writes", reasonOf("by_code"));

        load(200);
        assertEquals("by_code|blind,by_time|btree,t|btree", sql.text(MODES));
    }

    @Test
    void scatteredUpdatesTurnATableBlindUntilItIsEmptied() throws SQLException {
        load(400);
        for (int i = 0; i < 8000; i++) {
            sql.run("UPDATE t SET n = n + 1 WHERE id = " + i * 7919L % rows);
        }
        assertEquals("auto|writes are scattered", reasonOf("t"));
        assertEquals("8000", sql.text("SELECT sum(n) FROM t"));
        sql.run("DELETE FROM t");
        assertEquals("by_code|btree,by_time|btree,t|btree", sql.text(MODES));
    }

    @Test
    void ofKeysInOrderOnlyThoseCloseTogetherGoToTheBTreeOfABlindTable() throws SQLException {
        load(400);
        for (int i = 0; i < 8000; i++) {
            sql.run("UPDATE t SET n = n + 1 WHERE id = " + i * 7919L % rows);
        }
        assertEquals("auto|writes are scattered", reasonOf("t"));
        sql.run("PRAGMA wal_checkpoint");
        long sparse = bytesHeldAfter("UPDATE t SET n = 7 WHERE id % 60 = 1");
        sql.run("PRAGMA write_mode = blind");
        long allBlind = bytesHeldAfter("UPDATE t SET n = 7 WHERE id % 60 = 2");
        sql.run("PRAGMA write_mode = declared");
        assertEquals((double) allBlind, (double) sparse, allBlind * 0.02);
        long dense = bytesHeldAfter("UPDATE t SET n = 8");
        assertTrue(dense > 0 && dense < 60 * allBlind / 4, dense + " bytes");
    }

    private long bytesHeldAfter(String change) throws SQLException {
        String held = "SELECT memory_bytes FROM gemel_trees WHERE name = 't'";
        long before = Long.parseLong(sql.text(held));
        sql.run(change);
        return Long.parseLong(sql.text(held)) - before;
    }

    @Test
    void declarationsAndTheConnectionsModeWin() throws SQLException {
        sql.run("PRAGMA write_mode = btree");
        load(200);
        sql.run("PRAGMA write_mode = declared", "ALTER INDEX by_code SET (write_mode = btree)");
        load(100);
        assertEquals("0", sql.text("SELECT sum(memory_bytes + segments) FROM gemel_trees"));
        assertEquals("btree|declared", reasonOf("by_code"));

        sql.run("ALTER INDEX by_code SET (write_mode = blind)");
        load(10);
        readRanges(100_000);
        sql.run("PRAGMA wal_checkpoint");
        assertEquals("blind|1", sql.text("SELECT write_mode, segments > 0 FROM gemel_trees WHERE name = 'by_code'"));

        sql.run("ALTER INDEX by_code SET (write_mode = auto)");
        load(100);
        assertEquals("auto|writes are scattered", reasonOf("by_code"));
    }

    @Test
    void aChoiceIsUndoneWithItsTransactionAndCopiedByABackup(@TempDir Path directory) throws SQLException {
        sql.run("PRAGMA cache_size = 100", "BEGIN");
        load(200);
        assertEquals("auto|writes are scattered", reasonOf("by_code"));
        sql.run("ROLLBACK");
        assertEquals("auto|writes are few or close together", reasonOf("by_code"));
        load(200);
        sql.run("VACUUM INTO '" + directory.resolve("copy") + "'");
        try (Sql copy = new Sql("jdbc:gemel:" + directory.resolve("copy"))) {
            assertEquals("by_code|blind,by_time|btree,t|btree", copy.text(MODES));
        }
    }
}
