package dev.gemel.tests.fulltext;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes and queries give SQLite's rows, highlights, snippets and ranks. {@code -Dseed=N} repeats a failure. */
class SearchAgainstSqliteTest {
    private static final long FIRST_SEED = Long.getLong("seed", 1);
    private static final int SEEDS = Integer.getInteger("seeds", Boolean.getBoolean("gemel.soak") ? 40 : 1);
    private static final String TRIGGERS = """
            CREATE TRIGGER i AFTER INSERT ON docs BEGIN
              INSERT INTO t(rowid, a, b, c) VALUES (new.id, new.a, new.b, new.c); END;
            CREATE TRIGGER d AFTER DELETE ON docs BEGIN
              INSERT INTO t(t, rowid, a, b, c) VALUES ('delete', old.id, old.a, old.b, old.c); END;
            CREATE TRIGGER u AFTER UPDATE ON docs BEGIN
              INSERT INTO t(t, rowid, a, b, c) VALUES ('delete', old.id, old.a, old.b, old.c);
              INSERT INTO t(rowid, a, b, c) VALUES (new.id, new.a, new.b, new.c); END;
            PRAGMA recursive_triggers = on""";

    private Connection gemel;
    private Connection sqlite;
    private RandomText text;
    private String where;
    private String target;
    private int rowsCompared;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tokenize=unicode61",
                "tokenize=\"unicode61 remove_diacritics 2 tokenchars '-_—' separators 'x都'\", prefix='1 3'",
                "tokenize=\"unicode61 remove_diacritics 0 categories 'L* M* So'\", detail=column",
                "tokenize=\"ascii tokenchars '.'\", content=docs, content_rowid=id",
                "tokenize=porter, content=docs, content_rowid=id, follow=on",
                "tokenize='porter ascii', content='', contentless_delete=1",
                "tokenize=trigram",
                "tokenize='trigram case_sensitive 1', content='', prefix=2, contentless_delete=1",
                "tokenize='trigram remove_diacritics 1'",
                "detail=none, columnsize=0"
            })
    void answersAgree(String options) throws SQLException {
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            try (Connection ours = DriverManager.getConnection("jdbc:gemel::memory:");
                    Connection theirs = DriverManager.getConnection("jdbc:sqlite::memory:")) {
                gemel = ours;
                sqlite = theirs;
                where = "seed " + seed + ", " + options + ": ";
                text = new RandomText(31 * seed + options.hashCode(), options);
                run(options);
            }
        }
        assertTrue(rowsCompared > 1000, rowsCompared + " rows");
    }

    private void run(String options) throws SQLException {
        boolean external = options.contains("docs");
        target = external ? "docs" : "t";
        // Without positions, FTS5 looks for instances in a column that is not indexed too.
        String last = options.contains("detail") ? "c" : text.pick("c", "c UNINDEXED");
        String create = "CREATE TABLE docs(id INTEGER PRIMARY KEY, a, b, c); CREATE VIRTUAL TABLE t USING fts5(a, b, "
                + last + ", " + options + ");"
                + " CREATE VIRTUAL TABLE by_row USING fts5vocab(t, row); CREATE VIRTUAL TABLE by_col USING fts5vocab(t, col);"
                + " CREATE VIRTUAL TABLE by_instance USING fts5vocab(t, instance);";
        execute(gemel, create + (external && !options.contains("follow") ? TRIGGERS : ""));
        execute(sqlite, create.replace(", follow=on", "") + (external ? TRIGGERS : ""));
        // FTS5 leaves a row in its totals when it deletes it by the rowid alone, and so ranks differently after that.
        boolean ranks = true;
        for (int round = 0; round < 5; round++) {
            execute(
                    gemel,
                    "INSERT INTO t(t, rank) VALUES ('hashsize', " + text.pick("1", "3000", "30000", "300000") + ")");
            compare("BEGIN");
            for (int i = round == 0 ? 200 : 25; i > 0; i--) {
                compare(round == 0 ? insert("NULL") : change());
            }
            ranks &= round == 0 || !options.contains("contentless_delete");
            queries(8, ranks);
            compare(round > 0 && text.random.nextInt(4) == 0 ? "ROLLBACK" : "COMMIT");
            execute(
                    gemel,
                    text.pick("PRAGMA wal_checkpoint", "PRAGMA fold", "INSERT INTO t(t) VALUES ('optimize')", ""));
            queries(20, ranks);
        }
        if (!options.contains("contentless_delete")) {
            compare("SELECT * FROM by_row");
            compare("SELECT * FROM by_col WHERE term >= 'of' AND term < 'the'");
            compare("SELECT * FROM by_instance WHERE term IN ('run', 'the') ORDER BY 1, 2, 3, 4");
        }
        assertEquals(List.of(List.of("ok")), rows(gemel, "PRAGMA integrity_check"), where);
    }

    private String insert(String rowid) {
        return "INSERT OR REPLACE INTO " + target + "(rowid, a, b, c) VALUES (" + rowid + ", " + text.value() + ", "
                + text.value() + ", " + text.value() + ")";
    }

    private String change() {
        int some = text.random.nextInt(260) - 20;
        String set = "UPDATE OR REPLACE " + target + " SET a = " + text.value() + ", b = " + text.value() + ", c = a";
        return switch (text.random.nextInt(10)) {
            case 0, 1 -> insert(Integer.toString(some));
            case 2 -> insert(Long.toString(text.random.nextLong() >> (1 + text.random.nextInt(50))));
            case 3, 4 ->
                "DELETE FROM " + target + " WHERE rowid BETWEEN " + some + " AND " + (some + text.random.nextInt(4));
            case 5, 6 -> set + " WHERE rowid = " + some;
            case 7 -> set + ", rowid = rowid + 7 WHERE rowid = " + some;
            default -> insert("NULL");
        };
    }

    private void queries(int count, boolean ranks) throws SQLException {
        for (int i = 0; i < count; i++) {
            String query = RandomText.quote(text.query(text.random.nextInt(3)));
            String from = " FROM "
                    + text.pick(
                            "t(" + query + ") WHERE 1",
                            "t WHERE t MATCH " + query,
                            "t WHERE t = " + query,
                            "t WHERE b MATCH " + query)
                    + text.pick(
                            "",
                            "",
                            "",
                            " AND rowid > 100",
                            " AND rowid IN (3, 50, '51', 52.0, 190)",
                            " AND rowid BETWEEN 20.5 AND 160",
                            " AND t MATCH 'the'");
            String marks = "highlight(t, " + text.random.nextInt(3) + ", '[', ']'), snippet(t, "
                    + (text.random.nextInt(4) - 1) + ", '<', '>', '…', " + (1 + text.random.nextInt(12)) + ")";
            if (Stream.of("NEAR(", " OR ", " NOT ").filter(query::contains).count() > 1) {
                // FTS5 can then report instances from a part of the query that did not match, even those of another
                // row.
                compare("SELECT rowid" + from);
                continue;
            }
            compare("SELECT rowid, " + marks + (ranks ? ", rank, bm25(t, 4, 0.5)" : "") + from
                    + text.pick("", " ORDER BY rowid DESC"));
            if (ranks) {
                compare("SELECT rowid, rank, " + marks + from
                        + text.pick("", " AND rowid % 3 = 0", " AND rank MATCH 'bm25(2, 0, 7)'") + " ORDER BY "
                        + text.pick("rank", "bm25(t, 3)", "bm25(t, -1)") + ", rowid LIMIT "
                        + text.pick("1", "5", "-1"));
            }
            compare("SELECT count(*) FROM t(" + RandomText.quote(text.jumble()) + ")");
        }
        String part = text.word() + text.pick("", " ", "%", "_") + text.pick("", text.word());
        compare("SELECT rowid, highlight(t, 0, '[', ']') FROM t WHERE a LIKE " + RandomText.quote("%" + part + "%"));
        compare("SELECT rowid FROM t WHERE b GLOB "
                + RandomText.quote("*" + text.pick("", "[]t]he", "[^x]") + part + "*"));
    }

    private void compare(String sql) throws SQLException {
        List<List<Object>> expected;
        try {
            expected = rows(sqlite, sql);
        } catch (SQLException e) {
            assertThrows(SQLException.class, () -> rows(gemel, sql), where + sql + ": " + e.getMessage());
            return;
        }
        List<List<Object>> actual;
        try {
            actual = rows(gemel, sql);
        } catch (SQLException e) {
            throw new AssertionError(where + sql, e);
        }
        for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
            for (int j = 0; j < expected.get(i).size(); j++) {
                if (expected.get(i).get(j) instanceof Double a
                        && actual.get(i).get(j) instanceof Double b
                        && Math.abs(a - b) <= 1e-10 * Math.abs(a)) {
                    actual.get(i).set(j, a);
                }
            }
            assertEquals(expected.get(i), actual.get(i), where + sql);
        }
        assertEquals(expected.size(), actual.size(), where + sql);
        rowsCompared += expected.size();
    }

    private static void execute(Connection connection, String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    private static List<List<Object>> rows(Connection connection, String sql) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                List<Object> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    Object value = result.getObject(i);
                    row.add(value instanceof Double ? value : result.getString(i));
                }
                rows.add(row);
            }
        }
        return rows;
    }
}
