package dev.gemel.tests.crash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Format 1 databases with every kind of thing that SQL can store still hold what {@code features.sql} put there. */
class StoredSqlFilesTest {
    private static final List<String> QUERIES = List.of(
            "SELECT type, name, tbl_name, sql FROM sqlite_master ORDER BY name",
            "SELECT id, typeof(v), hex(v), hex(t), quote(r), twice, thrice, added FROM kinds",
            "SELECT typeof(v), hex(v), hex(t) FROM kinds INDEXED BY by_v ORDER BY v DESC, t",
            "SELECT * FROM many",
            "SELECT note, n FROM many INDEXED BY by_note ORDER BY note",
            "SELECT * FROM lz",
            "SELECT * FROM zs",
            "SELECT * FROM logins",
            "SELECT * FROM totals",
            "SELECT * FROM sqlite_sequence",
            "SELECT * FROM sqlite_stat1 ORDER BY 1, 2",
            "SELECT name, write_mode, compression FROM gemel_trees ORDER BY name",
            "PRAGMA user_version",
            "PRAGMA application_id");

    @TempDir
    Path folder;

    /** Writes the files into the folder that is its argument. A new format gets a new folder. */
    static final class Generator {
        public static void main(String[] arguments) throws IOException, SQLException {
            Path target = Path.of(arguments[0]);
            Path file = Files.createTempFile("features", ".gemel");
            try (Connection connection = open(file, "")) {
                fill(connection);
                pack(file, target.resolve("sql-crashed.gemel.gz"));
                pack(Path.of(file + "-wal"), target.resolve("sql-crashed.gemel-wal.gz"));
            }
            pack(file, target.resolve("sql-clean.gemel.gz"));
            Files.delete(file);
        }

        private static void pack(Path from, Path to) throws IOException {
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(to))) {
                Files.copy(from, out);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sql-clean.gemel", "sql-crashed.gemel"})
    void aStoredDatabaseHoldsWhatItsScriptWrites(String name) throws IOException, SQLException {
        for (String stored : List.of("sql-clean.gemel", "sql-crashed.gemel", "sql-crashed.gemel-wal")) {
            try (InputStream bytes = new GZIPInputStream(resource(stored + ".gz"))) {
                Files.copy(bytes, folder.resolve(stored));
            }
        }
        try (Connection fresh = open(folder.resolve("fresh"), "")) {
            fill(fresh);
            try (Connection stored = open(folder.resolve(name), "&read_only=true")) {
                for (String begin : List.of("BEGIN", "BEGIN AS OF VERSION 'first'", "BEGIN AS OF VERSION 'second'")) {
                    assertEquals(content(fresh, begin), content(stored, begin), begin);
                }
            }
        }
        try (Connection stored = open(folder.resolve(name), "&foreign_keys=on")) {
            assertEquals("in the log|\n", rows(stored, "SELECT * FROM newest"));
            assertEquals("first|\nsecond|\n", rows(stored, "SELECT name FROM gemel_versions"));
            assertEquals("5|\n", rows(stored, "PRAGMA keep_versions"));
            assertEquals(
                    "19|0|0|\n7|-1|9|\n10|1|0|\n",
                    rows(stored, "SELECT n, low, high FROM lz WHERE k IN ('key 1', 'key 2', 'key 3')"));
            run(stored, "PRAGMA expire; DELETE FROM kinds WHERE id = 13; INSERT INTO kinds(v) VALUES (1)");
            assertEquals(
                    "14|814|2|\n",
                    rows(
                            stored,
                            "SELECT max(id), (SELECT count(*) FROM many), (SELECT count(*) FROM logins) FROM kinds"));
            run(stored, "DROP VERSION 'first'; DROP VERSION 'second'; VACUUM");
            assertEquals("ok|\n", rows(stored, "PRAGMA integrity_check"));
        }
    }

    private static Connection open(Path file, String options) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + file + "?background=off&synchronous=off" + options);
    }

    private static InputStream resource(String name) {
        return StoredSqlFilesTest.class.getResourceAsStream("/format1/" + name);
    }

    private static void fill(Connection connection) throws IOException, SQLException {
        try (InputStream script = resource("features.sql")) {
            run(connection, new String(script.readAllBytes(), UTF_8));
        }
    }

    private static String content(Connection connection, String begin) throws SQLException {
        run(connection, begin);
        StringBuilder all = new StringBuilder();
        for (String query : QUERIES) {
            all.append(rows(connection, query));
        }
        run(connection, "COMMIT");
        return all.toString();
    }

    private static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        }
    }

    private static String rows(Connection connection, String query) throws SQLException {
        StringBuilder text = new StringBuilder();
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            while (row.next()) {
                for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                    text.append(row.getString(i)).append('|');
                }
                text.append('\n');
            }
        }
        return text.toString();
    }
}
