package dev.gemel.mergetree.scan;

import dev.gemel.mergetree.Cursor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Implemented by every tree. A range is the keys from {@code low} up to but not including {@code high}; null is no bound. */
public interface Scannable {
    /**
     * A scanner for the transaction's thread. Like a cursor it survives writes, commits and rollbacks, and goes on after
     * the last key that it handed out. A concurrent transaction notes what it reads.
     */
    Scanner scanner();

    /**
     * A scanner for parts of this range, to be used on another thread. It sees exactly what the transaction sees. Call this
     * on the transaction's thread, which notes the range as read. Until the fork's last use that thread may read, but must
     * not write or end the transaction. Null if the tree cannot be read from another thread.
     */
    @Nullable
    Scanner forkScanner(byte @Nullable [] low, byte @Nullable [] high);

    /**
     * Likewise a cursor on the whole tree, which also implements {@link Skipping}. It holds what it reads from until it is
     * garbage. Null in a concurrent transaction, whose reads could not be noted.
     */
    @Nullable
    Cursor forkCursor();

    /**
     * Up to {@code parts - 1} ascending keys, above {@code low} and below {@code high}, that cut the range about evenly.
     * They need not be keys of entries. It reads little, and is not noted as a read.
     */
    List<byte[]> splitKeys(byte @Nullable [] low, byte @Nullable [] high, int parts);

    /** About how many entries the range has; close to exact if they are few. It is not noted as a read. */
    long estimateCount(byte @Nullable [] low, byte @Nullable [] high);

    /** The number of entries in the range. It steps over whole leaves and segments where nothing overlaps them. */
    long count(byte @Nullable [] low, byte @Nullable [] high);
}
