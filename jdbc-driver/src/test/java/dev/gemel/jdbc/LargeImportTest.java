package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("soak")
final class LargeImportTest extends OnDisk {
    /** Small rows with random keys, large rows, and a table without rowids: a little over 1 GB. */
    private static final String SCRIPT = """
            CREATE TABLE orders(id INTEGER PRIMARY KEY, code TEXT UNIQUE, customer INTEGER, at TIMESTAMP, total REAL, note TEXT);
            CREATE TABLE documents(id INTEGER PRIMARY KEY, name TEXT, body BLOB);
            CREATE TABLE tags(tag TEXT, item INTEGER, PRIMARY KEY (tag, item)) WITHOUT ROWID;
            CREATE TEMP VIEW n AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
            INSERT INTO orders SELECT i, printf('%08x-%d', i * 2654435761 % 4294967296, i), i * 7919 % 100000,
                1700000000000 + i * 1000, i % 10000 / 100.0, printf('order %d %.*c', i, 40 + i % 60, 'x') FROM n LIMIT 5000000;
            CREATE INDEX by_customer ON orders(customer, at);
            INSERT INTO documents SELECT i, 'document ' || i, CAST(printf('%d%.*c', i, i * 7919 % 200000, 'y') AS BLOB)
                FROM n LIMIT 2000;
            INSERT INTO tags SELECT printf('tag %04d', i / 1000), i FROM n LIMIT 2000000;
            """;

    /** The process with the small heap. */
    static final class Opening {
        private Opening() {}

        public static void main(String[] arguments) throws SQLException {
            DriverManager.getConnection(arguments[0]).close();
        }
    }

    @Test
    void aGigabyteImportsOnASmallHeap() throws Exception {
        source("PRAGMA journal_mode = off; PRAGMA cache_size = -200000;" + SCRIPT);
        assertTrue(Files.size(directory.resolve("app.db")) > 1_000_000_000L);
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Opening.class.getName(),
                        "jdbc:gemel:" + file("app.gemel") + "?import_from=" + file("app.db"))
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("output").toFile())
                .start();
        assertEquals(0, child.waitFor(), Files.readString(directory.resolve("output")));
        try (Connection sqlite = sqlite("app.db", "");
                Connection gemel = gemel("app.gemel", "mode=rw")) {
            for (String query : List.of(
                    "SELECT count(*), sum(customer), max(code), sum(length(note)) FROM orders",
                    "SELECT count(*), max(at) FROM orders WHERE customer = 77",
                    "SELECT id FROM orders WHERE code > 'ffff' ORDER BY code",
                    "SELECT sum(length(body)) FROM documents",
                    "SELECT sum(item) FROM tags WHERE tag = 'tag 0123'")) {
                assertEquals(answer(sqlite, query), answer(gemel, query), query);
            }
        }
    }
}
