package dev.gemel.mergetree;

import java.util.List;
import java.util.function.Consumer;

/**
 * A store's one transaction, reused from each {@link Store#begin} to its {@link #close}. It starts as a reader of the
 * newest commit and may become a writer. After a commit or rollback it is a reader again, so cursors can stay open.
 */
public interface Transaction extends AutoCloseable {
    /** How many {@linkplain #property properties} there are. */
    int PROPERTIES = 16;

    boolean isOpen();

    /** Whether writes are allowed now, as they also are in a concurrent transaction. */
    boolean isWriter();

    /** Whether writes are being kept private, without the write lock. */
    boolean isConcurrent();

    /**
     * Changes whenever the content may have changed other than by this transaction's own writes: at another
     * connection's commit, a rollback, a restore, or a move to or from a version. This store's own commits keep it.
     */
    long stamp();

    /**
     * Takes the write lock, or fails with BUSY after the time-out. It does nothing if this is a writer already.
     *
     * @param mayMove whether to move to the newest commit, as is safe when nothing was read; if not, a commit by
     *     someone else since the transaction began is a CONFLICT
     */
    void beginWrite(boolean mayMove);

    /**
     * Takes the write lock and moves to the newest commit, as {@code beginWrite(true)} does, if no property and nothing that
     * was read has changed there. Otherwise it fails with CONFLICT, and this stays a reader of its snapshot. The reads are
     * those since the transaction began, or since it last committed or rolled back writes.
     */
    default void upgrade() {
        beginWrite(false);
    }

    /**
     * Allows writes without the lock; call it before reading. The commit takes the lock, and fails with CONFLICT and
     * rolls back if a property, or anything that was read from here on, has changed. Creating, clearing or dropping a
     * tree, using versions, or outgrowing memory makes that check early and keeps the lock from then on.
     */
    void beginConcurrent();

    /**
     * Commits all of the changes or none, whatever is thrown. It does nothing for a reader. After BUSY it may be called
     * again. After any other failure the transaction is rolled back, and another call fails too.
     */
    void commit();

    /** Does nothing for a reader. */
    void rollback();

    /** Opens a savepoint of a writer within the others, and returns its level, from 0. */
    int savepoint();

    /** Undoes all since that savepoint, which stays open. Those within it end. */
    void rollbackTo(int level);

    /** Ends that savepoint and those within it, and keeps their changes. */
    void releaseSavepoint(int level);

    Tree createTree(WriteMode mode, Compression compression);

    /** The trees that exist, by id. */
    List<Tree> trees();

    /** A number that is the application's to use, 0 until set. It is transactional, and versions cover it. */
    long property(int index);

    void setProperty(int index, long value);

    /** Names the state that this transaction commits. */
    void createVersion(String name);

    /** Makes that state the current one, and drops later versions. */
    void restoreVersion(String name);

    void dropVersion(String name);

    /** Oldest first. */
    List<Version> versions();

    /** How many versions are kept as new ones come. 0 keeps all. */
    int keepVersions();

    void setKeepVersions(int count);

    /** Turns this reader to a version's state, until it is closed. It cannot write. */
    void readVersion(String name);

    int pageBytes();

    int pageCount();

    int freePageCount();

    /** Checks every b-tree and segment, the meta-tree and free space. Damage is reported, not thrown. */
    void check(Consumer<String> problems);

    /** Rolls back, and gives up the snapshot. It does nothing if the transaction is not open. */
    @Override
    void close();
}
