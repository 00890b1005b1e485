package dev.gemel.tests.bench;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Loads that suit one write mode, or each in turn. Each has its own database, and its time includes the close. */
final class ModeSuite {
    static final List<String> NAMES = List.of(
            "appends", "uuid-keys", "scattered-updates", "fifo", "priority-queue", "read-mostly", "bursts", "turning");

    private static final int BURSTS = 6;
    private static final int READS_PER_WRITE = 50;

    /** A second and a half for a million rows: long enough for the database to count as idle. */
    private static final long PAUSE_NANOS_PER_ROW = 1500;

    private final Trial suite;
    private final Data data;
    private final int rows;
    private final String declared;
    private long startNanos;

    ModeSuite(Trial suite) {
        this.suite = suite;
        data = suite.data();
        rows = data.rows();
        declared = suite.engine().declared();
    }

    private interface Workload {
        /** Returns a digest of what it read. */
        long run(Client client) throws Exception;
    }

    void run() throws Exception {
        measure("appends", 2 * rows, this::appends);
        measure("uuid-keys", rows, this::uuidKeys);
        measure("scattered-updates", rows / 2, this::scatteredUpdates);
        measure("fifo", rows / 4, client -> queue(client, false));
        measure("priority-queue", rows / 4, client -> queue(client, true));
        measure("read-mostly", 2 * rows, this::readMostly);
        measure("bursts", rows, this::bursts);
        measure("turning", 3 * rows, this::turning);
    }

    private void measure(String name, int operations, Workload workload) throws Exception {
        if (suite.focus().includes(name)) {
            Trial trial = suite.in(name);
            long writtenBefore = Trial.writtenBytes();
            try (Client client = new Client(trial.connect())) {
                startNanos = System.nanoTime();
                trial.answer(name, workload.run(client));
            }
            trial.figure(name + ".ns", (System.nanoTime() - startNanos) / (double) operations);
            if (writtenBefore >= 0) {
                trial.figure(name + ".written-MB", (Trial.writtenBytes() - writtenBefore) / 1e6);
            }
        }
    }

    private interface Row {
        void write(int i) throws SQLException;
    }

    private static void inBatches(Client client, int from, int to, Row row) throws SQLException {
        client.connection.setAutoCommit(false);
        for (int i = from; i < to; i++) {
            row.write(i);
            if ((i + 1) % Trial.ROWS_PER_TRANSACTION == 0) {
                client.connection.commit();
            }
        }
        client.connection.setAutoCommit(true);
    }

    private long appends(Client client) throws SQLException {
        client.update("CREATE TABLE log(id INTEGER PRIMARY KEY, at INTEGER, line TEXT)" + declared);
        client.update("CREATE INDEX by_time ON log(at)");
        inBatches(
                client,
                0,
                2 * rows,
                i -> client.update("INSERT INTO log(at, line) VALUES (?, ?)", 7L * i, data.note(i)));
        return client.number("SELECT max(id) FROM log");
    }

    /** Each insert has to look for a duplicate. */
    private long uuidKeys(Client client) throws SQLException {
        client.update("CREATE TABLE item(id TEXT PRIMARY KEY, amount INTEGER, note TEXT)" + declared);
        inBatches(
                client,
                0,
                rows,
                i -> client.update("INSERT INTO item VALUES (?, ?, ?)", data.trace(i), data.amount(i), data.note(i)));
        return client.number("SELECT amount FROM item WHERE id = ?", data.trace(rows / 2));
    }

    private long scatteredUpdates(Client client) throws SQLException {
        createEvents(client);
        insertEvents(client, 0, rows / 2);
        startNanos = System.nanoTime();
        inBatches(
                client,
                0,
                rows / 2,
                i -> client.update(
                        "UPDATE events SET account = ?, amount = ? WHERE id = ?",
                        data.account(rows + i),
                        data.amount(rows + i),
                        data.pick(i) / 2));
        return readEvents(client, 0, rows / 2);
    }

    /** With a long backlog, each transaction adds one job and takes one. */
    private long queue(Client client, boolean scattered) throws SQLException {
        client.update("CREATE TABLE job(id INTEGER PRIMARY KEY, due INTEGER, body TEXT)" + declared);
        client.update("CREATE INDEX by_due ON job(due)");
        int backlog = rows / 10;
        Row add = i -> client.update(
                "INSERT INTO job(due, body) VALUES (?, ?)",
                i + (scattered ? data.amount(i) % backlog : 0),
                data.note(i));
        inBatches(client, 0, backlog, add);
        client.connection.setAutoCommit(false);
        long digest = 0;
        for (int i = backlog; i < backlog + rows / 4; i++) {
            add.write(i);
            long id = client.number("SELECT id FROM job ORDER BY due, id LIMIT 1");
            client.update("DELETE FROM job WHERE id = ?", id);
            client.connection.commit();
            digest = 31 * digest + id;
        }
        return digest;
    }

    private long readMostly(Client client) throws SQLException {
        createEvents(client);
        insertEvents(client, 0, rows / 2);
        startNanos = System.nanoTime();
        long digest = 0;
        for (int i = 0; i < 2 * rows; i++) {
            digest += readEvents(client, i, rows / 2);
            if (i % READS_PER_WRITE == 0) {
                client.update("UPDATE events SET account = ? WHERE id = ?", data.account(rows + i), data.pick(i) / 2);
            }
        }
        return digest;
    }

    /** The pauses are not counted, but what is written in them is. */
    private long bursts(Client client) throws SQLException, InterruptedException {
        createEvents(client);
        for (long burst = 0; burst < BURSTS; burst++) {
            long pausedAt = System.nanoTime();
            TimeUnit.NANOSECONDS.sleep(burst == 0 ? 0 : PAUSE_NANOS_PER_ROW * rows);
            startNanos += System.nanoTime() - pausedAt;
            insertEvents(client, (int) (rows * burst / BURSTS), (int) (rows * (burst + 1) / BURSTS));
        }
        return readEvents(client, 0, rows);
    }

    private long turning(Client client) throws SQLException {
        createEvents(client);
        long digest = 0;
        for (int loaded = rows / 2, from = 0; from < rows - 1; from = loaded, loaded = rows) {
            insertEvents(client, from, loaded);
            for (int i = 0; i < rows; i++) {
                digest += readEvents(client, i, loaded);
            }
        }
        return digest;
    }

    private void createEvents(Client client) throws SQLException {
        client.update(
                "CREATE TABLE events(id INTEGER PRIMARY KEY, account INTEGER, amount INTEGER, trace TEXT)" + declared);
        for (String column : List.of("account", "amount", "trace")) {
            client.update("CREATE INDEX by_" + column + " ON events(" + column + ")");
        }
    }

    private void insertEvents(Client client, int from, int to) throws SQLException {
        inBatches(
                client,
                from,
                to,
                i -> client.update(
                        "INSERT INTO events VALUES (?, ?, ?, ?)", i, data.account(i), data.amount(i), data.trace(i)));
    }

    private long readEvents(Client client, int i, int loaded) throws SQLException {
        int id = data.pick(i) % loaded;
        return i % 2 == 0
                ? client.number("SELECT sum(id) FROM events WHERE account = ?", data.account(id))
                : client.number("SELECT amount FROM events WHERE trace = ?", data.trace(id));
    }
}
