package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chinook, Sakila and Northwind load unchanged, and travel from SQLite to Gemel and back. */
class SampleDatabasesTest {
    private static final String CHINOOK = "chinook/Chinook_Sqlite.sql";
    private static final String SAKILA = "sakila/sqlite-sakila-schema.sql sakila/sqlite-sakila-data.derived.sql.gz";
    private static final String NORTHWIND = "northwind/create.sql";

    /** Sakila's triggers stamp it with the time of loading. */
    private static final String STAMPED = "last_update";

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {CHINOOK, "chinook/Chinook_Sqlite_2022_bom_crlf.sql", SAKILA, NORTHWIND})
    void scriptsLoadInBothWriteModes(String files) throws IOException, SQLException {
        byte[] script = read(files);
        String expected = loadIntoSqlite("expected.sqlite", script);
        for (String mode : List.of("btree", "blind")) {
            String gemel = directory.resolve(mode + ".db").toString();
            Run.of(script, gemel + "?synchronous=off&write_mode=" + mode).succeeded();
            assertSameContents(expected, "jdbc:gemel:" + gemel, STAMPED);
            assertEquals("ok\n", Run.arguments(gemel, "PRAGMA integrity_check").succeeded());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CHINOOK, SAKILA, NORTHWIND})
    void dumpsTravelBothWays(String files) throws Exception {
        String original = loadIntoSqlite("original.sqlite", read(files));
        String gemel = directory.resolve("moved.db").toString();
        Run.of(sqliteDump("original.sqlite"), gemel).succeeded();
        assertSameContents(original, "jdbc:gemel:" + gemel, "");

        String dump = Run.arguments(gemel, ".dump --sqlite").succeeded();
        assertSameContents(original, loadIntoSqlite("back.sqlite", dump.getBytes(StandardCharsets.UTF_8)), "");
    }

    private byte[] sqliteDump(String file) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder("sqlite3", directory.resolve(file).toString(), ".dump").start();
        } catch (IOException e) {
            return abort("the sqlite3 command is not installed");
        }
        byte[] dump = process.getInputStream().readAllBytes();
        assertEquals(0, process.waitFor());
        return dump;
    }

    /** Line ends become LF, as in any shell. */
    private String loadIntoSqlite(String file, byte[] script) throws SQLException {
        String url = "jdbc:sqlite:" + directory.resolve(file) + "?synchronous=off&journal_mode=memory";
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(new String(script, StandardCharsets.UTF_8).replace("\r\n", "\n"));
        }
        return url;
    }

    private static void assertSameContents(String expectedUrl, String actualUrl, String ignored) throws SQLException {
        try (Connection expected = DriverManager.getConnection(expectedUrl);
                Connection actual = DriverManager.getConnection(actualUrl)) {
            String schema = "SELECT type, name, tbl_name FROM sqlite_master";
            assertIterableEquals(rows(expected, schema, ""), rows(actual, schema, ""));
            for (String name : rows(expected, "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')", "")) {
                String query = "SELECT * FROM [" + name.substring(1, name.length() - 1) + "]";
                assertIterableEquals(
                        rows(expected, query, ignored), rows(actual, query, ignored), name + " in " + actualUrl);
            }
        }
    }

    /** Sorted, with each value written so that its type shows. */
    private static List<String> rows(Connection connection, String query, String ignored) throws SQLException {
        List<String> all = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            List<Integer> columns = new ArrayList<>();
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                if (!result.getMetaData().getColumnLabel(i).equals(ignored)) {
                    columns.add(i);
                }
            }
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column : columns) {
                    Object value = result.getObject(column);
                    row.add(
                            value instanceof byte[] blob
                                    ? "x" + HexFormat.of().formatHex(blob)
                                    : value instanceof String ? "'" + value + "'" : String.valueOf(value));
                }
                all.add(String.join("|", row));
            }
        }
        all.sort(null);
        return all;
    }

    private static byte[] read(String files) throws IOException {
        ByteArrayOutputStream script = new ByteArrayOutputStream();
        for (String file : files.split(" ", -1)) {
            try (InputStream in = Files.newInputStream(Run.publicData(file))) {
                (file.endsWith(".gz") ? new GZIPInputStream(in) : in).transferTo(script);
            }
            script.write('\n');
        }
        return script.toByteArray();
    }
}
