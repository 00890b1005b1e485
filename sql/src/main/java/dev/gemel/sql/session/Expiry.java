package dev.gemel.sql.session;

import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.background.BackgroundTask;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.pragma.ExpiredRows;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.user.UserDefinitions;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Deletes a database's expired rows on the shared background pool. It runs from when a session first sees a table with
 * {@code expire_column} until all that did have closed. Each step is a search or one small transaction, for the table
 * whose turn it is.
 */
final class Expiry extends BackgroundTask {
    private static final long LOOK_MILLIS = 1000;

    /** Guards {@link #RUNNING}, and changes to {@link #members}. */
    private static final Lock JOINING = new ReentrantLock();

    /** By the database's name. */
    private static final Map<String, Expiry> RUNNING = new HashMap<>();

    /** The users' sessions that have joined. */
    final List<LocalSession> members = new CopyOnWriteArrayList<>();

    final BackgroundFailures failures;
    private final String name;
    private final String location;
    private final boolean inMemory;
    private final Settings settings;
    private final Map<String, TableExpiry> tables = new HashMap<>();
    private volatile boolean stopping;

    /** A session without Java definitions, and one with those of {@link #lender}. */
    private volatile @Nullable LocalSession plain;

    private volatile @Nullable LocalSession borrowing;
    private @Nullable LocalSession lender;

    private Expiry(String name, Stores stores, Settings settings) {
        super(stores.main().backgroundFailures(), "expiry", false);
        this.failures = stores.main().backgroundFailures();
        this.name = name;
        this.location = stores.location();
        this.inMemory = stores.inMemory();
        this.settings = settings.with(Setting.FOREIGN_KEYS, "on")
                .with(Setting.WRITE_MODE, "declared")
                .with(Setting.TRANSACTION_MODE, "deferred")
                .with(Setting.THREADS, "1")
                .with(Setting.BUSY_TIMEOUT, "100");
    }

    static boolean isNeeded(Schema schema) {
        return schema.hasExpiringTable();
    }

    /** Starts the database's task if it has none. Each call is matched by one of {@link #leave}. */
    static Expiry join(LocalSession member) {
        Stores stores = member.state.stores();
        String name = stores.inMemory() ? stores.location() : stores.main().name();
        JOINING.lock();
        try {
            Expiry expiry = RUNNING.computeIfAbsent(name, unused -> new Expiry(name, stores, member.settings()));
            expiry.members.add(member);
            expiry.wakeAfter(LOOK_MILLIS);
            return expiry;
        } finally {
            JOINING.unlock();
        }
    }

    /** The last to leave ends the task, so that its sessions are not the ones that keep the files open. */
    void leave(LocalSession member) {
        JOINING.lock();
        try {
            members.remove(member);
            if (!members.isEmpty()) {
                return;
            }
            RUNNING.remove(name);
        } finally {
            JOINING.unlock();
        }
        stopping = true;
        for (LocalSession session : new LocalSession[] {plain, borrowing}) {
            if (session != null) {
                session.cancel();
            }
        }
        stop();
        try {
            forgetAllBut(Set.of());
            closeBorrowing();
        } finally {
            LocalSession session = plain;
            if (session != null) {
                session.close();
            }
        }
    }

    boolean isStopping() {
        return stopping;
    }

    @Override
    protected long step() {
        if (lender != null && !members.contains(lender)) {
            closeBorrowing();
        }
        Set<String> names = new HashSet<>();
        TableExpiry next = null;
        for (Table table : plain().catalog().main().tables()) {
            if (table.options().expireColumn() != null) {
                names.add(table.name());
                TableExpiry each = tables.computeIfAbsent(table.name(), named -> new TableExpiry(this, named));
                next = next == null || each.dueNanos - next.dueNanos < 0 ? each : next;
            }
        }
        forgetAllBut(names);
        long waitMillis = next == null ? LOOK_MILLIS : (next.dueNanos - System.nanoTime()) / 1_000_000;
        if (next != null && waitMillis <= 0) {
            next.step();
        }
        return Math.max(0, Math.min(waitMillis, LOOK_MILLIS));
    }

    private void forgetAllBut(Set<String> names) {
        for (String table : List.copyOf(tables.keySet())) {
            if (!names.contains(table)) {
                Objects.requireNonNull(tables.remove(table)).endPass();
                failures.clear(ExpiredRows.work(table));
            }
        }
    }

    LocalSession plain() {
        LocalSession session = plain;
        if (session == null) {
            session = open();
            plain = session;
        }
        return session;
    }

    /** A session with a member's functions and collations. It may be used only while that member's lock is held. */
    LocalSession borrowingFrom(LocalSession member) {
        if (!member.equals(lender)) {
            closeBorrowing();
        }
        LocalSession session = borrowing;
        if (session == null) {
            session = open();
            borrowing = session;
            lender = member;
        }
        for (Consumer<UserDefinitions> definition : member.definitions.values()) {
            definition.accept(session);
        }
        return session;
    }

    private void closeBorrowing() {
        LocalSession session = borrowing;
        borrowing = null;
        lender = null;
        if (session != null) {
            tables.values().forEach(table -> table.endPassOn(session));
            session.close();
        }
    }

    /** Opening a path creates what is not there, and a file that has been moved or deleted must not come back empty. */
    private LocalSession open() {
        if (!inMemory) {
            new LocalSession(location, settings.with(Setting.READ_ONLY, "true"), false).close();
        }
        return new LocalSession(location, settings, false);
    }
}
