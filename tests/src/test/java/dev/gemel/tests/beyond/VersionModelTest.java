package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random writes, DDL, versions, merges and reopenings. SQLite gives each state, and a restore replays its history. */
class VersionModelTest {
    private static final String ORACLE = "jdbc:sqlite::memory:";

    private record Snapshot(String name, int statements, List<String> content) {}

    @TempDir
    Path directory;

    private final List<String> history = new ArrayList<>();
    private final List<Snapshot> snapshots = new ArrayList<>();
    private Random random;
    private Sql gemel;
    private Sql oracle;
    private int restores;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Boolean.getBoolean("gemel.soak") ? 200 : 3);
    }

    @AfterEach
    void close() throws SQLException {
        gemel.close();
        oracle.close();
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void everyVersionKeepsItsState(long seed) throws SQLException {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        oracle = new Sql(ORACLE);
        open();
        for (int step = 0; step < 500; step++) {
            int choice = random.nextInt(100);
            if (choice < 65) {
                change();
            } else if (choice < 75) {
                create("v" + step);
            } else if (choice < 88 && !snapshots.isEmpty()) {
                useVersion(random.nextInt(snapshots.size()));
            } else {
                maintain(step);
            }
        }
        verify(gemel);
        assertTrue(restores > 0);
    }

    private void open() throws SQLException {
        String mode = pick("declared", "btree", "blind");
        gemel = new Sql("jdbc:gemel:" + directory.resolve("db") + "?synchronous=off&write_mode=" + mode);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void change() throws SQLException {
        String table = "t" + random.nextInt(3);
        int key = random.nextInt(200);
        String create =
                "CREATE TABLE IF NOT EXISTS " + table + "(k INTEGER PRIMARY KEY, n, s)" + pick("", " WITHOUT ROWID");
        both(create, pick("", " WITH (write_mode = blind, compression = lz4)"));
        both(
                switch (random.nextInt(16)) {
                    case 0 -> "DROP TABLE " + table;
                    case 1 -> "CREATE INDEX IF NOT EXISTS " + table + "_n ON " + table + "(n)";
                    case 2 -> "DROP INDEX IF EXISTS " + table + "_n";
                    case 3 -> "ALTER TABLE " + table + " ADD c" + history.size() + " DEFAULT " + key;
                    case 4 -> "DELETE FROM " + table + pick("", " WHERE n % 3 = 0", " WHERE k > " + key);
                    case 5 -> "PRAGMA user_version = " + key;
                    case 6, 7 -> "UPDATE " + table + " SET n = n + k, s = 'u" + key + "' WHERE k % 5 = " + key % 5;
                    case 8, 9, 10 ->
                        "INSERT INTO " + table + "(k, n) VALUES (" + key % 20
                                + ", 1) ON CONFLICT DO UPDATE SET n = n + 1";
                    default ->
                        "WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r WHERE i < 30) REPLACE INTO "
                                + table + "(k, n, s) SELECT (i * 7 + " + key + ") % 200, i * " + key
                                + ", 's' || i FROM r";
                },
                "");
    }

    private void both(String statement, String gemelsSuffix) throws SQLException {
        gemel.run(statement + gemelsSuffix);
        oracle.run(statement);
        history.add(statement);
    }

    private void create(String name) throws SQLException {
        gemel.run("BEGIN", "CREATE VERSION '" + name + "'");
        if (random.nextBoolean()) {
            change();
        }
        gemel.run("COMMIT");
        snapshots.add(new Snapshot(name, history.size(), content(oracle)));
    }

    private void useVersion(int index) throws SQLException {
        Snapshot snapshot = snapshots.get(index);
        String restore = "RESTORE VERSION '" + snapshot.name + "'";
        switch (random.nextInt(5)) {
            case 0 -> {
                gemel.run(restore);
                restores++;
                snapshots.subList(index + 1, snapshots.size()).clear();
                history.subList(snapshot.statements, history.size()).clear();
                oracle.close();
                oracle = new Sql(ORACLE);
                oracle.run(history.toArray(new String[0]));
            }
            case 1 -> {
                gemel.run("BEGIN", restore);
                assertEquals(snapshot.content, content(gemel));
                gemel.run("ROLLBACK");
            }
            default -> gemel.run("DROP VERSION '" + snapshots.remove(index).name + "'");
        }
        assertEquals(content(oracle), content(gemel));
    }

    private void maintain(int step) throws SQLException {
        switch (random.nextInt(8)) {
            case 0 -> {
                gemel.close();
                open();
            }
            case 1 -> {
                Path copy = directory.resolve("copy" + step);
                gemel.run("VACUUM INTO '" + copy + "'");
                try (Sql backup = new Sql("jdbc:gemel:" + copy + "?read_only=true")) {
                    verify(backup);
                }
            }
            case 2 -> verify(gemel);
            default -> gemel.run(pick("PRAGMA wal_checkpoint", "PRAGMA wal_checkpoint", "PRAGMA fold", "VACUUM"));
        }
    }

    private void verify(Sql database) throws SQLException {
        assertEquals("ok", database.text("PRAGMA integrity_check"));
        assertEquals(content(oracle), content(database));
        assertEquals(snapshots.stream().map(Snapshot::name).toList(), database.rows("SELECT name FROM gemel_versions"));
        for (Snapshot snapshot : snapshots) {
            database.run("BEGIN AS OF VERSION '" + snapshot.name + "'");
            assertEquals(snapshot.content, content(database), snapshot.name);
            assertEquals("ok", database.text("PRAGMA integrity_check"));
            database.run("COMMIT");
        }
    }

    private static List<String> content(Sql database) throws SQLException {
        List<String> content = database.rows("SELECT type, name FROM sqlite_master ORDER BY name");
        content.add(database.text("PRAGMA user_version"));
        for (String table : database.rows("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name")) {
            content.add(database.text("SELECT * FROM " + table + " ORDER BY k"));
        }
        return content;
    }
}
