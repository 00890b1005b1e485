package dev.gemel.tests.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random writes that collide often, among constraints, triggers and foreign keys, must do what they do in SQLite. */
class WritesAgainstSqliteTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 1000 : 15;
    private static final int STATEMENTS = 80;
    private static final String CONSTRAINT_FAILED = "error 19";
    private static final String LAST_ROWID = "SELECT last_insert_rowid()";

    private Random random = new Random(0);

    @Test
    void constraintsTriggersAndForeignKeys() throws SQLException {
        int refused = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            random = new Random(seed);
            try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
                    Connection gemel =
                            DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + pick("btree", "blind"))) {
                List<String> history = new ArrayList<>(List.of("-- seed " + seed));
                for (String sql : schema()) {
                    assertEquals(List.of(), both(sqlite, gemel, sql, history));
                }
                for (int i = 0; i < STATEMENTS; i++) {
                    // SQLite sometimes keeps the rowid of an insert that it refused, and sometimes not.
                    boolean agreed = answer(sqlite, LAST_ROWID).equals(answer(gemel, LAST_ROWID));
                    if (both(sqlite, gemel, write(), history).contains(CONSTRAINT_FAILED)) {
                        refused++;
                    } else if (agreed) {
                        compare(sqlite, gemel, LAST_ROWID, history);
                    }
                    for (String table : List.of("p", "c", "log")) {
                        compare(sqlite, gemel, "SELECT * FROM " + table, history);
                    }
                }
                assertEquals(List.of("ok"), answer(gemel, "PRAGMA integrity_check"), history.get(0));
            }
        }
        assertTrue(refused > SEEDS && refused < SEEDS * STATEMENTS * 3 / 4, refused + " writes were refused");
    }

    @Test
    void upsertsWithoutARead() throws SQLException {
        for (int seed = 0; seed < SEEDS; seed++) {
            random = new Random(seed);
            try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
                    Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=blind")) {
                List<String> history = new ArrayList<>(List.of("-- seed " + seed));
                String types = pick("", "INT", "REAL", "TEXT") + ", b " + pick("", "NUMERIC", "NOT NULL");
                both(sqlite, gemel, "CREATE TABLE t(k PRIMARY KEY, a " + types + ") WITHOUT ROWID", history);
                for (int i = 0; i < STATEMENTS; i++) {
                    String sql = "INSERT INTO t VALUES(" + random.nextInt(5) + ", " + odd() + ", " + odd()
                            + ") ON CONFLICT DO UPDATE SET " + assignment("a") + ", " + assignment("b");
                    assertTrue(
                            answer(gemel, "EXPLAIN QUERY PLAN " + sql)
                                    .toString()
                                    .contains("operand"),
                            sql);
                    both(sqlite, gemel, sql, history);
                    if (random.nextInt(20) == 0) {
                        answer(gemel, pick("PRAGMA wal_checkpoint", "PRAGMA fold"));
                    }
                    compare(sqlite, gemel, "SELECT k, quote(a), quote(b) FROM t", history);
                }
            }
        }
    }

    private String odd() {
        return pick("1", "1.0", "-3", "2.5", "NULL", "'7'", "'x'", "x'32'", "9223372036854775807", "9e999", "-9e999");
    }

    private String assignment(String column) {
        String form = pick("#", "@ + #", "# + @", "@ - #", "min(@, #)", "min(#, @)", "max(@, #)", "max(#, @)");
        return column + " = " + form.replace("@", column).replace("#", pick(odd(), "excluded.a", "excluded.b"));
    }

    private List<String> schema() {
        List<String> all = new ArrayList<>();
        all.add("PRAGMA foreign_keys = " + pick("on", "on", "off"));
        all.add("PRAGMA recursive_triggers = " + pick("on", "off"));
        all.add("CREATE TABLE log(line)");
        all.add("CREATE TABLE p(id INTEGER PRIMARY KEY, a INT UNIQUE" + onConflict() + ", b INT "
                + pick("", "NOT NULL" + onConflict() + " DEFAULT 1", "CHECK (b <> 3)", selfReference()) + ")");
        all.add("CREATE TABLE c(id INTEGER PRIMARY KEY" + onConflict() + ", a INT " + references(pick("p", "p(a)"))
                + ", b INT DEFAULT 2)" + pick("", " WITHOUT ROWID"));
        all.add(pick(
                "CREATE INDEX x ON c(b, a)", "CREATE INDEX x ON c(a + b) WHERE b > 2", "CREATE INDEX x ON p(b DESC)"));
        for (int i = random.nextInt(4); i > 0; i--) {
            String event = pick("INSERT", "UPDATE", "UPDATE OF a", "DELETE");
            String row = event.equals("INSERT") ? "new" : event.equals("DELETE") ? "old" : pick("old", "new");
            String raise = pick("IGNORE", "ABORT, 'no'", "FAIL, 'no'");
            all.add("CREATE TRIGGER t" + i + " " + pick("BEFORE ", "AFTER ") + event + " ON " + pick("p", "c")
                    + " BEGIN INSERT INTO log VALUES('" + i + " ' || quote(" + row + ".id) || quote(" + row + ".a));"
                    + " SELECT RAISE(" + raise + ") WHERE " + row + ".b = " + random.nextInt(12) + "; END");
        }
        return all;
    }

    private String onConflict() {
        return pick("", "", " ON CONFLICT REPLACE", " ON CONFLICT IGNORE", " ON CONFLICT FAIL");
    }

    private String references(String parent) {
        String[] actions = {"NO ACTION", "CASCADE", "CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT"};
        return "REFERENCES " + parent + " ON DELETE " + pick(actions) + " ON UPDATE " + pick(actions)
                + pick("", "", " DEFERRABLE INITIALLY DEFERRED");
    }

    /** After compiling a SET NULL action, SQLite skips that key's check in the statement itself, and admits orphans. */
    private String selfReference() {
        return references("p").replace("SET NULL", "SET DEFAULT");
    }

    private String write() {
        String table = pick("p", "c");
        String or = pick("", "", " OR REPLACE", " OR IGNORE", " OR FAIL", " OR ABORT");
        String where = " WHERE id " + pick("=", "=", "<", ">") + " " + random.nextInt(7);
        String set = " SET " + pick("id", "a", "b") + " = " + pick(small(), "a + 1", "id + 1", "b");
        String returning = pick("", "", " RETURNING *");
        return switch (random.nextInt(10)) {
            case 0 -> pick("BEGIN", "COMMIT", "COMMIT", "ROLLBACK");
            case 1 -> "DELETE FROM " + table + where + returning;
            case 2, 3, 4 -> "UPDATE" + or + " " + table + set + where + returning;
            case 5 ->
                "INSERT" + or + " INTO " + table + " VALUES" + row() + " ON CONFLICT(id) DO UPDATE" + set + returning;
            default -> "INSERT" + or + " INTO " + table + " VALUES" + row() + pick("", "", ", " + row()) + returning;
        };
    }

    private String row() {
        return "(" + small() + ", " + small() + ", " + small() + ")";
    }

    private String small() {
        return random.nextInt(8) == 0 ? "NULL" : Integer.toString(random.nextInt(7));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<String> both(Connection sqlite, Connection gemel, String sql, List<String> history) {
        history.add(sql);
        return compare(sqlite, gemel, sql, history);
    }

    private static List<String> compare(Connection sqlite, Connection gemel, String sql, List<String> history) {
        List<String> expected = answer(sqlite, sql);
        assertEquals(expected, answer(gemel, sql), () -> String.join(";\n", history) + ";\n-- at " + sql + "\n");
        return expected;
    }

    /** The rows in sorted order, or the result code. */
    private static List<String> answer(Connection connection, String sql) {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    List<String> fields = new ArrayList<>();
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        fields.add(result.getString(i));
                    }
                    rows.add(String.join("|", fields));
                }
            }
        } catch (SQLException e) {
            return List.of("error " + e.getErrorCode());
        }
        rows.sort(null);
        return rows;
    }
}
