package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary queries for a few rows visit at most ten times the entries of a like query that is plainly cheap. */
class FewEntriesTest {
    private static final int ROWS = Boolean.getBoolean("gemel.soak") ? 300_000 : 9000;

    /** The rows in states 1 and 2 are the oldest, so that reading back from the newest is no way to find them. */
    private static final String SCHEMA = """
            CREATE TABLE song(id INTEGER PRIMARY KEY, album INT, title TEXT, added INT, state INT,
              name TEXT COLLATE NOCASE UNIQUE);
            CREATE INDEX by_album ON song(album);
            CREATE INDEX by_added ON song(added);
            CREATE INDEX by_state ON song(state);
            INSERT INTO song SELECT value, value / 3, 'title ' || (value * 7919 % 1000), value / 3,
              iif(value < # / 2, value % 3, 3), 'amber' || value FROM generate_series(1, #);
            CREATE TABLE task(id INTEGER PRIMARY KEY, site INT, n INT, job INT, hash INT, done INT, bad INT);
            CREATE INDEX by_site ON task(site, n);
            CREATE INDEX by_hash ON task(job, hash);
            CREATE INDEX by_progress ON task(job, done, bad);
            INSERT INTO task SELECT value, value % 3, value / 3, value % 2, value, 0, 0 FROM generate_series(1, #);
            CREATE VIEW both_ AS SELECT id, album AS n FROM song UNION ALL SELECT id, n FROM task;
            CREATE VIEW albums AS SELECT album, count(*) AS songs FROM song GROUP BY album;
            PRAGMA optimize""";

    private static final Map<String, Connection> DATABASES = new LinkedHashMap<>();

    @BeforeAll
    static void load() throws SQLException {
        for (String mode : new String[] {"btree", "blind"}) {
            DATABASES.put(mode, DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + mode));
            try (Statement statement = DATABASES.get(mode).createStatement()) {
                statement.execute(SCHEMA.replace("#", Integer.toString(ROWS)));
            }
        }
    }

    @AfterAll
    static void close() throws SQLException {
        for (Connection connection : DATABASES.values()) {
            connection.close();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    task a LEFT JOIN (SELECT * FROM song WHERE title <> '') s ON s.id = a.id WHERE a.id = 7 \
                      | task a LEFT JOIN song s ON s.id = a.id AND title <> '' WHERE a.id = 7 |
                    both_ WHERE id IN (7, 8) | song WHERE id IN (7, 8) |
                    task a JOIN both_ b ON b.id = a.n WHERE a.id = 70 | task a JOIN song b ON b.id = a.n WHERE a.id = 70 |
                    task a LEFT JOIN both_ b ON b.id = a.n WHERE a.id = 70 | task a JOIN song b ON b.id = a.n WHERE a.id = 70 |
                    both_ ORDER BY id DESC LIMIT 10 | song ORDER BY id DESC LIMIT 10 |
                    albums WHERE album IN (7, 8) | song WHERE album IN (7, 8) |
                    task a JOIN albums ON album = n WHERE a.id = 70 | task a JOIN song ON album = n WHERE a.id = 70 |
                    task a LEFT JOIN albums ON album = n WHERE a.id = 70 | task a JOIN song ON album = n WHERE a.id = 70 |
                    albums ORDER BY album DESC LIMIT 10 | song ORDER BY album DESC LIMIT 10 |
                    song WHERE state IN (1, 2) ORDER BY id DESC LIMIT 10 | song WHERE state = 1 ORDER BY id DESC LIMIT 10 |
                    task WHERE site IN (1, 2) AND n IN (500, 600) | task WHERE site = 1 AND n IN (500, 600) |
                    task WHERE (site, n) > (1, 2700) ORDER BY site, n LIMIT 10 \
                      | task WHERE site = 1 AND n > 2700 ORDER BY n LIMIT 10 |
                    task WHERE n = 500 | task WHERE site IN (0, 1, 2) AND n = 500 |
                    song ORDER BY added DESC, title LIMIT 10 | song ORDER BY added DESC LIMIT 10 |
                    song WHERE name LIKE ? ORDER BY name LIMIT 10 | song WHERE name >= 'AMBER3' ORDER BY name LIMIT 10 | AMBER3%
                    task WHERE job = 1 AND hash = ? AND done = 0 AND bad = 0 \
                      | task INDEXED BY by_hash WHERE job = 1 AND hash = 777 | 777
                    """)
    void visitsFewEntries(String query, String like, String parameter) throws SQLException {
        for (Map.Entry<String, Connection> database : DATABASES.entrySet()) {
            long cheap = entries(database.getValue(), like, null);
            assertTrue(cheap > 0 && cheap < 100, database.getKey() + ": the like query visits " + cheap);
            long entries = entries(database.getValue(), query, parameter);
            assertTrue(entries <= 10 * cheap, database.getKey() + ": " + entries + " entries against " + cheap);
        }
    }

    private static long entries(Connection connection, String from, String parameter) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("EXPLAIN ANALYZE SELECT * FROM " + from)) {
            if (parameter != null) {
                statement.setString(1, parameter);
            }
            long entries = 0;
            for (ResultSet operators = statement.executeQuery(); operators.next(); ) {
                entries += operators.getLong("entries");
            }
            return entries;
        }
    }

    /** Pages are no entries, so here they are damaged instead: whoever reads them fails. */
    @Test
    void theMiddleOfALargeValueIsNotReadForTheColumnsAroundIt(@TempDir Path folder) throws SQLException, IOException {
        Path file = folder.resolve("db");
        byte[] content = new byte[1 << 20];
        Arrays.fill(content, 200_000, 800_000, (byte) 'Z');
        try (Connection connection = DriverManager.getConnection("jdbc:gemel:" + file + "?write_mode=btree");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE file(name TEXT, content BLOB, kind TEXT)");
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO file VALUES ('a', ?, 'b')")) {
                insert.setBytes(1, content);
                insert.executeUpdate();
                insert.executeUpdate();
            }
        }
        byte[] bytes = Files.readAllBytes(file);
        for (int at = 0; at + 1000 <= bytes.length; at += 1000) {
            if (Arrays.equals(bytes, at, at + 1000, content, 200_000, 201_000)) {
                bytes[at] = 'Y';
            }
        }
        Files.write(file, bytes);
        try (Connection connection = DriverManager.getConnection("jdbc:gemel:" + file)) {
            assertEquals("aa", joined(connection, "name"));
            assertEquals("bb", joined(connection, "kind"));
            assertEquals(
                    "XX001",
                    assertThrows(SQLException.class, () -> joined(connection, "instr(content, x'01')"))
                            .getSQLState());
        }
    }

    private static String joined(Connection connection, String column) throws SQLException {
        StringBuilder values = new StringBuilder();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + column + " FROM file")) {
            while (rows.next()) {
                values.append(rows.getString(1));
            }
        }
        return values.toString();
    }
}
