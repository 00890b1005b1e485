package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/** What pools, mappers, migrations and test suites do around an application's own queries. Warm-up is included. */
final class ChoreSuite {
    static final List<String> NAMES = List.of(
            "returned-keys",
            "literal-rows",
            "parameter-rows",
            "savepoint",
            "upsert",
            "in-list",
            "next-page",
            "cascade",
            "connection",
            "reopen",
            "memory-database",
            "create-table",
            "metadata",
            "migration");

    private static final List<String> SCHEMA = List.of(
            "CREATE TABLE author(id INTEGER PRIMARY KEY, login TEXT NOT NULL UNIQUE, posts INTEGER NOT NULL DEFAULT 0)",
            "CREATE TABLE post(id INTEGER PRIMARY KEY, author INTEGER REFERENCES author ON DELETE CASCADE, body TEXT)",
            "CREATE INDEX post_author ON post(author)",
            "CREATE TABLE visit(page INTEGER PRIMARY KEY, n INTEGER CHECK (n > 0))",
            "CREATE VIEW busy AS SELECT login FROM author WHERE posts > 10");

    private static final int LIST_ROWS = 200;
    private static final int PER_COMMIT = 100;

    private final Trial trial;
    private final Data data;
    private final int authors;

    private interface Chore {
        /** Returns a digest of what it read. */
        long run(int i) throws SQLException;
    }

    ChoreSuite(Trial trial) {
        this.trial = trial;
        data = trial.data();
        authors = data.rows() / 20;
    }

    void run() throws Exception {
        int rows = data.rows();
        try (Client client = new Client(trial.connect())) {
            execute(client.connection, "PRAGMA foreign_keys = on");
            for (String sql : SCHEMA) {
                execute(client.connection, sql);
            }
            withRows(client);
            time("connection", rows / 200, this::connectAndRead);
        }
        time("reopen", rows / 1000, this::connectAndRead);
        time("memory-database", rows / 500, this::testOnNewDatabase);
        try (Client client = new Client(trial.in("schema").connect())) {
            withManyTables(client.connection, rows / 200);
        }
    }

    private void withRows(Client client) throws Exception {
        Connection connection = client.connection;
        int lists = data.rows() / 5 / LIST_ROWS;
        String marks = String.join(", ", Collections.nCopies(LIST_ROWS, "?"));
        String pairs = String.join(", ", Collections.nCopies(LIST_ROWS, "(?, ?)"));
        connection.setAutoCommit(false);
        load("returned-keys", authors, committing(connection, i -> addAuthor(connection, i)));
        load("literal-rows", lists, committing(connection, i -> {
            StringJoiner sql = new StringJoiner(", ", "INSERT INTO post(author, body) VALUES ", "");
            for (int row = i * LIST_ROWS; row < (i + 1) * LIST_ROWS; row++) {
                sql.add("(" + author(row) + ", '" + data.note(row) + "')");
            }
            return execute(connection, sql.toString());
        }));
        time("parameter-rows", lists, committing(connection, i -> {
            Object[] values = new Object[2 * LIST_ROWS];
            for (int row = 0; row < LIST_ROWS; row++) {
                values[2 * row] = author(i * LIST_ROWS + row);
                values[2 * row + 1] = data.note(row);
            }
            return client.update("INSERT INTO post(author, body) VALUES " + pairs, values);
        }));
        time("savepoint", 2 * authors, committing(connection, i -> {
            Savepoint before = connection.setSavepoint();
            client.update("UPDATE author SET posts = posts + 1 WHERE id = ?", author(i));
            if (i % 4 == 0) {
                connection.rollback(before);
            }
            connection.releaseSavepoint(before);
            return 0;
        }));
        String upsert = "INSERT INTO visit VALUES (?, 1) ON CONFLICT DO UPDATE SET n = n + 1";
        time("upsert", 4 * authors, committing(connection, i -> client.update(upsert, author(i))));
        connection.setAutoCommit(true);

        time("in-list", 2 * lists, i -> {
            Object[] ids = new Object[LIST_ROWS];
            for (int k = 0; k < ids.length; k++) {
                ids[k] = author(i * LIST_ROWS + k);
            }
            return client.digest("SELECT login, posts FROM author WHERE id IN (" + marks + ")", ids);
        });
        String page =
                "SELECT p.id, login FROM post p JOIN author a ON a.id = author WHERE p.id > ? ORDER BY p.id LIMIT 20";
        time("next-page", authors / 2, i -> client.digest(page, data.pick(i) / 5));
        time("cascade", authors / 5, i -> client.update("DELETE FROM author WHERE id = ?", author(i)));
    }

    private void withManyTables(Connection connection, int tables) throws Exception {
        load(
                "create-table",
                tables,
                i -> execute(connection, "CREATE TABLE t" + i + "(id INTEGER PRIMARY KEY, k TEXT UNIQUE)"));
        time("metadata", tables / 10, i -> {
            DatabaseMetaData meta = connection.getMetaData();
            return count(meta.getColumns(null, null, "t" + i, "%")) + count(meta.getPrimaryKeys(null, null, "t" + i));
        });
        time("migration", tables / 100 + 1, i -> {
            execute(connection, "ALTER TABLE t" + i + " ADD COLUMN added INTEGER DEFAULT 0");
            execute(connection, "CREATE INDEX by_added" + i + " ON t" + i + "(added)");
            return execute(connection, "DROP TABLE t" + (tables - 1 - i));
        });
    }

    private int author(int i) {
        return 1 + data.pick(i) % authors;
    }

    /** As a mapper does it: prepared anew, and asked for its key. */
    private long addAuthor(Connection connection, int i) throws SQLException {
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO author(login) VALUES (?) RETURNING id")) {
            insert.setString(1, data.trace(i));
            try (ResultSet key = insert.executeQuery()) {
                return key.next() ? key.getLong(1) : 0;
            }
        }
    }

    private long connectAndRead(int i) throws SQLException {
        try (Client client = new Client(trial.connect())) {
            return client.digest("SELECT login FROM author WHERE id = ?", author(i));
        }
    }

    private long testOnNewDatabase(int i) throws SQLException {
        try (Client client = new Client(DriverManager.getConnection("jdbc:" + trial.engine() + "::memory:"))) {
            for (String sql : SCHEMA) {
                execute(client.connection, sql);
            }
            for (int row = 0; row < 10; row++) {
                client.update("INSERT INTO author(login, posts) VALUES (?, ?)", data.trace(i + row), 2 * row);
            }
            return client.digest("SELECT * FROM busy");
        }
    }

    private static Chore committing(Connection connection, Chore chore) {
        return i -> {
            long digest = chore.run(i);
            if (i % PER_COMMIT == 0) {
                connection.commit();
            }
            return digest;
        };
    }

    private void time(String name, int count, Chore chore) throws Exception {
        if (trial.focus().includes(name)) {
            load(name, count, chore);
        }
    }

    /** Later chores need what this one leaves, so it always runs. */
    private void load(String name, int count, Chore chore) throws Exception {
        trial.time(name, count, () -> {
            long digest = 0;
            for (int i = 0; i < count; i++) {
                digest += chore.run(i);
            }
            return digest;
        });
    }

    private static long execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
            return 0;
        }
    }

    private static long count(ResultSet rows) throws SQLException {
        try (rows) {
            long count = 0;
            while (rows.next()) {
                count++;
            }
            return count;
        }
    }
}
