package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.io.FileSystem;
import dev.gemel.sql.Settings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;

/** Seeded transactions, numbered from 1 in {@code user_version}, and the content that SQLite has after each. */
final class SqlHistory {
    private static final String SCHEMA = """
            CREATE TABLE journal(number INTEGER PRIMARY KEY);
            CREATE TABLE owner(id INTEGER PRIMARY KEY AUTOINCREMENT, name UNIQUE, note);
            CREATE TABLE item(owner REFERENCES owner ON DELETE CASCADE ON UPDATE CASCADE, n, size,
                PRIMARY KEY (owner, n)) WITHOUT ROWID /*blind*/;
            CREATE INDEX by_size ON item(size);
            CREATE INDEX by_note ON owner(substr(note, 1, 9)) /*blind*/;
            CREATE TABLE total(bucket PRIMARY KEY, size) WITHOUT ROWID /*blind*/;
            CREATE VIRTUAL TABLE memo USING fts5(body);
            INSERT INTO memo(memo, rank) VALUES ('hashsize', 1500);
            CREATE TRIGGER summing AFTER INSERT ON item BEGIN
                INSERT INTO total VALUES (new.n % 5, new.size) ON CONFLICT DO UPDATE SET size = size + excluded.size;
            END""";

    /** @param upkeep what Gemel alone does after the commit, which changes no content */
    record Step(int number, String mode, List<String> statements, String upkeep) {}

    final List<Step> steps = new ArrayList<>();
    private final List<List<String>> contents = new ArrayList<>();
    private final Random random;
    private int versions;

    SqlHistory(long seed, int length) throws SQLException {
        random = new Random(seed);
        try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:?foreign_keys=on");
                Statement statement = sqlite.createStatement()) {
            contents.add(content(sqlite));
            for (int number = 1; number <= length; number++) {
                Step step = step(number);
                steps.add(step);
                for (String sql : step.statements) {
                    statement.executeUpdate(sql);
                }
                contents.add(content(sqlite));
            }
        }
    }

    private Step step(int number) {
        List<String> statements = new ArrayList<>();
        statements.add((number == 1 ? SCHEMA + ";" : "") + "INSERT INTO journal VALUES (" + number + ")");
        for (int i = 1 + random.nextInt(4); i > 0; i--) {
            statements.add(write(number + "_" + i));
        }
        statements.add("INSERT OR REPLACE INTO memo(rowid, body) SELECT number, 'all w' || (number * " + number
                + " % 7) || ' in " + number + "' FROM journal WHERE number % 3 = " + number % 3);
        statements.add("PRAGMA user_version = " + number);
        String upkeep = switch (random.nextInt(10)) {
            case 0, 1, 2 -> "PRAGMA wal_checkpoint";
            case 3 -> "PRAGMA fold";
            case 4 -> "VACUUM";
            case 5 -> versions++ % 2 == 0 ? "CREATE VERSION 'v'" : "DROP VERSION 'v'";
            default -> "";
        };
        String mode = "PRAGMA write_mode = " + pick("declared", "declared", "btree", "blind")
                + "; PRAGMA transaction_mode = " + pick("deferred", "immediate", "concurrent");
        return new Step(number, mode, statements, upkeep);
    }

    private String write(String unique) {
        int some = random.nextInt(4);
        return switch (random.nextInt(10)) {
            case 0, 1, 2 ->
                "INSERT INTO owner(id, name, note) VALUES (" + unique.replace("_", "") + ", '" + unique
                        + "', printf('%." + random.nextInt(1500) + "c', 'n'))";
            case 3, 4, 5 ->
                "INSERT OR REPLACE INTO item(owner, n, size) SELECT id, number + " + random.nextInt(20) + ", id * "
                        + some + " FROM owner, journal WHERE id % 2 = " + some % 2 + " AND number < 6";
            case 6 -> "UPDATE owner SET id = -id, note = name WHERE id > 0 AND id % 4 = " + some;
            case 7 -> "DELETE FROM owner WHERE abs(id) / 10 % 4 = " + some;
            case 8 -> "SAVEPOINT s; DELETE FROM item; DROP TABLE total; ROLLBACK TO s; RELEASE s";
            default ->
                pick(
                        "CREATE INDEX i" + unique + " ON item(n, size)",
                        "ALTER TABLE owner ADD COLUMN c" + unique + " DEFAULT 7");
        };
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Runs one of a step's statements in Gemel. */
    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql.replace("/*blind*/", "WITH (write_mode = blind)"));
        }
    }

    /** A new process on the disk, with sizes so small that a short history flushes, merges and wraps the log. */
    static Connection connect(SimulatedDisk disk) throws SQLException {
        FileSystem files = disk.newProcess();
        Properties properties = new Properties();
        properties.put(
                "settings",
                Settings.defaults()
                        .withStorage(store -> store.files(files)
                                .geometry(512, 4)
                                .checkpointFrames(16)
                                .memtableBytes(2048)
                                .mergeThreads(1)));
        return DriverManager.getConnection(
                "jdbc:gemel:db?background=off&busy_timeout=0&threads=1&foreign_keys=on", properties);
    }

    /** Requires a sound database, as it was after one of these transactions, and returns the number of that. */
    int verify(Connection connection, int earliest, int latest) throws SQLException {
        int number = Integer.parseInt(rows(connection, "PRAGMA user_version").get(0));
        assertTrue(
                number >= earliest && number <= latest,
                "it shows commit " + number + ", not one from " + earliest + " to " + latest);
        assertEquals(contents.get(number), content(connection), "the content of commit " + number);
        assertEquals(List.of("ok"), rows(connection, "PRAGMA integrity_check"));
        return number;
    }

    int verify(SimulatedDisk disk, int earliest, int latest) throws SQLException {
        try (Connection connection = connect(disk)) {
            return verify(connection, earliest, latest);
        }
    }

    private static List<String> content(Connection connection) throws SQLException {
        List<String> all = rows(
                connection,
                "SELECT type, name FROM sqlite_master WHERE name NOT LIKE 'memo!_%' ESCAPE '!' ORDER BY name");
        if (all.contains("table|memo")) {
            all.addAll(rows(connection, "SELECT rowid, round(rank * 1e6, 3) FROM memo('w1 OR w3 OR all + w4 OR 1*')"));
        }
        for (String table : rows(
                connection,
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'memo!_%' ESCAPE '!' ORDER BY name")) {
            List<String> rows = rows(connection, "SELECT * FROM " + table);
            rows.sort(null);
            all.add(table + rows);
        }
        return all;
    }

    static List<String> rows(Connection connection, String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                List<String> fields = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    fields.add(result.getString(i));
                }
                rows.add(String.join("|", fields));
            }
        }
        return rows;
    }
}
