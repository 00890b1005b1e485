package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.Version;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.meta.TreeRecord;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** A user's transaction: the rules of what is allowed when, over a {@link View}. */
final class StoreTransaction implements Transaction {
    final View view;
    boolean readOnly;
    long busyTimeoutMillis;

    private final BackPressure backPressure;
    private final Tree properties;
    private final Cursor propertyCursor;
    private final byte[] propertyKey = new byte[1];

    final ReadSet reads;
    private final Upgrade upgrade;

    /** Whether a commit has failed, and the caller has not yet acknowledged it by ending or beginning anything. */
    private boolean commitFailed;

    StoreTransaction(View view, Settings settings) {
        this.view = view;
        this.readOnly = settings.readOnly();
        this.busyTimeoutMillis = settings.busyTimeoutMillis();
        this.backPressure = new BackPressure(view);
        this.reads = new ReadSet(view);
        this.upgrade = new Upgrade(view, reads);
        this.properties = tree(MetaTree.PROPERTY_TREE);
        this.propertyCursor = properties.peekingCursor();
    }

    TreeHandle tree(long id) {
        return new TreeHandle(this, view.tree(id), false);
    }

    @Override
    public boolean isOpen() {
        return view.pages.isOpen();
    }

    @Override
    public boolean isWriter() {
        return view.isWriter();
    }

    @Override
    public boolean isConcurrent() {
        return view.isConcurrent();
    }

    @Override
    public long stamp() {
        return view.contentStamp;
    }

    @Override
    public void beginWrite(boolean mayMove) {
        if (!isWriter()) {
            requirePresent();
            view.beginWrite(busyTimeoutMillis, mayMove);
        }
    }

    @Override
    public void upgrade() {
        if (!isWriter()) {
            requirePresent();
            upgrade.run(busyTimeoutMillis);
        }
    }

    @Override
    public void beginConcurrent() {
        if (!isWriter()) {
            requirePresent();
            reads.clear();
            view.setConcurrent(true);
        }
    }

    private void requirePresent() {
        commitFailed = false;
        view.requireOpen();
        if (view.asOf() != Epochs.NOW) {
            throw new StorageException(Kind.READ_ONLY, "attempt to write a readonly database: a version is being read");
        }
    }

    void requireWriter() {
        if (!view.pages.isWriter()) {
            if (!view.isConcurrent()) {
                throw new StorageException(Kind.MISUSE, "no write transaction is open");
            }
            requireNotReadOnly();
        }
    }

    void requireNotReadOnly() {
        if (readOnly || !view.pager.isProcessWritable()) {
            throw new StorageException(Kind.READ_ONLY, "attempt to write a readonly database");
        }
    }

    /** For what cannot be kept private: a concurrent transaction becomes an ordinary writer. */
    void requireLock() {
        requireWriter();
        if (view.isConcurrent()) {
            new ConcurrentCommit(this).takeLock();
        }
    }

    /** Called when the private buffers are full. */
    void spill() {
        requireLock();
        Foreground.flushPending(view);
    }

    @Override
    public void commit() {
        if (commitFailed) {
            throw new StorageException(Kind.MISUSE, "cannot commit: the last attempt failed, and was rolled back");
        }
        long addedBytes = view.pending.weight();
        try {
            commitOrFail(addedBytes);
        } catch (RuntimeException | Error e) {
            // A concurrent transaction that did not get the lock in time is as it was.
            commitFailed = !(e instanceof StorageException known && known.kind() == Kind.BUSY && view.isConcurrent());
            if (commitFailed) {
                reads.clear();
                view.rollbackAfter(e);
            }
            throw e;
        }
        try {
            if (addedBytes > 0) {
                backPressure.afterCommit(addedBytes);
            }
        } catch (RuntimeException | Error e) {
            // The commit stands, so the caller must not hear of a failure. The next one asks for the same work.
        }
    }

    private void commitOrFail(long addedBytes) {
        if (!isWriter()) {
            return;
        }
        view.requireOpen();
        if (view.isConcurrent() && addedBytes == 0) {
            // It read one snapshot and changed nothing, so it is serializable as of that snapshot.
            rollback();
            return;
        }
        requireLock();
        if (view.pending.weight() > 0) {
            backPressure.beforeCommit(view.pending.weight());
        }
        reads.clear();
        view.commit();
    }

    @Override
    public void rollback() {
        if (isWriter()) {
            reads.clear();
        }
        commitFailed = false;
        view.rollback();
    }

    @Override
    public int savepoint() {
        if (!view.isConcurrent()) {
            requireWriter();
        }
        if (view.pending.savepointsHoldTooMuch()) {
            spill();
        }
        return view.savepoint();
    }

    @Override
    public void rollbackTo(int level) {
        view.rollbackTo(level);
    }

    @Override
    public void releaseSavepoint(int level) {
        view.releaseSavepoint(level);
    }

    @Override
    public Tree createTree(WriteMode mode, Compression compression) {
        if (compression != Compression.NONE) {
            Foreground.requireAvailable(compression);
        }
        requireLock();
        long id = view.meta.newTreeId();
        TreeRecord record = new TreeRecord();
        record.declare(new Declaration(view.writeEpoch(), true, mode, compression), view.epochs());
        view.meta.putRecord(id, record);
        view.metaChanged();
        return tree(id);
    }

    @Override
    public List<Tree> trees() {
        view.requireOpen();
        reads.addEverything();
        List<Tree> trees = new ArrayList<>();
        for (long id : view.meta.treeIds()) {
            if (id != MetaTree.PROPERTY_TREE && view.tree(id).sync().exists()) {
                trees.add(tree(id));
            }
        }
        return trees;
    }

    @Override
    public long property(int index) {
        propertyKey[0] = (byte) Objects.checkIndex(index, PROPERTIES);
        if (!propertyCursor.seek(propertyKey, 0, 1)) {
            return 0;
        }
        if (propertyCursor.valueLength() != Long.BYTES) {
            throw view.pages.corrupt("property " + index + " is malformed");
        }
        return Bytes.getLong(propertyCursor.valueArray(), propertyCursor.valueOffset());
    }

    @Override
    public void setProperty(int index, long value) {
        byte[] bytes = new byte[Long.BYTES];
        Bytes.putLong(bytes, 0, value);
        properties.put(new byte[] {(byte) Objects.checkIndex(index, PROPERTIES)}, bytes, WriteMode.BTREE);
    }

    @Override
    public void createVersion(String name) {
        requireLock();
        view.versions.create(name);
        view.metaChanged();
    }

    @Override
    public void restoreVersion(String name) {
        requireLock();
        view.versions.restore(name);
        view.contentStamp++;
        view.metaChanged();
    }

    @Override
    public void dropVersion(String name) {
        requireLock();
        view.versions.drop(name);
        view.metaChanged();
    }

    @Override
    public List<Version> versions() {
        view.requireOpen();
        reads.addEverything();
        return view.epochs().versions;
    }

    @Override
    public int keepVersions() {
        view.requireOpen();
        reads.addEverything();
        return view.versions.keep();
    }

    @Override
    public void setKeepVersions(int count) {
        if (count < 0) {
            throw new StorageException(Kind.MISUSE, "the number of versions to keep cannot be negative");
        }
        requireLock();
        view.versions.setKeep(count);
        view.metaChanged();
    }

    @Override
    public void readVersion(String name) {
        view.requireOpen();
        if (isWriter()) {
            throw new StorageException(Kind.MISUSE, "a version cannot be read within a write transaction");
        }
        view.readAsOf(view.versions.find(name).epoch());
    }

    @Override
    public int pageBytes() {
        return view.pages.pageBytes();
    }

    @Override
    public int pageCount() {
        view.requireOpen();
        return view.pages.pageCount();
    }

    @Override
    public int freePageCount() {
        view.requireOpen();
        return view.pages.freePageCount();
    }

    @Override
    public void check(Consumer<String> problems) {
        view.requireOpen();
        new IntegrityCheck(view, problems).run();
    }

    @Override
    public void close() {
        reads.clear();
        commitFailed = false;
        view.close();
        backPressure.pause();
    }
}
