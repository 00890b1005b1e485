package dev.gemel.tests.bench;

import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Transactions that read and then write, from several threads, with no retries. Gemel has its default settings. SQLite has
 * {@code BEGIN IMMEDIATE} for those that write, without which many would fail.
 */
final class TransactionSuite {
    static final List<String> NAMES = List.of("orders", "bank", "orders-unsynced", "bank-unsynced");

    private static final int[] THREADS = {1, 4, 16};

    /** A database and a mix of transactions on it. */
    interface Workload {
        void load(Client client, String declared) throws SQLException;

        /** Picks a transaction. */
        Work next(SplittableRandom random);

        /** Counts the rules that the data breaks. */
        long violations(Client client) throws SQLException;
    }

    interface Body {
        void run(Client client) throws SQLException;
    }

    record Work(boolean writes, Body body) {}

    private final Trial suite;

    TransactionSuite(Trial suite) {
        this.suite = suite;
    }

    void run() throws Exception {
        int rows = suite.data().rows();
        measure("orders", new OrderEntry(rows), "FULL", rows / 50);
        measure("bank", new Bank(rows), "FULL", rows / 25);
        measure("orders-unsynced", new OrderEntry(rows), "NORMAL", rows / 50);
        measure("bank-unsynced", new Bank(rows), "NORMAL", rows / 10);
    }

    private void measure(String name, Workload workload, String synchronous, int count) throws Exception {
        if (!suite.focus().includes(name)) {
            return;
        }
        Trial trial = suite.in(name);
        try (Client owner = new Client(trial.connect())) {
            owner.connection.setAutoCommit(false);
            workload.load(owner, trial.engine().declared());
            owner.connection.setAutoCommit(true);
            runIn(trial, workload, synchronous, 1, count / 2);
            for (int threads : THREADS) {
                long start = System.nanoTime();
                long failed = runIn(trial, workload, synchronous, threads, count);
                trial.figure(name + "-" + threads + ".ns", (System.nanoTime() - start) / (double) (count - failed));
                trial.figure(name + "-" + threads + ".failed-%", 100.0 * failed / count);
            }
            long violations = workload.violations(owner);
            if (violations > 0) {
                throw new IllegalStateException(name + " has left " + violations + " inconsistencies");
            }
        }
    }

    /** Returns how many failed. */
    private static long runIn(Trial trial, Workload workload, String synchronous, int threads, int count)
            throws Exception {
        return Trial.inThreads(threads, count, (from, to) -> {
            SplittableRandom random = new SplittableRandom(trial.data().random(from + count, threads % 8));
            long failed = 0;
            try (Client client = new Client(trial.engine().connect(trial.folder(), synchronous))) {
                for (int i = from; i < to; i++) {
                    failed += attempt(client, workload.next(random), trial.engine() == Engine.SQLITE) ? 0 : 1;
                }
            }
            return failed;
        });
    }

    private static boolean attempt(Client client, Work work, boolean locksFirst) throws SQLException {
        client.update(locksFirst && work.writes ? "BEGIN IMMEDIATE" : "BEGIN");
        try {
            work.body.run(client);
        } catch (SQLTransactionRollbackException conflict) {
            client.update("ROLLBACK");
            return false;
        }
        client.update("COMMIT");
        return true;
    }
}
