package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class SqliteFilesTest {
    /** As sqlite3 writes it, when each character is one byte. */
    private static final String DUMP = """
            PRAGMA foreign_keys=OFF;
            BEGIN TRANSACTION;
            CREATE TABLE t(a, b);
            INSERT INTO t VALUES('aÿb','it''s ÿ''');
            ANALYZE sqlite_schema;
            INSERT INTO sqlite_stat1 VALUES('t','i','1 1');
            ANALYZE sqlite_schema;
            INSERT INTO sqlite_stat4 VALUES('t','i','1 1','0 0','0 0',X'03130961ff62');
            CREATE INDEX i ON t(a);
            COMMIT;
            """;

    @TempDir
    Path directory;

    private String file(String name) {
        return directory.resolve(name).toString();
    }

    @Test
    void aFileGoesInAndOut() throws SQLException {
        try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite:" + file("app.db"))) {
            sqlite.createStatement().executeUpdate("CREATE TABLE t(a); INSERT INTO t VALUES (1), (2)");
        }
        Run in = Run.arguments(file("app.gemel") + "?date_class=text", "--import-sqlite", file("app.db"));
        assertEquals("", in.succeeded());
        assertTrue(in.err().contains("t: 2 rows"), in.err());
        Run.arguments(file("app.gemel"), "--import-sqlite", file("app.db")).failedWith("already exists");
        Run.arguments(file("other"), "--import-sqlite", file("missing.db")).failedWith("no such file");
        Run.arguments(file("other"), "--import-sqlite", file("app.gemel")).failedWith("not a SQLite database");
        Run.arguments(file("other"), "--export-sqlite", file("back.db")).failedWith("does not exist");
        assertFalse(Files.exists(directory.resolve("other")));

        String dump = Run.arguments(file("app.gemel"), ".dump").succeeded();
        assertEquals("text\n", Run.script(dump + "PRAGMA date_class;").succeeded());
        Run.arguments(file("app.gemel"), "INSERT INTO t VALUES (4)", "--export-sqlite", file("back.db"))
                .succeeded();
        try (Connection back = DriverManager.getConnection("jdbc:sqlite:" + file("back.db"));
                ResultSet sum = back.createStatement().executeQuery("SELECT sum(a) FROM t")) {
            assertTrue(sum.next());
            assertEquals(7, sum.getInt(1));
        }
    }

    @Test
    void aDumpLoadsWithItsSamplesAndItsBytes() {
        byte[] script = (DUMP + "SELECT typeof(a), hex(a), hex(b) FROM t;").getBytes(StandardCharsets.ISO_8859_1);
        Run run = Run.of(script);
        assertEquals("text|61FF62|6974277320FF27\n", run.succeeded());
        assertTrue(run.err().contains("line 4 has text that is not UTF-8"), run.err());
        assertEquals(
                "text|61C3BF62|6974277320C3BF27\n",
                Run.of(script, "--encoding", "windows-1252").succeeded());
        Run.of(DUMP.replace("t(a, b)", "t(a, ÿ)").getBytes(StandardCharsets.ISO_8859_1))
                .failedWith("line 3", "--encoding");
    }
}
