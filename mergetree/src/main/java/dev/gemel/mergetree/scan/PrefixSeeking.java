package dev.gemel.mergetree.scan;

import org.jspecify.annotations.Nullable;

/** Implemented by every cursor. */
public interface PrefixSeeking {
    /**
     * Moves to the first entry whose key starts with these bytes, or to none. It reads nothing past such keys.
     *
     * @param rule if the bytes are a whole prefix by it, sources that lack the prefix are skipped by filters
     */
    boolean seekPrefix(byte[] prefix, int length, @Nullable KeyPrefix rule);
}
