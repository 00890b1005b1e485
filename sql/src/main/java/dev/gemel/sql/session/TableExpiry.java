package dev.gemel.sql.session;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.pragma.ExpiredRows;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.StatementClock;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The background expiry of one table: when it is due, and how far its pass has come. A failure is reported under the
 * table's name, and holds up no other table.
 *
 * <p>A table that needs a function or a collation in Java borrows them from a user's session. That session's lock is held
 * for each step, since such code need not be safe for two threads.
 */
final class TableExpiry {
    private static final int ROWS_PER_TRANSACTION = 1000;
    private static final long MIN_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_MILLIS = 50;

    /** A pass is followed by a pause this many times as long as what it spent in vain, so an idle database stays idle. */
    private static final int IDLE_FACTOR = 100;

    long dueNanos = System.nanoTime();

    private final Expiry expiry;
    private final String name;
    private @Nullable Pass pass;

    /** Of the pass before. The shorter of two counts, as the first is slow for the JIT and any may meet a collection. */
    private long lastVainNanos;

    private static final class Pass {
        final ExpiredRows rows;
        final LocalSession session;
        final @Nullable LocalSession lender;

        /** The time of the steps that deleted nothing. */
        long vainNanos;

        boolean searched;

        Pass(ExpiredRows rows, LocalSession session, @Nullable LocalSession lender) {
            this.rows = rows;
            this.session = session;
            this.lender = lender;
        }
    }

    TableExpiry(Expiry expiry, String name) {
        this.expiry = expiry;
        this.name = name;
    }

    void step() {
        dueNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS);
        try {
            if (pass == null) {
                pass = beginPass();
            }
            Pass current = pass;
            if (current != null && (current.lender == null || lock(current.lender))) {
                try {
                    advance(current);
                } finally {
                    if (current.lender != null) {
                        current.lender.lock().unlock();
                    }
                }
            }
        } catch (RuntimeException | Error e) {
            RuntimeException failure = LocalSession.failure(e);
            boolean busy = failure instanceof SqlException known && known.kind() == SqlException.Kind.BUSY;
            if (!busy && !expiry.isStopping()) {
                finish(failure);
            }
        }
    }

    /** Finds a session in which the table's rows can be deleted. Null if one that might is in use. */
    private @Nullable Pass beginPass() {
        SqlException lack;
        try {
            return beginPass(expiry.plain(), null);
        } catch (SqlException e) {
            lack = e;
        }
        boolean askedAll = true;
        for (LocalSession member : expiry.members) {
            if (!lock(member)) {
                askedAll = false;
                continue;
            }
            try {
                if (!member.definitions.isEmpty()) {
                    return beginPass(expiry.borrowingFrom(member), member);
                }
            } catch (SqlException e) {
                lack = e;
            } finally {
                member.lock().unlock();
            }
        }
        if (askedAll) {
            throw lack;
        }
        return null;
    }

    private @Nullable Pass beginPass(LocalSession session, @Nullable LocalSession lender) {
        Table table = session.catalog().main().table(name);
        if (table == null || table.options().expireColumn() == null) {
            return null;
        }
        ExpiredRows rows = new ExpiredRows(session.state, table, System.currentTimeMillis());
        boolean fits = transact(session, false, catalog -> {
            if (rows.fits(catalog)) {
                rows.checkCompiles(catalog);
            }
            return rows.fits(catalog);
        });
        return fits ? new Pass(rows, session, lender) : null;
    }

    /** Takes a member's lock, unless it is in use for long, has left, or is the writer that a step would wait for. */
    private boolean lock(LocalSession member) {
        try {
            if (!member.lock().tryLock(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                return false;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
        if (expiry.members.contains(member)
                && !member.state.transaction(SchemaId.MAIN).isWriter()) {
            return true;
        }
        member.lock().unlock();
        return false;
    }

    /** The search is a read, so the write lock is taken only when there is something to delete. */
    private void advance(Pass current) {
        ExpiredRows rows = current.rows;
        long deleted = rows.deleted();
        boolean more = transact(current.session, current.searched, catalog -> {
            long start = System.nanoTime();
            boolean left = rows.fits(catalog)
                    && (current.searched ? rows.deleteSome(catalog, ROWS_PER_TRANSACTION) : rows.search(catalog));
            current.vainNanos += rows.deleted() == deleted ? System.nanoTime() - start : 0;
            return left;
        });
        current.searched = true;
        if (more) {
            dueNanos = System.nanoTime();
        } else {
            finish(rows.refusal());
        }
    }

    private boolean transact(LocalSession session, boolean writes, Predicate<Catalog> work) {
        StatementClock execution = new StatementClock();
        session.state.resume(execution);
        session.state.start(execution);
        if (expiry.isStopping()) {
            // The cancel may have come before the start, which forgets it.
            throw new SqlException(SqlException.Kind.CANCELLED, "the database is being closed");
        }
        Transactions transactions = session.transactions;
        transactions.enter();
        try {
            if (writes) {
                transactions.beginWrite(Program.Access.WRITE_MAIN, true);
            }
            boolean answer = work.test(session.schemas.refresh());
            transactions.commit();
            return answer;
        } finally {
            try {
                transactions.rollback();
            } finally {
                transactions.leave();
            }
        }
    }

    private void finish(@Nullable Throwable failure) {
        long vainNanos = pass == null ? 0 : pass.vainNanos;
        // Where rows keep expiring, looking is worth ten times as much.
        long idleNanos = Math.min(vainNanos, lastVainNanos) / (pass != null && pass.rows.deleted() > 0 ? 10 : 1);
        dueNanos = System.nanoTime() + Math.max(MIN_PAUSE_NANOS, IDLE_FACTOR * idleNanos);
        lastVainNanos = vainNanos;
        if (failure == null) {
            expiry.failures.clear(ExpiredRows.work(name));
        } else {
            expiry.failures.report(ExpiredRows.work(name), failure);
        }
        endPass();
    }

    void endPassOn(LocalSession session) {
        if (pass != null && pass.session.equals(session)) {
            endPass();
        }
    }

    void endPass() {
        Pass over = pass;
        pass = null;
        if (over != null) {
            over.rows.close();
        }
    }
}
