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

/**
 * Triggers and key actions that change the very row being written. SQLite leaves the outcome undefined, so this checks
 * what must hold whatever it is: every index matches its table, and no constraint is broken.
 */
class SelfChangingWritesTest {
    private static final long FIRST_SEED = Long.getLong("seed", 1);
    private static final int SEEDS = Integer.getInteger("seeds", Boolean.getBoolean("gemel.soak") ? 5000 : 40);
    private static final int STATEMENTS = 40;

    private Random random = new Random(0);

    @Test
    void indexesAndConstraintsHold() throws SQLException {
        int done = 0;
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            random = new Random(seed);
            String url = "jdbc:gemel::memory:?foreign_keys=on&write_mode=" + pick("btree", "blind");
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                List<String> history = new ArrayList<>(List.of("-- seed " + seed + ", " + url));
                for (String sql : schema()) {
                    history.add(sql);
                    statement.execute(sql);
                }
                for (int i = 0; i < STATEMENTS; i++) {
                    // Within a transaction a statement must undo its own failure.
                    String begin = pick("", "BEGIN", "BEGIN CONCURRENT");
                    attempt(statement, begin, history);
                    done += attempt(statement, "UPDATE fuel SET n = 0; " + write(this::small), history) ? 1 : 0;
                    if (!begin.isEmpty() && !attempt(statement, "COMMIT", history)) {
                        attempt(statement, "ROLLBACK", history);
                    }
                    for (String check : List.of("integrity_check", "foreign_key_check")) {
                        try (ResultSet rows = statement.executeQuery("PRAGMA " + check)) {
                            assertEquals(
                                    "ok", rows.next() ? rows.getString(1) : "ok", () -> String.join(";\n", history));
                        }
                    }
                }
            }
        }
        assertTrue(done > SEEDS * STATEMENTS / 3, "only " + done + " writes were let through");
    }

    private static boolean attempt(Statement statement, String sql, List<String> history) {
        history.add(sql);
        try {
            statement.execute(sql);
            return true;
        } catch (SQLException e) {
            assertTrue(
                    e.getErrorCode() == 19 || e.getErrorCode() == 20,
                    () -> String.join(";\n", history) + "\n" + e.getMessage());
            return false;
        }
    }

    private List<String> schema() {
        List<String> all = new ArrayList<>();
        all.add("PRAGMA recursive_triggers = " + pick("on", "on", "off"));
        all.add("CREATE TABLE fuel(n); INSERT INTO fuel VALUES (0)");
        for (String table : List.of("p", "c")) {
            String parent = pick("p", "c", "p(a)", "c(a)");
            all.add("CREATE TABLE " + table + "(id INTEGER PRIMARY KEY" + onConflict() + ", a INT UNIQUE" + onConflict()
                    + ", b INT DEFAULT 1 " + pick("", "UNIQUE" + onConflict(), "CHECK (b <> 3)", "NOT NULL")
                    + ", d INT DEFAULT 2 " + pick("", references(parent), references(parent))
                    + pick("", "", ", g AS (a + b) " + pick("", "STORED", "UNIQUE")) + ")"
                    + pick("", " WITHOUT ROWID"));
            all.add("CREATE INDEX by_" + table + " ON " + table + pick("(b, d)", "(d)", "(b + d) WHERE a > 1"));
        }
        for (String table : List.of("p", "c")) {
            all.add("INSERT INTO " + table + "(id, a, b, d) VALUES (1, 1, 1, NULL), (2, 2, 2, NULL), (4, 4, 4, NULL),"
                    + " (5, 5, 5, NULL)");
        }
        // A deletion for REPLACE comes in the middle of another row's write, so there is always a trigger on that.
        all.add(trigger(0, "DELETE", "p"));
        for (int i = random.nextInt(3); i > 0; i--) {
            all.add(trigger(i, pick("INSERT", "UPDATE", "UPDATE OF a", "DELETE"), pick("p", "p", "c")));
        }
        return all;
    }

    /** The triggers give up once a statement has used its fuel, which ends any recursion. */
    private String trigger(int number, String event, String table) {
        String row = event.equals("INSERT") ? "new." : event.equals("DELETE") ? "old." : pick("old.", "new.");
        String sweep =
                "UPDATE " + table + " SET " + pick("a", "b", "d") + " = " + pick("id", "id + 10", "b + 10", "NULL");
        return "CREATE TRIGGER t" + number + pick(" BEFORE ", " AFTER ") + event + " ON " + table
                + " BEGIN UPDATE fuel SET n = n + 1; SELECT RAISE(IGNORE) FROM fuel WHERE n > 25;"
                + pick(sweep, write(() -> pick(small(), row + column()))) + "; END";
    }

    private interface Operand {
        String next();
    }

    private String write(Operand operand) {
        String table = pick("p", "p", "c");
        String or = pick("", " OR REPLACE", " OR REPLACE", " OR IGNORE", " OR FAIL");
        String where = " WHERE id " + pick("=", "=", "<", ">", "<>") + " " + operand.next();
        String set = " SET " + column() + " = " + pick(operand.next(), column() + " + 1", column());
        String insert = "INSERT" + or + " INTO " + table + "(id, a, b, d) VALUES (" + random.nextInt(6) + ", "
                + operand.next() + ", " + operand.next() + ", " + pick("NULL", operand.next()) + ")";
        return switch (random.nextInt(11)) {
            case 0 -> "DELETE FROM " + table + where;
            case 1, 2, 3, 4 -> "UPDATE" + or + " " + table + set + where;
            case 5 -> insert + " ON CONFLICT" + pick("", "(id)", "(a)") + " DO UPDATE" + set;
            default -> insert;
        };
    }

    private String onConflict() {
        return pick("", " ON CONFLICT REPLACE", " ON CONFLICT REPLACE", " ON CONFLICT IGNORE");
    }

    private String references(String parent) {
        String[] actions = {"NO ACTION", "CASCADE", "CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT"};
        return "REFERENCES " + parent + " ON DELETE " + pick(actions) + " ON UPDATE " + pick(actions)
                + pick("", "", " DEFERRABLE INITIALLY DEFERRED");
    }

    private String column() {
        return pick("id", "a", "a", "b", "d");
    }

    private String small() {
        return Integer.toString(random.nextInt(6));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
