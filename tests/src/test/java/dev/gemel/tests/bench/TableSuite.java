package dev.gemel.tests.bench;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** A b-tree table: loading it in key order, point reads, scans, and building an index. */
final class TableSuite {
    private static final int PASSES = 5;

    private final Trial trial;
    private final Data data;
    private final int rows;

    TableSuite(Trial trial) {
        this.trial = trial;
        data = trial.data();
        rows = data.rows();
    }

    void run() throws Exception {
        EventsTable loader = new EventsTable(trial);
        loader.create();
        trial.timeWrites("load", rows, loader::insertBatch, loader);
        try (EventsTable events = new EventsTable(trial)) {
            events.execute("CREATE TABLE accounts(id INTEGER PRIMARY KEY, region BIGINT NOT NULL)");
            events.execute("INSERT INTO accounts SELECT id, amount % 20 FROM events WHERE id < " + rows / 10);
            trial.time("get", rows, () -> get(events, 0, rows));
            trial.time(
                    "get-2-threads",
                    rows,
                    () -> Trial.inThreads(2, rows, (from, to) -> {
                        try (EventsTable own = new EventsTable(trial)) {
                            return get(own, from, to);
                        }
                    }));
            trial.time("adhoc", rows / 10, () -> adhoc(events));
            scans(events);
            trial.time("create-index", rows, () -> {
                events.execute("CREATE INDEX by_trace ON events(trace)");
                return events.digest("SELECT id FROM events WHERE trace >= '8' ORDER BY trace LIMIT 100");
            });
        }
    }

    private long get(EventsTable events, int from, int to) throws SQLException {
        long digest = 0;
        try (PreparedStatement get =
                events.connection().prepareStatement("SELECT amount, trace FROM events WHERE id = ?")) {
            for (int i = from; i < to; i++) {
                get.setLong(1, data.pick(i));
                try (ResultSet row = get.executeQuery()) {
                    while (row.next()) {
                        digest += row.getLong(1) + row.getString(2).hashCode();
                    }
                }
            }
        }
        return digest;
    }

    private long adhoc(EventsTable events) throws SQLException {
        long digest = 0;
        for (int i = 0; i < rows / 10; i++) {
            digest += events.digest(
                    "SELECT amount, account FROM events WHERE id = " + data.pick(i) + " AND amount >= " + i);
        }
        return digest;
    }

    private void scans(EventsTable events) throws Exception {
        scan(
                events,
                "filter",
                "SELECT count(*), sum(amount) FROM events WHERE amount % 7 = # AND note LIKE '%depot 1%'");
        scan(
                events,
                "group",
                "SELECT account, count(*), max(amount) FROM events WHERE amount > # GROUP BY account ORDER BY account");
        scan(
                events,
                "join",
                "SELECT a.region, sum(e.amount) FROM events e JOIN accounts a ON a.id = e.account"
                        + " WHERE e.amount > # GROUP BY a.region ORDER BY a.region");
        scan(events, "top", "SELECT id, amount FROM events WHERE amount > # ORDER BY amount DESC, id LIMIT 100");
        scan(events, "fetch", "SELECT id, account, amount FROM events WHERE id >= # ORDER BY id");
    }

    /** Each pass has its own number for {@code #}, so that no engine can reuse a result. */
    private void scan(EventsTable events, String name, String sql) throws Exception {
        trial.time(name, (long) PASSES * rows, () -> {
            long digest = 0;
            for (int pass = 0; pass < PASSES; pass++) {
                digest += events.digest(sql.replace("#", Integer.toString(pass)));
            }
            return digest;
        });
    }
}
