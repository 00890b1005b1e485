package dev.gemel.mergetree.memory;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** One tree's blind writes: a transaction's own, or those of one generation. */
public abstract class Entries {
    /** What cursors hold. They may stay idle for any time, and must keep nothing alive that their view has let go. */
    final WeakReference<Entries> handle = new WeakReference<>(this);

    Entries() {}

    /** Null once the entries have moved to disk. */
    abstract @Nullable Buffer resident();

    /** Where they are if they are not resident. */
    abstract SpilledBuffer spilled();

    abstract double entriesPerByte();
}
