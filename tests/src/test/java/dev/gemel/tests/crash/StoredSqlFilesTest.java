package dev.gemel.tests.crash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.pager.page.FileHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Databases of each format, with every kind of thing that SQL can store in it, still hold what was put there: by the
 * {@code features.sql} of that format, and then by those of the earlier ones.
 */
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
            "SELECT name, write_mode, compression FROM gemel_trees WHERE name <> 'by_code' ORDER BY name",
            "PRAGMA user_version",
            "PRAGMA application_id");

    private static final String DATES = "&date_class=text&date_string_format=dd.MM.yyyy";

    @TempDir
    Path folder;

    /** Writes the files into the folder that is its argument. A new format gets a new folder. */
    static final class Generator {
        public static void main(String[] arguments) throws IOException, SQLException {
            Path target = Path.of(arguments[0]);
            Path file = Files.createTempFile("features", ".gemel");
            for (int format = FileHeader.FORMAT; format > 1; format--) {
                // Closing keeps the stored log short.
                try (Connection connection = open(file, DATES)) {
                    fill(connection, format);
                }
            }
            try (Connection connection = open(file, "")) {
                fill(connection, 1);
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
    @CsvSource({"1, sql-clean.gemel", "1, sql-crashed.gemel", "2, sql-clean.gemel", "2, sql-crashed.gemel"})
    void aStoredDatabaseHoldsWhatItsScriptWrites(int format, String name) throws IOException, SQLException {
        for (String stored : List.of("sql-clean.gemel", "sql-crashed.gemel", "sql-crashed.gemel-wal")) {
            try (InputStream bytes = new GZIPInputStream(resource(format, stored + ".gz"))) {
                Files.copy(bytes, folder.resolve(stored));
            }
        }
        try (Connection fresh = open(folder.resolve("fresh"), "")) {
            for (int each = format; each > 0; each--) {
                fill(fresh, each);
            }
            try (Connection stored = open(folder.resolve(name), "&read_only=true")) {
                for (String begin : List.of("BEGIN", "BEGIN AS OF VERSION 'first'", "BEGIN AS OF VERSION 'second'")) {
                    assertEquals(content(fresh, begin), content(stored, begin), begin);
                }
            }
        }
        try (Connection stored = open(folder.resolve(name), "&foreign_keys=on")) {
            if (format >= 2) {
                checkFormat2(stored);
            }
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

    private static void checkFormat2(Connection stored) throws SQLException {
        assertEquals(
                "blind|writes are scattered|\n",
                rows(stored, "SELECT write_mode, reason FROM gemel_trees WHERE name = 'by_code'"));
        assertEquals("6000|\n", rows(stored, "SELECT count(*) FROM codes INDEXED BY by_code WHERE code > ''"));
        assertEquals(
                "[runs] 7 times|\n",
                rows(
                        stored,
                        "SELECT highlight(texts, 1, '[', ']') FROM texts('running NOT 3*') WHERE rowid IN (3, 7, 8)"));
        assertEquals("299|301|\n", rows(stored, "SELECT count(*), max(rowid) FROM texts('title: no*')"));
        assertEquals("301|\n", rows(stored, "SELECT rowid FROM texts('note OR run') ORDER BY rank LIMIT 1"));
        run(stored, "DELETE FROM bare WHERE rowid = 1");
        assertEquals("2|\n", rows(stored, "SELECT rowid FROM bare('ell')"));
        try (PreparedStatement echo = stored.prepareStatement("SELECT ?")) {
            echo.setDate(1, Date.valueOf("2001-02-03"));
            try (ResultSet row = echo.executeQuery()) {
                row.next();
                assertEquals("03.02.2001", row.getString(1));
            }
        }
    }

    private static InputStream resource(int format, String name) {
        return StoredSqlFilesTest.class.getResourceAsStream("/format" + format + "/" + name);
    }

    private static void fill(Connection connection, int format) throws IOException, SQLException {
        try (InputStream script = resource(format, "features.sql")) {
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
