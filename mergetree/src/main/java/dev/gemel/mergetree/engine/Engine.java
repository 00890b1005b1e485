package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.txn.LogStatus;
import dev.gemel.pager.txn.Pager;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One connection. */
public final class Engine implements Store {
    private final Pager pager;
    private final Settings settings;
    private final Database database;
    private final View view;
    private final StoreTransaction transaction;
    private boolean closed;

    /** Takes over a pager that was opened with these settings as its attachment's factory. */
    public Engine(Pager pager, Settings settings) {
        this.pager = pager;
        this.settings = settings;
        this.database = (Database) pager.attachment();
        this.view = new View(pager, database.shared);
        this.transaction = new StoreTransaction(view, settings);
        database.shared.offerOperator(settings.operator());
    }

    @Override
    public Transaction begin() {
        requireOpen();
        view.begin();
        return transaction;
    }

    @Override
    public Transaction beginInTurn() {
        requireOpen();
        view.pages.awaitTurn();
        return begin();
    }

    @Override
    public Transaction transaction() {
        return transaction;
    }

    @Override
    public Tree tree(long id) {
        return transaction.tree(id);
    }

    @Override
    public String name() {
        return pager.name();
    }

    @Override
    public void setReadOnly(boolean value) {
        pager.setReadOnly(value);
        transaction.readOnly = value;
    }

    @Override
    public void setSynchronous(Synchronous value) {
        requireOpen();
        pager.setSynchronous(value);
    }

    @Override
    public void setBackground(boolean value) {
        requireOpen();
        pager.setBackground(value);
    }

    @Override
    public void setBusyTimeoutMillis(long value) {
        pager.setBusyTimeoutMillis(value);
        transaction.busyTimeoutMillis = value;
    }

    @Override
    public void setWaitCheck(@Nullable Runnable check) {
        view.pages.setWaitCheck(check);
    }

    @Override
    public void setCacheBytes(long bytes) {
        pager.setCacheBytes(bytes);
    }

    @Override
    public DataFile temporaryFile() {
        return settings.files().temporary();
    }

    @Override
    public LogStatus logStatus() {
        requireOpen();
        return pager.logStatus();
    }

    @Override
    public @Nullable Throwable backgroundFailure() {
        List<BackgroundFailures.Failure> failures = backgroundFailures().list();
        return failures.isEmpty() ? null : failures.get(0).cause();
    }

    @Override
    public BackgroundFailures backgroundFailures() {
        return pager.backgroundFailures();
    }

    @Override
    public boolean checkpoint() {
        requireMaintainable("checkpoint");
        boolean flushed = true;
        RuntimeException treeFailure = null;
        try {
            flush();
            treeFailure = database.worker.catchUp();
        } catch (StorageException e) {
            if (e.kind() != Kind.BUSY) {
                throw e;
            }
            flushed = false;
        }
        boolean complete = pager.checkpoint() && flushed;
        if (treeFailure != null) {
            throw treeFailure;
        }
        return complete;
    }

    /** Uses a view of its own, since this connection's may be reading. */
    private void flush() {
        database.worker.flushInSteps();
        View writer = new View(pager.sibling(), database.shared);
        try {
            writer.begin();
            if (database.shared.memtables.weight() > 0) {
                writer.close();
                writer.beginMaintenance(transaction.busyTimeoutMillis);
                Foreground.flushAll(writer);
                Foreground.releaseLog(writer);
                writer.commit();
            }
        } finally {
            writer.close();
        }
    }

    @Override
    public boolean step(boolean idle) {
        requireMaintainable("merge");
        return database.worker.step(idle);
    }

    @Override
    public void vacuum() {
        requireMaintainable("vacuum");
        if (transaction.isOpen()) {
            throw new StorageException(Kind.MISUSE, "cannot vacuum within a transaction");
        }
        new Vacuum(view, transaction.busyTimeoutMillis).run();
    }

    @Override
    public void backup(String path) {
        requireOpen();
        if (transaction.isOpen()) {
            Backup.write(view, path, settings);
            return;
        }
        try (Transaction snapshot = begin()) {
            Backup.write(view, path, settings);
        }
    }

    private void requireMaintainable(String action) {
        requireOpen();
        transaction.requireNotReadOnly();
        if (transaction.isWriter()) {
            throw new StorageException(Kind.MISUSE, "cannot " + action + " within a write transaction");
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new StorageException(Kind.MISUSE, "the store is closed");
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try {
                transaction.close();
                view.reportReads();
            } finally {
                pager.close();
            }
        }
    }
}
