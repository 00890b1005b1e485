package dev.gemel.sql.session;

import dev.gemel.pager.StorageException;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.Execution;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.write.TableData;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Deletes expired rows in the background: one thread for each database of the JVM that has such rows, with a session of
 * its own. It runs from when a session first sees a table with {@code expire_column} until all that did have closed.
 */
final class Expiry {
    private static final int ROWS_PER_TRANSACTION = 1000;
    private static final long MIN_PAUSE_MILLIS = 1000;

    /** A search that finds nothing is followed by a pause this many times as long, so an idle database stays idle. */
    private static final int IDLE_FACTOR = 200;

    /** By the database's name. Its monitor also guards {@link #users}. */
    private static final Map<String, Expiry> RUNNING = new HashMap<>();

    private final String name;
    private final LocalSession session;
    private final Thread thread = new Thread(this::run, "gemel-expiry");
    private final CountDownLatch stop = new CountDownLatch(1);
    private int users;

    private Expiry(String name, LocalSession session) {
        this.name = name;
        this.session = session;
    }

    static boolean isNeeded(Schema schema) {
        for (Table table : schema.tables()) {
            if (table.options().expireColumn() != null) {
                return true;
            }
        }
        return false;
    }

    /** Starts the database's thread if it has none. Each call is matched by one of {@link #leave}. */
    static Expiry join(LocalSession member) {
        Stores stores = member.state.stores();
        Settings settings = member.settings();
        String name = stores.inMemory() ? stores.location() : stores.main().name();
        synchronized (RUNNING) {
            Expiry expiry = RUNNING.get(name);
            if (expiry == null) {
                Settings own = settings.with(Setting.FOREIGN_KEYS, "on")
                        .with(Setting.WRITE_MODE, "declared")
                        .with(Setting.BUSY_TIMEOUT, "100");
                expiry = new Expiry(name, new LocalSession(stores.location(), own, false));
                expiry.thread.setDaemon(true);
                expiry.thread.start();
                RUNNING.put(name, expiry);
            }
            expiry.users++;
            return expiry;
        }
    }

    /** The last to leave waits for the thread, so that its session is not the one that keeps the files open. */
    void leave(LocalSession member) {
        synchronized (RUNNING) {
            if (--users > 0) {
                return;
            }
            RUNNING.remove(name);
        }
        stop.countDown();
        session.cancel();
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        session.close();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            for (long pause = MIN_PAUSE_MILLIS; !stop.await(pause, TimeUnit.MILLISECONDS); ) {
                pause = Math.max(MIN_PAUSE_MILLIS, IDLE_FACTOR * sweep());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Expires what is due, and returns the milliseconds spent finding that no more is. */
    private long sweep() {
        long idleNanos = 0;
        List<Table> tables = List.of();
        try {
            tables = session.catalog().main().tables();
        } catch (SqlException e) {
            // The users' own statements report a database that cannot be read.
        }
        for (Table table : tables) {
            for (boolean more = table.options().expireColumn() != null; more && stop.getCount() > 0; ) {
                long start = System.nanoTime();
                more = expireSome(table.name());
                idleNanos += more ? 0 : System.nanoTime() - start;
            }
        }
        return idleNanos / 1_000_000;
    }

    /** The search for a due row is a read, so the write lock is taken only when there is something to delete. */
    private boolean expireSome(String tableName) {
        long nowSeconds = System.currentTimeMillis() / 1000;
        Execution execution = new Execution();
        session.state.resume(execution);
        session.state.start(execution);
        try {
            return step(tableName, nowSeconds, false) && step(tableName, nowSeconds, true);
        } catch (SqlException | StorageException e) {
            // A busy lock, a foreign key or a trigger keeps the rows for now. PRAGMA expire reports such causes.
            return false;
        }
    }

    private boolean step(String tableName, long nowSeconds, boolean delete) {
        Transactions transactions = session.transactions;
        transactions.enter();
        try {
            if (delete) {
                transactions.beginWrite(Program.Access.WRITE_MAIN, true);
            }
            Catalog catalog = session.schemas.refresh();
            Table table = catalog.main().table(tableName);
            if (table == null || table.options().expireColumn() == null) {
                return false;
            }
            TableData data = session.state.dataOf(catalog, table);
            boolean found = delete ? data.expire(nowSeconds, ROWS_PER_TRANSACTION) > 0 : data.hasExpired(nowSeconds);
            transactions.commit();
            return found;
        } finally {
            transactions.rollback();
            transactions.leave();
        }
    }
}
