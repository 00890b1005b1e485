package dev.gemel.mergetree.scan;

import org.jspecify.annotations.Nullable;

/** Implemented by every cursor. */
public interface Skipping {
    /**
     * Does what that many calls of {@code next} or {@code previous} would, over whole pages, but stays on the last entry
     * reached. It never moves forward onto a key at or above {@code bound}, nor backward onto one below it. Returns how many
     * entries it moved.
     */
    long skip(long entries, boolean forward, byte @Nullable [] bound);
}
