package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.TableData;
import dev.gemel.sql.write.WriteState;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** What the statements of one session share. */
public final class SessionState {
    private static final int ROWS_BETWEEN_CHECKS = 256;

    private final Engine engine;
    private final Stores stores;
    private final Functions functions = new Functions();
    private final WriteState writes = new WriteState();
    private final Map<String, Long> hints = new HashMap<>();
    private final AtomicInteger cancels = new AtomicInteger();
    private Settings settings;
    private Statement.Locking defaultLocking = Statement.Locking.DEFERRED;
    private int switches;
    private int generation;
    private StatementClock execution = new StatementClock();
    private int steps;
    private int writeEpoch;
    private int threads;
    private boolean inTransaction;

    public SessionState(Engine engine, Stores stores, Settings settings) {
        this.engine = engine;
        this.stores = stores;
        this.settings = settings;
        propagate();
    }

    public Engine engine() {
        return engine;
    }

    public Stores stores() {
        return stores;
    }

    public Tree tree(SchemaId schemaId, long id) {
        return stores.get(schemaId).tree(id);
    }

    public Transaction transaction(SchemaId schemaId) {
        return stores.get(schemaId).transaction();
    }

    public Functions functions() {
        return functions;
    }

    public WriteState writes() {
        return writes;
    }

    public TableData dataOf(Catalog catalog, Table table) {
        return new TableData(catalog, table, engine.context());
    }

    /** The values given to tuning pragmas, which have no effect but can be read back. */
    public Map<String, Long> hints() {
        return hints;
    }

    public Settings settings() {
        return settings;
    }

    public void change(Setting setting, String value) {
        settings = settings.with(setting, value);
        stores.apply(SchemaId.MAIN, setting, settings);
        propagate();
    }

    /** What a BEGIN that names none means. */
    public Statement.Locking defaultLocking() {
        return defaultLocking;
    }

    /** How many threads one query may use. */
    public int threads() {
        return threads;
    }

    public boolean isOn(Switch which) {
        return (switches & 1 << which.ordinal()) != 0;
    }

    public void set(Switch which, boolean on) {
        if (on != isOn(which)) {
            switches ^= 1 << which.ordinal();
            if (which != Switch.QUERY_ONLY) {
                propagate();
            }
        }
    }

    private void propagate() {
        defaultLocking = switch (settings.get(Setting.TRANSACTION_MODE)) {
            case "immediate" -> Statement.Locking.IMMEDIATE;
            case "concurrent" -> Statement.Locking.CONCURRENT;
            default -> Statement.Locking.DEFERRED;
        };
        threads = (int) settings.number(Setting.THREADS);
        String mode = settings.get(Setting.WRITE_MODE);
        writes.setWriteMode(mode.equals("declared") ? null : ModeOption.named(mode));
        writes.setForeignKeys(settings.enabled(Setting.FOREIGN_KEYS));
        writes.setDeferForeignKeys(isOn(Switch.DEFER_FOREIGN_KEYS));
        writes.setRecursiveTriggers(isOn(Switch.RECURSIVE_TRIGGERS));
        writes.setIgnoreChecks(isOn(Switch.IGNORE_CHECK_CONSTRAINTS));
        invalidatePlans();
    }

    /** Changes with anything but the schema that compiling depends on: settings, switches and functions. */
    public int generation() {
        return generation;
    }

    public void invalidatePlans() {
        generation++;
    }

    /** Whether a transaction outlasts the current statement. */
    public boolean inTransaction() {
        return inTransaction;
    }

    public void beginTransaction() {
        inTransaction = true;
    }

    public void endTransaction() {
        inTransaction = false;
        writes.endTransaction();
        set(Switch.DEFER_FOREIGN_KEYS, false);
    }

    /** Changes whenever the session may have written, undone writes, or moved to another snapshot. */
    public int writeEpoch() {
        return writeEpoch;
    }

    public void noteWrites() {
        writeEpoch++;
    }

    /** Starts the clock of an execution. */
    public void start(StatementClock next) {
        next.start(cancels.get());
    }

    /** Makes an execution the current one, and returns the one that was. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public StatementClock resume(StatementClock next) {
        StatementClock previous = execution;
        if (previous != next) {
            execution = next;
        }
        return previous;
    }

    /** Throws if the current execution is cancelled or out of time. */
    public void checkCancelled() {
        execution.check(cancels.get());
    }

    /** The same, cheaply enough for each turn of a loop. */
    public void step() {
        if (--steps < 0) {
            steps = ROWS_BETWEEN_CHECKS;
            checkCancelled();
        }
    }

    /** Any thread may call this. */
    public void cancelAll() {
        cancels.incrementAndGet();
    }

    /** The same throughout an execution. */
    public long nowMillis() {
        return execution.nowMillis();
    }

    /** Runs a statement as a part of the current one. Returns whether it gave a row. */
    public boolean runWithin(Catalog catalog, Statement statement, Value... parameters) {
        Program program = engine.compile(catalog, statement, parameters);
        try {
            program.startWithin();
            return program.next();
        } finally {
            program.close();
        }
    }
}
