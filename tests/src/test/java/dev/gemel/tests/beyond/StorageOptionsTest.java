package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorageOptionsTest {
    @TempDir
    Path directory;

    private Sql open(String keys) throws SQLException {
        try {
            return new Sql("jdbc:gemel:" + directory.resolve("db") + "?" + keys);
        } catch (SQLException e) {
            assumeFalse(keys.contains("direct") && e.getMessage().contains("direct I/O"), e.getMessage());
            throw e;
        }
    }

    @ParameterizedTest
    @CsvSource({"mmap, zstd", "pread, lz4", "direct, none", "direct, lz4"})
    void segmentsAreWrittenAndReadInEachIoModeAndCompression(String io, String compression) throws SQLException {
        try (Sql sql = open("io=" + io)) {
            sql.run(
                    "CREATE TABLE t(k INTEGER PRIMARY KEY, v) WITH (write_mode = blind, compression = " + compression
                            + ")",
                    "CREATE INDEX by_v ON t(v) WITH (write_mode = btree)",
                    "INSERT INTO t SELECT value * 7919 % 10007, printf('%050d', value) FROM generate_series(1, 10000)");
        }
        try (Sql sql = open("io=" + io)) {
            assertEquals("10000|50005000", sql.text("SELECT count(*), sum(CAST(v AS INTEGER)) FROM t NOT INDEXED"));
            assertEquals("ok", sql.text("PRAGMA integrity_check"));
            double ratio =
                    Double.parseDouble(sql.text("SELECT 1.0 * sum(stored_bytes) / sum(raw_bytes) FROM gemel_segments"));
            assertTrue(compression.equals("none") ? ratio >= 1 : ratio < 0.5, "stored share " + ratio);
        }
    }

    @Test
    void rowsExpireInTheBackground() throws SQLException, InterruptedException {
        try (Sql sql = open("synchronous=off")) {
            sql.run(
                    "CREATE TABLE s(id TEXT PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 3600)",
                    "INSERT INTO s VALUES ('fresh', unixepoch()), ('never', NULL), ('text', '2001-01-01 00:00:00')",
                    "INSERT INTO s SELECT value, value FROM generate_series(1, 2500)");
            for (int polls = 0;
                    polls < 600 && !sql.text("SELECT count(*) FROM s").equals("2");
                    polls++) {
                Thread.sleep(100);
            }
            assertEquals("fresh,never", sql.text("SELECT id FROM s ORDER BY id"));
            assertEquals("ok", sql.text("PRAGMA integrity_check"));
        }
    }
}
