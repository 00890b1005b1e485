package dev.gemel.tests.bench;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;

/** What is measured, and how each is set up: a 64 MiB cache, and commits that reach the operating system. */
enum Engine {
    /** With no mode declared. */
    GEMEL,
    /** With each table and index declared a b-tree. */
    GEMEL_BTREE,
    /** With each declared blind. */
    GEMEL_BLIND,
    /** Gemel with the scanned table in the merge-tree, compressed. */
    GEMEL_LZ4,
    GEMEL_ZSTD,
    SQLITE,
    H2,
    ROCKSDB,
    /** A column store, and so a yardstick for scans but no peer. It takes as much memory as it likes. */
    DUCKDB;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean isPeer() {
        return this == SQLITE || this == H2 || this == ROCKSDB;
    }

    /** What follows the definition of the table that is scanned. */
    String forScans() {
        return switch (this) {
            case GEMEL -> " WITH (write_mode = btree)";
            case GEMEL_LZ4 -> " WITH (write_mode = blind, compression = lz4)";
            case GEMEL_ZSTD -> " WITH (write_mode = blind, compression = zstd)";
            default -> "";
        };
    }

    /** What follows the definition of a table, whose indexes follow it. */
    String declared() {
        return this == GEMEL_BTREE
                ? " WITH (write_mode = btree)"
                : this == GEMEL_BLIND ? " WITH (write_mode = blind)" : "";
    }

    /** Gemel as a user gets it, or in one of the two modes that it chooses between. */
    boolean isGemelInSomeMode() {
        return this == GEMEL || this == GEMEL_BTREE || this == GEMEL_BLIND;
    }

    Connection connect(Path folder, String synchronous) throws SQLException {
        return connect(folder, synchronous, 0);
    }

    /** @param threads for one query of Gemel or DuckDB, or 0 for the default */
    Connection connect(Path folder, String synchronous, int threads) throws SQLException {
        Path file = folder.resolve("db");
        String shared = "?busy_timeout=60000&cache_size=-65536&synchronous=" + synchronous;
        return switch (this) {
            case GEMEL, GEMEL_BTREE, GEMEL_BLIND, GEMEL_LZ4, GEMEL_ZSTD ->
                DriverManager.getConnection("jdbc:gemel:" + file + shared + (threads > 0 ? "&threads=" + threads : ""));
            case DUCKDB ->
                DriverManager.getConnection("jdbc:duckdb:" + file + ";autoinstall_known_extensions=false"
                        + (threads > 0 ? ";threads=" + threads : ""));
            case SQLITE -> {
                Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file + shared
                        + "&journal_mode=WAL&mmap_size=2000000000&jdbc.get_generated_keys=false");
                try (Statement statement = connection.createStatement()) {
                    statement.execute("PRAGMA wal_autocheckpoint=16000");
                }
                yield connection;
            }
            case H2 -> {
                if (!synchronous.equals("NORMAL")) {
                    throw new IllegalArgumentException("H2 does not sync at commit");
                }
                yield DriverManager.getConnection(
                        "jdbc:h2:" + file + ";CACHE_SIZE=65536;WRITE_DELAY=0;OPTIMIZE_REUSE_RESULTS=0");
            }
            case ROCKSDB -> throw new IllegalArgumentException("RocksDB has no SQL");
        };
    }
}
