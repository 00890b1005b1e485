package dev.gemel.tests.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.parse.SqlParser;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

/** Wherever SQLite takes a keyword as a name, Gemel does too, and makes the same of it. */
final class KeywordsAsNamesTest {
    /** One or two of each kind that the grammar tells apart. The soak profile takes all. */
    private static final List<String> SAMPLE = List.of(
            "WITH",
            "GENERATED",
            "ALWAYS",
            "CAST",
            "RAISE",
            "CURRENT_TIME",
            "LIKE",
            "LEFT",
            "INDEXED",
            "END",
            "WINDOW",
            "OVER",
            "FILTER",
            "IF",
            "COLUMN",
            "TYPE",
            "VERSION",
            "ROWS");

    private static final List<String> PLACES = List.of(
            "CREATE TABLE #(a); INSERT INTO # VALUES (1); UPDATE # SET a = 2; SELECT * FROM #",
            "CREATE TABLE \"#\"(a); INSERT INTO main.# (a) SELECT 1; SELECT #.a, #.*, main.#.a FROM main.# WHERE 1 IN #",
            "CREATE TABLE IF NOT EXISTS #(a); DELETE FROM #; ALTER TABLE # ADD b; DROP TABLE #",
            "CREATE TABLE u(#, b); INSERT INTO u(#) VALUES (1); UPDATE u SET # = 2, (#, b) = (3, 4); SELECT u.# FROM u",
            "CREATE TABLE u(a, # INT); SELECT name, type FROM pragma_table_info('u')",
            "CREATE TABLE u(a #); SELECT name, type FROM pragma_table_info('u')",
            "CREATE TABLE u(a TIMESTAMP # TIME ZONE, b X #(3)); SELECT name, type FROM pragma_table_info('u')",
            "CREATE TABLE u(a INT # NOT NULL); SELECT name, type FROM pragma_table_info('u')",
            "CREATE TABLE u(a DEFAULT #); INSERT INTO u DEFAULT VALUES; SELECT length(a) FROM u",
            "CREATE TABLE u(a CONSTRAINT # UNIQUE, CONSTRAINT # CHECK (a), FOREIGN KEY (a) REFERENCES #(#) MATCH #)",
            "CREATE TABLE u(\"#\" CHECK (# > 0), UNIQUE (#), PRIMARY KEY (# DESC))",
            "CREATE INDEX # ON t(a); SELECT a FROM t INDEXED BY #; DROP INDEX #",
            "CREATE INDEX i ON t(#, # DESC) WHERE # > 0",
            "CREATE VIEW #(#) AS SELECT 1; DROP VIEW #",
            "CREATE TRIGGER # UPDATE OF #, # ON t WHEN new.# BEGIN SELECT old.#; END; DROP TRIGGER #",
            "CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1 #; UPDATE t SET a = #; END",
            "ALTER TABLE t RENAME TO #; SELECT name FROM sqlite_master",
            "CREATE TABLE u(a); ALTER TABLE u ADD #; SELECT name FROM pragma_table_info('u')",
            "CREATE TABLE u(a); ALTER TABLE u ADD # INT; SELECT name FROM pragma_table_info('u')",
            "CREATE TABLE u(a); ALTER TABLE u RENAME a TO #; ALTER TABLE u RENAME COLUMN # TO b",
            "ALTER TABLE t RENAME # TO b",
            "ALTER TABLE t DROP #",
            "ALTER TABLE t ALTER # SET NOT NULL",
            "SELECT length(#) FROM t",
            "SELECT typeof(#), 1 + #, - # FROM t WHERE # AND NOT # IS NULL GROUP BY # HAVING # ORDER BY # LIMIT 1",
            "SELECT length(a) FROM (SELECT # AS a FROM t)",
            "SELECT length((#)), length(CASE # WHEN # THEN # ELSE # END), a IN (#, #), a BETWEEN # AND # FROM t",
            "SELECT a LIKE # ESCAPE 1, a NOT LIKE # FROM t",
            "SELECT a # FROM t",
            "SELECT a #, 1 #",
            "SELECT 1 #",
            "SELECT count(*) #, (1) # FROM t",
            "SELECT a AS # FROM t AS #",
            "SELECT a FROM t #",
            "SELECT #.a FROM t # JOIN t AS u USING (a)",
            "SELECT * FROM (SELECT 1) #, t # WHERE 1",
            "SELECT a FROM t JOIN t AS u USING (a, #)",
            "SELECT * FROM t AS #, (t AS u JOIN t AS v ON 1) # LIMIT 0",
            "SELECT typeof(CAST(1 AS #)), typeof(CAST(1 AS # INT))",
            "WITH #(#) AS (SELECT 1) SELECT * FROM #",
            "WITH c AS (SELECT 1), # AS (SELECT 2) SELECT * FROM (#)",
            "SELECT sum(a) OVER # FROM t WINDOW # AS (ORDER BY a)",
            "SELECT sum(a) OVER (# ORDER BY a) FROM t WINDOW # AS ()",
            "SELECT sum(a) OVER (PARTITION BY # ORDER BY # ROWS 1 PRECEDING), count(#) FILTER (WHERE #) FROM t",
            "INSERT INTO t AS # VALUES (1, 2) ON CONFLICT DO UPDATE SET # = excluded.# RETURNING a #",
            "UPDATE t AS # SET a = 2 FROM t AS u; DELETE FROM t AS #",
            "SAVEPOINT #; ROLLBACK TO #; RELEASE #",
            "SAVEPOINT #; ROLLBACK TRANSACTION # TO SAVEPOINT #; RELEASE SAVEPOINT #",
            "PRAGMA table_info(#)");

    @Test
    void everyKeywordInEveryPlace() throws SQLException {
        List<String> differences = new ArrayList<>();
        int accepted = 0;
        for (String keyword : Boolean.getBoolean("gemel.soak") ? SqlParser.keywords() : SAMPLE) {
            try (Connection sqlite = open("jdbc:sqlite::memory:", keyword);
                    Connection gemel = open("jdbc:gemel::memory:", keyword)) {
                for (String place : PLACES) {
                    String script = place.replace("#", keyword);
                    String expected = outcome(sqlite, script);
                    if (!expected.startsWith("!")) {
                        accepted++;
                        String actual = outcome(gemel, script);
                        if (!actual.equals(expected)) {
                            differences.add(script + " gives " + actual + ", not " + expected);
                        }
                    }
                }
            }
        }
        assertEquals("", String.join("\n", differences));
        assertTrue(accepted > 500, "SQLite took only " + accepted);
    }

    private static Connection open(String url, String keyword) throws SQLException {
        Connection connection = DriverManager.getConnection(url);
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("CREATE TABLE t(a, \"" + keyword + "\"); INSERT INTO t VALUES (1, 2)");
        }
        return connection;
    }

    /** The rows of a script, which is then undone; or "!" and its error. */
    private static String outcome(Connection connection, String script) throws SQLException {
        StringJoiner rows = new StringJoiner("|", "[", "]");
        try (Statement statement = connection.createStatement()) {
            statement.execute("BEGIN");
            try {
                for (String sql : script.split("; (?!END|UPDATE t SET a = )", -1)) {
                    ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
                    while (result != null && result.next()) {
                        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                            rows.add(result.getString(i));
                        }
                    }
                }
                return rows.toString();
            } catch (SQLException e) {
                return "! " + e.getMessage();
            } finally {
                try (Statement undo = connection.createStatement()) {
                    undo.execute("ROLLBACK");
                }
            }
        }
    }
}
