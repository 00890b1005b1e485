package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The versions of one row cost disk, not heap, wherever they are read or rewritten. */
class ManyVersionsTest {
    @TempDir
    Path folder;

    /** Arguments: file, compression, whether to upsert, the number of versions, and the size of each. */
    static final class Main {
        private final int versions;
        private final int valueBytes;

        Main(int versions, int valueBytes) {
            this.versions = versions;
            this.valueBytes = valueBytes;
        }

        public static void main(String[] arguments) throws SQLException {
            Child.tieToParent();
            Main main = new Main(Integer.parseInt(arguments[3]), Integer.parseInt(arguments[4]));
            String file = arguments[0];
            try (Connection connection = open(file)) {
                main.write(connection, arguments[1], Boolean.parseBoolean(arguments[2]));
                main.verify(connection);
            }
            try (Connection connection = open(file);
                    Statement statement = connection.createStatement()) {
                statement.execute("PRAGMA wal_checkpoint");
                statement.execute("VACUUM INTO '" + file + ".copy'");
                statement.execute("VACUUM");
                main.verify(connection);
            }
            try (Connection copy = open(file + ".copy")) {
                main.verify(copy);
            }
        }

        private static Connection open(String file) throws SQLException {
            return DriverManager.getConnection("jdbc:gemel:" + file + "?synchronous=OFF&busy_timeout=60000");
        }

        private void write(Connection connection, String compression, boolean upsert) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute(
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, n, v) WITH (write_mode = blind, compression = "
                                + compression + ")");
                statement.execute("INSERT INTO t VALUES (1, 0, 'before'), (2, 0, ''), (3, 0, 'after')");
                try (PreparedStatement write = connection.prepareStatement(
                        upsert
                                ? "INSERT INTO t VALUES (2, ?, ?) ON CONFLICT DO UPDATE SET n = n + 1, v = excluded.v"
                                : "REPLACE INTO t VALUES (2, ?, ?)")) {
                    for (int version = 1; version <= versions; version++) {
                        write.setInt(1, version);
                        write.setBytes(2, value(version));
                        write.execute();
                        statement.execute("CREATE VERSION 'v" + version + "'");
                    }
                }
            }
        }

        private void verify(Connection connection) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                verifyRows(statement, versions);
                for (int version : new int[] {1, versions / 2, versions - 1}) {
                    statement.execute("BEGIN AS OF VERSION 'v" + version + "'");
                    verifyRows(statement, version);
                    statement.execute("ROLLBACK");
                }
                try (ResultSet check = statement.executeQuery("PRAGMA integrity_check")) {
                    assertTrue(check.next());
                    assertEquals("ok", check.getString(1));
                }
            }
        }

        private void verifyRows(Statement statement, int version) throws SQLException {
            try (ResultSet all = statement.executeQuery("SELECT count(*), sum(n), sum(length(v)) FROM t")) {
                assertTrue(all.next());
                assertEquals(
                        List.of(3, version, valueBytes + 11), List.of(all.getInt(1), all.getInt(2), all.getInt(3)));
            }
            try (ResultSet row = statement.executeQuery("SELECT v FROM t WHERE id = 2")) {
                assertTrue(row.next());
                assertArrayEquals(value(version), row.getBytes(1));
            }
        }

        /** A third of it compresses. */
        private byte[] value(int version) {
            byte[] noise = new byte[valueBytes / 3 * 2];
            new SplittableRandom(version).nextBytes(noise);
            return Arrays.copyOf(noise, valueBytes);
        }
    }

    private void run(int heapMegabytes, String compression, boolean upsert, int versions, int valueBytes)
            throws Exception {
        List<String> flags = List.of("-Xmx" + heapMegabytes + "m", "-XX:TieredStopAtLevel=1");
        try (Child child = Child.start(
                flags, Main.class, folder.resolve("versions.db"), compression, upsert, versions, valueBytes)) {
            assertEquals(List.of(), child.finish());
        }
    }

    @Test
    void aRowsVersionsOutgrowTheHeap() throws Exception {
        run(64, "none", true, 110, 600_000);
    }

    @ParameterizedTest
    @Tag("soak")
    @CsvSource({
        "none, false, 250, 1048576",
        "lz4, true, 250, 1048576",
        "lz4, false, 40, 10485760",
        "none, true, 5000, 60000"
    })
    void atFullSize(String compression, boolean upsert, int versions, int valueBytes) throws Exception {
        run(256, compression, upsert, versions, valueBytes);
    }
}
