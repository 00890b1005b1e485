package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeBuilder;
import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.SegmentStatus;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.TreeStatus;
import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.auto.Adaptive;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.memory.Entry;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.mergetree.view.TreeSources;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tree's operations. {@link #goesToBTree} is the rule that keeps the merge-tree newer than the b-tree. */
final class TreeHandle implements Tree, Scannable, Adaptive {
    /** A larger value gains nothing from a blind write, and would be held in memory and copied by every merge. */
    private static final int MAX_BLIND_VALUE_BYTES = 256 << 10;

    private static final byte[] NO_VALUE = new byte[0];

    private final StoreTransaction transaction;
    private final View view;
    private final TreeState state;
    private final boolean automatic;
    private @Nullable Cursor reader;
    private @Nullable TreeSources mergeTree;

    TreeHandle(StoreTransaction transaction, TreeState state, boolean automatic) {
        this.automatic = automatic;
        this.transaction = transaction;
        this.view = transaction.view;
        this.state = state;
    }

    @Override
    public long id() {
        return state.id;
    }

    @Override
    public Tree automatic() {
        return new TreeHandle(transaction, state, true);
    }

    @Override
    public Choice choice() {
        return state.require().choice();
    }

    @Override
    public boolean exists() {
        transaction.reads.add(state, NO_VALUE, NO_VALUE);
        return state.sync().exists();
    }

    @Override
    public Cursor cursor() {
        return new TreeCursor(transaction.reads, state);
    }

    @Override
    public Cursor peekingCursor() {
        return new TreeCursor(null, state);
    }

    private Cursor reader() {
        if (reader == null) {
            reader = cursor();
        }
        return reader;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        Cursor cursor = reader();
        return cursor.seek(key, 0, key.length) ? cursor.value() : null;
    }

    @Override
    @CompiledAlone
    public void put(byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length, WriteMode mode) {
        beginPut(key, keyOffset, keyLength);
        place(
                key,
                keyOffset,
                keyLength,
                value,
                offset,
                length,
                resolve(mode, false, key, keyOffset, keyLength, length));
    }

    private void place(byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length, WriteMode way) {
        if (goesToBTree(length > MAX_BLIND_VALUE_BYTES ? WriteMode.BTREE : way, key, keyOffset, keyLength)) {
            long costBefore = view.pages.writeCost();
            state.btreeForWrite().put(key, keyOffset, keyLength, value, offset, length);
            countPages(costBefore);
        } else {
            addEntry(EntryKind.PUT, way, key, keyOffset, keyLength, value, offset, length);
        }
    }

    @Override
    public boolean putIfAbsent(
            byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length, WriteMode mode) {
        beginPut(key, keyOffset, keyLength);
        WriteMode way = resolve(mode, false, key, keyOffset, keyLength, length);
        if (goesToBTree(way, key, keyOffset, keyLength)) {
            long costBefore = view.pages.writeCost();
            boolean added = state.btreeForWrite().putIfAbsent(key, keyOffset, keyLength, value, offset, length);
            countPages(costBefore);
            return added;
        }
        if (reader().seek(key, keyOffset, keyLength)) {
            return false;
        }
        place(key, keyOffset, keyLength, value, offset, length, way);
        return true;
    }

    @Override
    public void delete(byte[] key, int offset, int length, WriteMode mode) {
        beginWrite();
        WriteMode way = resolve(mode, true, key, offset, length, 0);
        if (!goesToBTree(way, key, offset, length)) {
            addEntry(EntryKind.DELETE, way, key, offset, length, NO_VALUE, 0, 0);
        } else if (state.btree() != null) {
            long costBefore = view.pages.writeCost();
            state.btreeForWrite().delete(key, offset, length);
            countPages(costBefore);
        }
    }

    @Override
    public void upsert(
            byte[] key, int keyOffset, int keyLength, byte[] operand, int offset, int length, WriteMode mode) {
        UpsertOperator operator = Resolver.require(view.shared.operator());
        beginPut(key, keyOffset, keyLength);
        WriteMode way = resolve(mode, false, key, keyOffset, keyLength, length);
        if (!goesToBTree(way, key, keyOffset, keyLength)) {
            addEntry(EntryKind.UPSERT, way, key, keyOffset, keyLength, operand, offset, length);
            return;
        }
        Cursor cursor = reader();
        byte[] old = cursor.seek(key, keyOffset, keyLength) ? cursor.value() : null;
        byte[] value = operator.apply(old, Arrays.copyOfRange(operand, offset, offset + length));
        long costBefore = view.pages.writeCost();
        state.btreeForWrite().put(key, keyOffset, keyLength, value, 0, value.length);
        countPages(costBefore);
    }

    @Override
    public boolean append(byte[] key, byte[] more) {
        beginWrite();
        if (goesToBTree(WriteMode.BTREE, key, 0, key.length)) {
            return state.btreeForWrite().append(key, 0, key.length, more, 0, more.length);
        }
        Cursor cursor = reader();
        if (!cursor.seek(key, 0, key.length)) {
            return false;
        }
        int length = cursor.valueLength();
        if (more.length > Integer.MAX_VALUE - 8 - length) {
            throw new StorageException(StorageException.Kind.LIMIT, "a key and its value are too big");
        }
        byte[] value = new byte[length + more.length];
        cursor.readValue(0, value, 0, length);
        System.arraycopy(more, 0, value, length, more.length);
        put(key, value, WriteMode.BTREE);
        return true;
    }

    private WriteMode resolve(WriteMode mode, boolean delete, byte[] key, int offset, int length, int valueLength) {
        return automatic ? state.meter.write(delete, key, offset, length, valueLength) : mode;
    }

    private void countPages(long costBefore) {
        if (automatic) {
            state.meter.wrotePages(view.pages.writeCost() - costBefore);
        }
    }

    private void beginWrite() {
        transaction.requireWriter();
        state.require();
    }

    private void beginPut(byte[] key, int offset, int length) {
        beginWrite();
        if (state.deadRanges != null) {
            state.deadRanges.written(key, offset, length);
        }
        if (state.lastKey != null) {
            state.lastKey.written(key, offset, length);
        }
    }

    /** A write that asks for the b-tree is diverted if the merge-tree has any entry for its key, a tombstone too. */
    private boolean goesToBTree(WriteMode mode, byte[] key, int offset, int length) {
        if (mode == WriteMode.BLIND || state.isVersioned() || view.isConcurrent()) {
            return false;
        }
        return !state.hasMergeData() || !mergeTreeHolds(key, offset, length);
    }

    @CompiledAlone
    private boolean mergeTreeHolds(byte[] key, int offset, int length) {
        if (mergeTree == null) {
            mergeTree = new TreeSources(state, false);
        }
        mergeTree.prepare();
        mergeTree.merge.key.set(key, offset, length);
        return mergeTree.merge.holds();
    }

    @CompiledAlone
    private void addEntry(
            int kind, WriteMode mode, byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length) {
        Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
        Objects.checkFromIndexSize(offset, length, value.length);
        int wish = mode == WriteMode.BTREE && view.isConcurrent() ? Entry.FOR_BTREE : 0;
        view.pending.append(state, kind | wish, key, keyOffset, keyLength, value, offset, length);
        if (view.pending.isFull()) {
            transaction.spill();
        }
    }

    @Override
    public Loader loader() {
        beginWrite();
        if (reader().first()) {
            throw new StorageException(StorageException.Kind.MISUSE, "only an empty tree can be bulk-loaded");
        }
        state.deadRanges = null;
        state.lastKey = null;
        boolean bottomUp = !state.hasMergeData() && !state.isVersioned() && !view.isConcurrent();
        BTreeBuilder builder = bottomUp ? state.btreeForWrite().builder() : null;
        return new Loader() {
            @Override
            public void add(byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length) {
                if (builder != null) {
                    builder.add(key, keyOffset, keyLength, value, offset, length);
                } else {
                    put(key, keyOffset, keyLength, value, offset, length, WriteMode.BTREE);
                }
            }

            @Override
            public void finish() {
                if (builder != null) {
                    builder.finish();
                    state.btreeWrites++;
                }
            }
        };
    }

    @Override
    public void clear() {
        transaction.requireLock();
        if (!state.require().isVersioned()) {
            state.erase();
            return;
        }
        Cursor cursor = cursor();
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            delete(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength(), WriteMode.BLIND);
        }
    }

    @Override
    public void drop() {
        if (state.id <= MetaTree.PROPERTY_TREE) {
            throw new StorageException(StorageException.Kind.MISUSE, "tree " + state.id + " cannot be dropped");
        }
        transaction.requireLock();
        if (state.require().isVersioned()) {
            declare(false, WriteMode.BTREE, Compression.NONE);
        } else {
            state.destroy();
        }
    }

    @Override
    public void declare(WriteMode mode, Compression compression) {
        Foreground.requireAvailable(compression);
        transaction.requireLock();
        declare(true, mode, compression);
    }

    private void declare(boolean exists, WriteMode mode, Compression compression) {
        state.require().record().declare(new Declaration(view.writeEpoch(), exists, mode, compression), view.epochs());
        state.save();
        if (!automatic) {
            state.choose(Choice.UNTRIED);
        }
    }

    @Override
    public void fold() {
        transaction.requireLock();
        Foreground.fold(state.require());
    }

    @Override
    public long count() {
        BTree btree = state.require().btree();
        if (state.hasMergeData()) {
            return count(null, null);
        }
        int range = transaction.reads.add(state);
        if (range != ReadSet.NONE) {
            transaction.reads.setValues(range, ReadSet.NO_VALUES);
        }
        return btree == null ? 0 : btree.count();
    }

    @Override
    public long count(byte @Nullable [] low, byte @Nullable [] high) {
        return RangeStatistics.count(transaction.reads, state, low, high);
    }

    @Override
    public long estimateCount(byte @Nullable [] low, byte @Nullable [] high) {
        return RangeStatistics.estimateCount(state, low, high);
    }

    @Override
    public List<byte[]> splitKeys(byte @Nullable [] low, byte @Nullable [] high, int parts) {
        return parts < 2 ? List.of() : RangeStatistics.splitKeys(state, low, high, parts);
    }

    @Override
    public Scanner scanner() {
        return new TreeScanner(transaction.reads, state);
    }

    @Override
    public @Nullable Cursor forkCursor() {
        if (view.isConcurrent()) {
            return null;
        }
        transaction.reads.addWhole(state);
        return TreeCursor.fork(state);
    }

    @Override
    public Scanner forkScanner(byte @Nullable [] low, byte @Nullable [] high) {
        transaction.reads.add(state, low, high);
        return TreeScanner.fork(state);
    }

    @Override
    public long estimateCount() {
        return TreeReport.estimateCount(state.require());
    }

    @Override
    public long nextNumber(long floor) {
        if (floor == Long.MAX_VALUE) {
            throw new StorageException(StorageException.Kind.FULL, "database or disk is full: no number is left");
        }
        transaction.requireWriter();
        return view.isConcurrent()
                ? view.pager.holdNextNumber(state.id, floor)
                : view.pager.nextNumberForWriter(state.id, floor);
    }

    @Override
    public TreeStatus status() {
        return TreeReport.status(state.require());
    }

    @Override
    public List<SegmentStatus> segments() {
        return TreeReport.segments(state.require());
    }
}
