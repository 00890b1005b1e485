package dev.gemel.sql.session;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.Limits;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.Session;
import dev.gemel.sql.ddl.SchemaChange;
import dev.gemel.sql.ddl.Schemas;
import dev.gemel.sql.exec.Workers;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.StatementClock;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.user.UserAggregate;
import dev.gemel.sql.user.UserDefinitions;
import dev.gemel.sql.user.UserScalar;
import dev.gemel.sql.user.UserTokenizer;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The session of an embedded database. */
public final class LocalSession implements Session {
    final SessionState state;
    final Schemas schemas;
    final Transactions transactions;
    private final Programs programs;
    private final StatementCache plans = new StatementCache();
    private final Shape shape = new Shape();
    private final List<PreparedCommand> withOpenRows;
    private final StatementClock controlling = new StatementClock();
    private final Lock lock = new SessionLock();

    /** What the program has defined in Java, by name, in the form in which expiry can define it again. */
    final Map<String, Consumer<UserDefinitions>> definitions = new LinkedHashMap<>();

    private boolean closed;

    /** Whether a statement is computing, so that a call now comes from a user's function. */
    boolean busy;

    /** Whether this session takes part in expiry, once the schema calls for that. */
    private boolean mayExpire;

    private @Nullable Expiry expiry;
    private @Nullable Catalog seen;

    /**
     * Opens a database, creating it if need be.
     *
     * @param location a path, {@code :memory:} for a private database, or {@code mem:NAME} for one shared in the JVM
     */
    public LocalSession(String location, Settings settings) {
        this(location, settings, settings.enabled(Setting.BACKGROUND) && !settings.enabled(Setting.READ_ONLY));
    }

    LocalSession(String location, Settings settings, boolean mayExpire) {
        try {
            programs = new Programs(new Stores(location, settings), settings);
        } catch (StorageException e) {
            throw SqlException.of(e);
        }
        Workers.sessionOpened();
        state = programs.state;
        schemas = programs.schemas;
        withOpenRows = programs.withOpenRows;
        transactions = programs.transactions;
        this.mayExpire = mayExpire && !state.stores().isPrivate();
    }

    /** Gives every failure that has a cause outside the engine its SQL form. */
    static RuntimeException failure(Throwable thrown) {
        if (thrown instanceof StorageException storage) {
            return SqlException.of(storage);
        } else if (thrown instanceof StackOverflowError) {
            return new SqlException(SqlException.Kind.LIMIT, "the statement nests too deeply for this thread's stack");
        } else if (thrown instanceof OutOfMemoryError) {
            return new SqlException(SqlException.Kind.LIMIT, "out of memory", thrown);
        } else if (thrown instanceof InternalError) {
            // HotSpot reports a fault in a mapped file so, and possibly long after the access.
            return new SqlException(SqlException.Kind.IO, "disk I/O error: " + thrown.getMessage(), thrown);
        } else if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }

    void checkOpen() {
        if (closed) {
            throw new SqlException(SqlException.Kind.MISUSE, "the session is closed");
        }
    }

    /** A user's function may read, but must not change what the statement that called it is working on. */
    void checkIdle() {
        checkOpen();
        if (busy) {
            throw new SqlException(
                    SqlException.Kind.LOCKED,
                    "a function cannot write, or end a transaction, on the connection that runs it");
        }
    }

    @Override
    @CompiledAlone
    public @Nullable Command prepare(String text, int offset) {
        checkOpen();
        if (offset >= text.length()) {
            return null;
        }
        try {
            CompiledStatement plan = offset == 0 ? cached(text) : null;
            if (plan != null) {
                return new PreparedCommand(this, plan, plan.parsed.end(), false);
            }
            String shapeText = text.length() <= Limits.TEXT_CHARS && shape.scan(text, offset, liftsWhere())
                    ? shape.liftedText()
                    : null;
            Command lifted = shapeText != null ? prepareLifted(shapeText) : null;
            shape.forget();
            return lifted != null ? lifted : prepareAsWritten(text, offset, shapeText);
        } catch (RuntimeException | Error e) {
            throw failure(e);
        }
    }

    private boolean liftsWhere() {
        return !schemas.catalog().hasIndexOnExpression();
    }

    private @Nullable CompiledStatement cached(String text) {
        CompiledStatement plan = plans.get(text);
        return plan != null && plan.isCurrent(schemas.catalog()) ? plan : null;
    }

    private @Nullable Command prepareLifted(String text) {
        CompiledStatement plan = cached(text);
        if (plan == null) {
            if (!plans.isFrequent(text)) {
                return null;
            }
            try {
                plan = Objects.requireNonNull(compile(text, 0));
            } catch (SqlException e) {
                // The statement as written will give the error, with the right position.
                return null;
            }
            if (plan.program().isCostly()) {
                // It was frequent on some other database.
                plans.forget(text);
                return null;
            }
            plans.put(text, plan);
        }
        shape.bind(plan.parameters);
        return new PreparedCommand(this, plan, shape.end(), true);
    }

    private @Nullable Command prepareAsWritten(String text, int offset, @Nullable String shapeText) {
        CompiledStatement plan = compile(text, offset);
        if (plan == null) {
            return null;
        }
        if (offset == 0 && !(plan.program() instanceof SchemaChange)) {
            plans.put(text, plan);
        }
        if (shapeText != null && plan.program().isCostly()) {
            plans.forget(shapeText);
        }
        return new PreparedCommand(this, plan, plan.parsed.end(), false);
    }

    /** Returns null if the text has no more statements. */
    private @Nullable CompiledStatement compile(String text, int offset) {
        SharedPlans.Entry entry = offset == 0 ? programs.shared.find(text) : null;
        Parsed parsed = entry != null ? entry.parsed : SqlParser.next(text, offset);
        if (parsed == null) {
            return null;
        }
        if (entry == null
                && offset == 0
                && (parsed.statement() instanceof Select || parsed.statement() instanceof Change)) {
            entry = programs.shared.add(text, parsed);
        }
        return plan(parsed, entry);
    }

    void release(CompiledStatement statement) {
        plans.release(statement);
    }

    private CompiledStatement plan(Parsed parsed, SharedPlans.@Nullable Entry entry) {
        if (Control.handles(parsed.statement()) || Attachment.handles(parsed.statement())) {
            return new CompiledStatement(programs, parsed, schemas.catalog(), null);
        }
        boolean fresh = transactions.enter();
        try {
            return new CompiledStatement(programs, parsed, schemas.refresh(), entry);
        } finally {
            transactions.leaveUnread(fresh);
        }
    }

    @Override
    public boolean givesRows(String text, int offset) {
        checkOpen();
        try {
            for (Parsed next = SqlParser.next(text, offset); next != null; next = SqlParser.next(text, next.end())) {
                Statement statement = next.statement();
                if (statement instanceof Select
                        || statement instanceof Statement.Explain
                        || (statement instanceof Change change
                                && !change.returning().isEmpty())
                        || (statement instanceof Statement.Pragma
                                && !plan(next, null).program().columns().isEmpty())) {
                    return true;
                }
            }
            return false;
        } catch (RuntimeException | Error e) {
            throw failure(e);
        }
    }

    @Override
    public void execute(String text) {
        for (Command command = prepare(text, 0); command != null; command = prepare(text, command.end())) {
            try {
                Rows rows = command.execute();
                while (rows != null && rows.next()) {
                    state.step();
                }
            } finally {
                command.close();
            }
        }
    }

    /** Starts background expiry if the schema, as last seen, needs it. */
    @SuppressWarnings("ReferenceEquality") // a catalog is replaced exactly when it changes
    void watchSchema() {
        if (seen != schemas.catalog()) {
            seen = schemas.catalog();
            if (mayExpire && Expiry.isNeeded(seen.main())) {
                mayExpire = false;
                expiry = Expiry.join(this);
            }
        }
    }

    void rowsOpened(PreparedCommand command) {
        withOpenRows.add(command);
    }

    /** Lets the results that are open on a table outlast its trees. */
    void saveRowsOf(@Nullable Table table) {
        if (table != null) {
            for (PreparedCommand command : List.copyOf(withOpenRows)) {
                command.saveRowsOf(table);
            }
        }
    }

    void rowsClosed(PreparedCommand command) {
        withOpenRows.remove(withOpenRows.lastIndexOf(command));
    }

    @Override
    public Lock lock() {
        return lock;
    }

    @Override
    public Settings settings() {
        return state.settings();
    }

    @Override
    public Catalog catalog() {
        checkOpen();
        try {
            boolean fresh = transactions.enter();
            try {
                return schemas.refresh();
            } finally {
                transactions.leaveUnread(fresh);
            }
        } catch (StorageException e) {
            throw SqlException.of(e);
        }
    }

    @Override
    public void createFunction(String name, int arity, boolean deterministic, UserScalar function) {
        define(
                name + "/" + arity,
                () -> state.functions().register(name, arity, deterministic, function),
                other -> other.createFunction(name, arity, deterministic, function));
    }

    @Override
    public void createAggregate(String name, int arity, Supplier<? extends UserAggregate> groups) {
        define(
                name + "/" + arity,
                () -> state.functions().register(name, arity, groups),
                other -> other.createAggregate(name, arity, groups));
    }

    @Override
    public void createCollation(String name, Function<String, byte[]> sortKey) {
        define(
                name + "/",
                () -> state.functions().registerCollation(Collation.of(name, sortKey)),
                other -> other.createCollation(name, sortKey));
    }

    @Override
    public void createTokenizer(String name, Function<List<String>, ? extends UserTokenizer> factory) {
        define(
                name + "/tokenizer",
                () -> state.functions().registerTokenizer(name, factory),
                other -> other.createTokenizer(name, factory));
    }

    private void define(String key, Runnable here, Consumer<UserDefinitions> elsewhere) {
        lock.lock();
        try {
            here.run();
            definitions.put(Names.fold(key), elsewhere);
            state.invalidatePlans();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void setAutoCommit(boolean value) {
        if (value && !autoCommit() && state.inTransaction()) {
            commit();
        }
        try {
            transactions.setAutoCommit(value);
        } catch (RuntimeException | Error e) {
            throw failure(e);
        }
    }

    @Override
    public boolean autoCommit() {
        return transactions.autoCommit();
    }

    @Override
    public boolean inTransaction() {
        return transactions.isUnfinished();
    }

    @Override
    public void commit() {
        if (inTransaction()) {
            control(new Statement.Commit());
        }
    }

    @Override
    public void rollback() {
        if (inTransaction()) {
            control(new Statement.Rollback(null));
        }
    }

    @Override
    public void savepoint(String name) {
        control(new Statement.Savepoint(Name.of(name)));
    }

    @Override
    public void release(String name) {
        control(new Statement.Release(Name.of(name)));
    }

    @Override
    public void rollbackTo(String name) {
        control(new Statement.Rollback(Name.of(name)));
    }

    private void control(Statement statement) {
        checkIdle();
        state.noteWrites();
        state.resume(controlling);
        state.start(controlling);
        busy = true;
        try {
            new Control(state, transactions, statement, new Value[0]).start();
        } catch (RuntimeException | Error e) {
            throw failure(e);
        } finally {
            busy = false;
        }
    }

    @Override
    public void setReadOnly(boolean readOnly) {
        state.set(Switch.QUERY_ONLY, readOnly);
    }

    @Override
    public boolean readOnly() {
        return state.isOn(Switch.QUERY_ONLY) || state.settings().enabled(Setting.READ_ONLY);
    }

    @Override
    public long lastInsertRowid() {
        return state.writes().lastInsertRowid();
    }

    @Override
    public void cancel() {
        state.cancelAll();
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        checkIdle();
        closed = true;
        try {
            try {
                while (!withOpenRows.isEmpty()) {
                    withOpenRows.get(0).closeRows();
                }
                if (expiry != null) {
                    expiry.leave(this);
                }
            } finally {
                plans.close();
                programs.shared.leave();
                Workers.sessionClosed();
                state.stores().close();
            }
        } catch (StorageException e) {
            throw SqlException.of(e);
        }
    }
}
