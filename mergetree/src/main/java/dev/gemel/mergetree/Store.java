package dev.gemel.mergetree;

import dev.gemel.mergetree.engine.Engine;
import dev.gemel.mergetree.engine.Settings;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.txn.LogStatus;
import dev.gemel.pager.txn.Pager;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a database of ordered trees. It and everything got from it are for one thread at a time. Failures
 * are {@link dev.gemel.pager.StorageException}s.
 */
public interface Store extends AutoCloseable {
    /** The id of a tree that every database has, where an application can note the ids of its others. */
    long FIRST_TREE = 1;

    /** Opens a database, and creates it if it is missing or empty. */
    static Store open(String path, StoreOptions options) {
        Settings settings = options.settings();
        return new Engine(Pager.open(path, options.pager, settings), settings);
    }

    /** A database on the heap, shared in this JVM if it has a name. It goes with its last connection. */
    static Store openMemory(@Nullable String name, StoreOptions options) {
        Settings settings = options.settings();
        return new Engine(Pager.openMemory(name, options.pager, settings), settings);
    }

    /** A private database that starts on the heap and moves to temporary files as it grows. */
    static Store openTemporary(StoreOptions options) {
        Settings settings = options.settings();
        return new Engine(Pager.openTemporary(options.pager, settings), settings);
    }

    /** Opens the transaction, as a reader of the newest commit. */
    Transaction begin();

    /**
     * Likewise, for a transaction that is likely to {@linkplain Transaction#upgrade write} what others change too. It first
     * queues with this JVM's writers, and keeps them waiting while it reads. Neither wait outlasts a few milliseconds in
     * which nothing happens.
     */
    default Transaction beginInTurn() {
        return begin();
    }

    /** The same object that {@link #begin} returns, whether it is open or not. */
    Transaction transaction();

    /** The handle for an id. It needs no transaction, and the tree need not exist. */
    Tree tree(long id);

    /** The database's name, for messages. */
    String name();

    void setReadOnly(boolean value);

    void setSynchronous(Synchronous value);

    void setBackground(boolean value);

    void setBusyTimeoutMillis(long value);

    /** Sets what is run every few milliseconds while this store waits for the write lock. It ends the wait by throwing. */
    void setWaitCheck(@Nullable Runnable check);

    /** Sizes the page cache, which the JVM's connections share. */
    void setCacheBytes(long bytes);

    /** A new empty file that is gone once closed. */
    DataFile temporaryFile();

    LogStatus logStatus();

    /** Why this JVM's checkpoints or merges are failing, if they are. They are tried again. */
    @Nullable
    Throwable backgroundFailure();

    /** All of this JVM's background work on the database that is failing. Internal. */
    BackgroundFailures backgroundFailures();

    /**
     * Flushes, does the merges that are due, and copies the log into the database file as far as readers allow. Returns
     * whether all of it was copied. The transaction must not be a writer, and should be closed.
     */
    boolean checkpoint();

    /**
     * Does one step of background work on this thread: a freeze, a flush, or part of a merge or fold. Returns false if
     * none is due. The transaction must not be a writer.
     *
     * @param idle whether to include work that waits for a pause in writes
     */
    boolean step(boolean idle);

    /** Packs all trees at the start of the file and gives back the rest. The transaction must be closed. */
    void vacuum();

    /** Copies the transaction's state, or else the newest commit, with its versions to a new file. Writers go on. */
    void backup(String path);

    /** Rolls back. The last connection flushes, checkpoints and deletes the log. */
    @Override
    void close();
}
