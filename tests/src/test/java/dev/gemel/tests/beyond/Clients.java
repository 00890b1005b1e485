package dev.gemel.tests.beyond;

import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * One process's threads of random transactions. Each reads a range of lists, some of which do not exist yet, appends its
 * number to another list, and notes in {@code done} what it saw. The keys in use move on, which keeps the lists short.
 */
final class Clients {
    static final int THREADS = 3;
    static final int KEYS_READ = 3;

    private static final int KEYS_IN_USE = 24;
    private static final int TRANSACTIONS_PER_KEY = 8;

    private final String url;
    private final int transactions;
    private final boolean validated;

    /** Without {@code validated} the reads come before the transaction, so its commit does not check them. */
    Clients(String url, int transactions, boolean validated) {
        this.url = url;
        this.transactions = transactions;
        this.validated = validated;
    }

    public static void main(String[] args) throws Exception {
        try (Sql warm = new Sql(args[0])) {
            System.out.println("ready after " + warm.text("SELECT count(*) FROM done"));
            new Clients(args[0], Integer.parseInt(args[1]), true).run(1);
        }
    }

    /** Returns how many transactions met a conflict. */
    int run(int process) throws InterruptedException, ExecutionException {
        List<Callable<Integer>> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            int client = process * THREADS + i;
            threads.add(() -> runClient(client));
        }
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        try {
            int conflicts = 0;
            for (Future<Integer> thread : pool.invokeAll(threads)) {
                conflicts += thread.get();
            }
            return conflicts;
        } finally {
            pool.shutdown();
        }
    }

    private int runClient(int client) throws SQLException {
        Random random = new Random(client);
        int conflicts = 0;
        try (Sql sql = new Sql(url)) {
            for (int done = 0; done < transactions; ) {
                try {
                    transact(sql, random, (long) client * transactions + done);
                    done++;
                } catch (SQLTransactionRollbackException conflict) {
                    sql.connection.setAutoCommit(false);
                    sql.connection.rollback();
                    sql.connection.setAutoCommit(true);
                    conflicts++;
                }
            }
        }
        return conflicts;
    }

    private void transact(Sql sql, Random random, long number) throws SQLException {
        long base = Long.parseLong(sql.text("SELECT coalesce(max(id), 0) FROM done")) / TRANSACTIONS_PER_KEY;
        long from = base + random.nextInt(KEYS_IN_USE);
        long written = base + random.nextInt(KEYS_IN_USE);
        String column = random.nextBoolean() ? "k" : "alias";
        String read = "SELECT k, v FROM lists WHERE " + column + " BETWEEN " + from + " AND " + (from + KEYS_READ - 1)
                + " ORDER BY " + column + (random.nextBoolean() ? " DESC" : "");
        String seen = validated ? "" : sql.text(read);
        sql.run(random.nextInt(10) == 0 ? "BEGIN IMMEDIATE" : random.nextBoolean() ? "BEGIN" : "BEGIN CONCURRENT");
        if (validated) {
            seen = sql.text(read);
        }
        sql.run(
                "INSERT /*+ " + (random.nextBoolean() ? "BLIND" : "BTREE") + " */ INTO lists VALUES (" + written + ", "
                        + written + ", '" + number + "') ON CONFLICT (k) DO UPDATE SET v = v || ' ' || excluded.v",
                "INSERT INTO done(number, first, seen) VALUES (" + number + ", " + from + ", '" + seen + "')",
                "COMMIT");
    }
}
