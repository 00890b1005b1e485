package dev.gemel.tests.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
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

/** Damaged statements give a result or an SQLException that Gemel meant to throw, and leave the database whole. */
class MutatedTextTest {
    private static final List<String> STATEMENTS = List.of(
            "CREATE TABLE u(x INTEGER PRIMARY KEY AUTOINCREMENT, y TEXT NOT NULL DEFAULT 'q' UNIQUE ON CONFLICT REPLACE, z AS (x + 1) STORED, w REFERENCES t0(a) ON DELETE CASCADE, CHECK (x <> 7))",
            "CREATE UNIQUE INDEX j ON t1(b COLLATE NOCASE DESC, abs(c)) WHERE d > 0 WITH (write_mode = blind, compression = lz4)",
            "CREATE TRIGGER g AFTER UPDATE OF b ON t0 WHEN new.b > 1 BEGIN INSERT INTO t2 VALUES(new.a, old.b, 1, 2); SELECT RAISE(IGNORE); END",
            "CREATE VIEW w(p, q) AS SELECT a, count(*) FROM t1 GROUP BY 1",
            "INSERT INTO t0(a, b) VALUES(1, 2), (3, 4) ON CONFLICT DO UPDATE SET b = excluded.b + b WHERE c IS NULL RETURNING *",
            "REPLACE /*+ BLIND */ INTO t1 SELECT * FROM t2 ORDER BY 1 LIMIT 3",
            "UPDATE OR IGNORE t0 SET (b, c) = (SELECT a, b FROM t1), d = t2.d FROM t2 WHERE t2.a = t0.a",
            "WITH k(n) AS (VALUES(1), (2)) DELETE FROM t2 WHERE a IN k RETURNING a, b",
            "WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT n + 1 FROM r WHERE n < 9 LIMIT 50) SELECT group_concat(n, ',' ORDER BY n DESC) FROM r",
            "SELECT lag(a, 2, 0) OVER w, sum(b) OVER (w RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING) FROM t0 WINDOW w AS (PARTITION BY c ORDER BY a)",
            "SELECT j.value, printf('%5.2f', a), date('2024-02-29', '+1 year'), '[1,{\"k\":2}]' ->> '$[1].k' FROM t1 NATURAL LEFT JOIN (t2 JOIN t0 USING (a)), json_each('[1,2]') j",
            "ALTER TABLE t1 RENAME COLUMN c TO e",
            "ALTER TABLE t2 ADD COLUMN e TEXT DEFAULT 'x' CHECK (e <> '')",
            "ALTER TABLE t0 ADD CONSTRAINT k UNIQUE (c, d)",
            "ALTER TABLE t0 DROP COLUMN d",
            "SAVEPOINT s; DROP TABLE IF EXISTS t2; ROLLBACK TO s; RELEASE s",
            "ANALYZE t1; REINDEX; PRAGMA table_info(t0); PRAGMA fold");

    private final List<String> faults = new ArrayList<>();
    private int results;
    private int errors;

    @Test
    void nothingUnexpectedHappens() throws SQLException {
        long first = Long.getLong("seed", 1);
        int rounds = Integer.getInteger("schemas", Boolean.getBoolean("gemel.soak") ? 3000 : 40);
        System.out.println("MutatedTextTest seeds " + first + " to " + (first + rounds - 1));
        for (long seed = first; seed < first + rounds && faults.size() < 8; seed++) {
            play(seed);
        }
        assertEquals("", String.join("\n", faults));
        assertTrue(results > errors / 10 && errors > results / 10, results + " results, " + errors + " errors");
    }

    private void play(long seed) throws SQLException {
        Random random = new Random(seed);
        RandomSql sql = new RandomSql(seed);
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:gemel::memory:?foreign_keys=on" + (seed % 2 == 0 ? "&write_mode=blind" : ""));
                Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(2);
            for (String each : sql.schema()) {
                statement.execute(each);
            }
            for (int i = 0; i < 150; i++) {
                run(statement, seed, mutate(sample(random, sql), sample(random, sql), random));
            }
            try (ResultSet check = statement.executeQuery("PRAGMA integrity_check")) {
                assertTrue(check.next());
                assertEquals("ok", check.getString(1), "seed " + seed);
                assertFalse(check.next());
            }
        }
    }

    private static List<String> sample(Random random, RandomSql sql) {
        String text = random.nextInt(3) == 0 ? sql.query() : STATEMENTS.get(random.nextInt(STATEMENTS.size()));
        return new ArrayList<>(List.of(text.split("(?<=[ (),])|(?=[(),])", -1)));
    }

    private static String mutate(List<String> words, List<String> donor, Random random) {
        for (int edits = random.nextInt(3); edits > 0 && words.size() > 1; edits--) {
            int at = random.nextInt(words.size());
            String other = donor.get(random.nextInt(donor.size()));
            switch (random.nextInt(6)) {
                case 0 -> words.remove(at);
                case 1 -> words.add(at, other);
                case 2 -> words.set(at, other);
                case 3 -> words.set(at, words.get(random.nextInt(words.size())));
                case 4 -> words.add(at, String.valueOf((char) random.nextInt(random.nextBoolean() ? 128 : 0x10000)));
                default -> words.subList(Math.max(1, at), words.size()).clear();
            }
        }
        return String.join("", words);
    }

    private void run(Statement statement, long seed, String text) {
        try {
            if (statement.execute(text)) {
                ResultSet rows = statement.getResultSet();
                for (int row = 0; row < 1000 && rows.next(); row++) {
                    rows.getObject(1);
                }
                rows.close();
            }
            results++;
        } catch (SQLException e) {
            errors++;
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause.getClass().getPackageName().matches("java\\.(lang|util).*")
                        || "XX001".equals(e.getSQLState())) {
                    faults.add("seed " + seed + ": " + text + "\n  " + cause + " at "
                            + List.of(cause.getStackTrace()).subList(0, Math.min(3, cause.getStackTrace().length)));
                    break;
                }
            }
        }
    }
}
