package dev.gemel.mergetree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A map from byte keys, in unsigned order, to byte values, as its store's current transaction sees it. The handle
 * outlives transactions. Using it while the tree does not exist is a MISUSE error.
 *
 * <p>Writes need {@link Transaction#beginWrite} or {@link Transaction#beginConcurrent} first. After a write throws, roll
 * back.
 */
public interface Tree {
    /** Fills a tree from keys in ascending order. Nothing else may use the tree until {@link #finish}. */
    interface Loader {
        void add(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength);

        void finish();
    }

    long id();

    boolean exists();

    Cursor cursor();

    /** A cursor whose reads a concurrent transaction does not count, and so does not check at its commit. */
    Cursor peekingCursor();

    /** Inserts or replaces an entry. */
    void put(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength, WriteMode mode);

    /** Inserts an entry and returns true, unless the key is there already. It reads in either mode. */
    boolean putIfAbsent(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength, WriteMode mode);

    /** Removes the entry, if there is one. */
    void delete(byte[] key, int offset, int length, WriteMode mode);

    /** Applies the store's {@link UpsertOperator} to the key's value. A blind upsert only stores the operand. */
    void upsert(
            byte[] key, int keyOffset, int keyLength, byte[] operand, int offset, int operandLength, WriteMode mode);

    /** Extends a value, without rewriting it if it is in the b-tree. Returns false if there is no such key. */
    boolean append(byte[] key, byte[] more);

    /** A copy of the key's value, or null. */
    byte @Nullable [] get(byte[] key);

    default void put(byte[] key, byte[] value, WriteMode mode) {
        put(key, 0, key.length, value, 0, value.length, mode);
    }

    default void delete(byte[] key, WriteMode mode) {
        delete(key, 0, key.length, mode);
    }

    default void upsert(byte[] key, byte[] operand, WriteMode mode) {
        upsert(key, 0, key.length, operand, 0, operand.length, mode);
    }

    /** Starts to fill this tree, which must be empty. */
    Loader loader();

    void clear();

    /** Removes the tree. Its id is not used again. */
    void drop();

    /** Changes the declaration. Data is folded or recompressed in the background, as merges reach it. */
    void declare(WriteMode mode, Compression compression);

    /** Moves the tree's merge data into its b-tree. Data that a kept version can see is only merged. */
    void fold();

    /** The number of entries, by a scan. */
    long count();

    /** The number of entries, roughly, from a few pages. */
    long estimateCount();

    /**
     * Returns a number above {@code floor} that this call has not given to another open writer, in any process. It is
     * {@code floor + 1} unless concurrent transactions are involved. Writers that take keys from here, with the floor from
     * a {@link #peekingCursor}, do not collide.
     */
    long nextNumber(long floor);

    TreeStatus status();

    /** Newest level first, and by key within a level. */
    List<SegmentStatus> segments();
}
