package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.entry.BatchMerge;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.view.DeadRanges;
import dev.gemel.mergetree.view.LastKey;
import dev.gemel.mergetree.view.TreeSources;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A position in the merge of all of a tree's sources. It shows only keys that have a value and lie within its bounds. */
final class MergedCursor {
    /** A run of deleted keys this long is remembered. */
    private static final int LONG_DEAD_RUN = 32;

    /** Skipping more entries than this is worth merging in runs, and seeking afterwards. */
    private static final int LONG_SKIP = 64;

    private static final byte[] LEAST_KEY = new byte[0];

    /** Where the sources are. At {@code KEY} only the key is known, and a step must seek. */
    private enum State {
        NOWHERE,
        KEY,
        FORWARD,
        BACKWARD
    }

    /** Null in a fork, which must not touch it. */
    private final @Nullable TreeState tree;

    private final TreeSources sources;
    private final Merge merge;
    private final Key key;
    private final Key firstDead = new Key();
    private State state = State.NOWHERE;
    private boolean hasValue;
    private byte @Nullable [] low;
    private byte @Nullable [] high;

    MergedCursor(TreeState tree) {
        this(tree, new TreeSources(tree, true));
    }

    /** For another thread, while the transaction only reads. */
    static MergedCursor fork(TreeState tree) {
        return new MergedCursor(null, TreeSources.fork(tree));
    }

    private MergedCursor(@Nullable TreeState tree, TreeSources sources) {
        this.tree = tree;
        this.sources = sources;
        this.merge = sources.merge;
        this.key = merge.key;
    }

    void restrict(byte @Nullable [] from, byte @Nullable [] to) {
        low = from;
        high = to;
        state = State.NOWHERE;
    }

    boolean valid() {
        return state != State.NOWHERE;
    }

    void reset() {
        state = State.NOWHERE;

        key.set(LEAST_KEY, 0, 0);
        firstDead.length = 0;
        firstDead.trim();
        sources.close();
    }

    /** Takes over a position, without its value. */
    void park(byte[] from, int offset, int length) {
        key.set(from, offset, length);
        hasValue = false;
        state = State.KEY;
    }

    Key key() {
        return key;
    }

    Resolver value() {

        return sources.resolver;
    }

    @CompiledAlone
    boolean seek(byte[] target, int offset, int length) {
        start(target, offset, length);
        if (isBelowBounds() || isAboveBounds()) {
            return false;
        }

        hasValue = merge.lookUp(sources.resolver);
        state = hasValue ? State.KEY : State.NOWHERE;
        return hasValue;
    }

    boolean refresh() {
        if (!valid() || (hasValue && sources.isCurrent())) {
            return valid();
        }
        boolean found = seek(key.bytes, 0, key.length);
        state = State.KEY;
        return found;
    }

    @CompiledAlone
    boolean seekAbove(byte[] target, int offset, int length, boolean inclusive) {
        start(target, offset, length);
        if (low != null && isBelowBounds()) {
            key.set(low, 0, low.length);
            inclusive = true;
        }

        return settle(merge.seekAbove(inclusive), true);
    }

    @CompiledAlone
    boolean seekPrefix(byte[] prefix, int length, @Nullable KeyPrefix rule) {
        if (rule != null && low == null && high == null) {
            start(prefix, 0, length);
            if (!merge.seekPrefix(rule) || !key.startsWith(prefix, length)) {
                return false;
            } else if (merge.resolve(sources.resolver)) {
                hasValue = true;
                state = State.KEY;
                return true;
            }
        }
        // An ordinary seek remembers long runs of deleted keys, as a row that is replaced again and again leaves them.
        byte[] bound = high;
        byte[] after = Key.afterPrefix(prefix, length);
        high = after == null || (bound != null && Arrays.compareUnsigned(bound, after) < 0) ? bound : after;
        try {
            return seekAbove(prefix, 0, length, true);
        } finally {
            high = bound;
        }
    }

    boolean seekBelow(byte[] target, int offset, int length, boolean inclusive) {
        start(target, offset, length);
        if (high != null && isAboveBounds()) {
            key.set(high, 0, high.length);
            inclusive = false;
        }

        return settle(merge.seekBelow(inclusive), false);
    }

    /** Moves to the last key, if that is known and so takes only a lookup. */
    boolean findKnownLast() {
        Key known = tree == null || tree.lastKey == null || low != null || high != null ? null : tree.lastKey.get();
        return known != null && seek(known.bytes, 0, known.length);
    }

    boolean last() {
        byte[] end = high != null ? high : LEAST_KEY;
        start(end, 0, end.length);
        boolean found = settle(high == null ? merge.seekLast() : merge.seekBelow(false), false);
        if (found && high == null && tree != null) {
            tree.lastKey = tree.lastKey != null ? tree.lastKey : new LastKey(tree.view);
            tree.lastKey.set(key);
        }
        return found;
    }

    @CompiledAlone
    boolean step(boolean forward) {
        if (state == (forward ? State.FORWARD : State.BACKWARD) && sources.resume(forward)) {
            state = State.NOWHERE;
            return settle(forward ? merge.next() : merge.previous(), forward);
        } else if (!valid()) {
            return false;
        }
        return forward ? seekAbove(key.bytes, 0, key.length, false) : seekBelow(key.bytes, 0, key.length, false);
    }

    long skip(long entries, boolean forward, byte @Nullable [] bound) {
        if (!valid() || entries <= 0) {
            return 0;
        }
        byte[] from = low;
        byte[] to = high;
        try {
            if (bound != null && forward && (high == null || Arrays.compareUnsigned(bound, high) < 0)) {
                high = bound;
            } else if (bound != null && !forward && (low == null || Arrays.compareUnsigned(bound, low) > 0)) {
                low = bound;
            }
            return forward && entries > LONG_SKIP ? skipInRuns(entries) : skipInSteps(entries, forward);
        } finally {
            low = from;
            high = to;
        }
    }

    private long skipInRuns(long entries) {
        byte[] from = key.copy();
        start(from, 0, from.length);
        merge.seekAbove(false);
        BatchMerge runs = new BatchMerge();
        runs.start(merge, sources.resolver, high);
        long skipped = runs.skip(entries);
        byte[] reached = skipped > 0 ? runs.lastKey().copy() : from;

        returnTo(reached, reached.length);
        return skipped;
    }

    private long skipInSteps(long entries, boolean forward) {
        Key reached = new Key();
        for (long moved = 0; moved < entries; moved++) {
            reached.set(key.bytes, 0, key.length);
            if (!step(forward)) {
                returnTo(reached.bytes, reached.length);
                return moved;
            }
        }
        return entries;
    }

    /** The key may have no entry any more, or lie past the bound of a skip. */
    private void returnTo(byte[] reached, int length) {
        low = null;
        high = null;
        park(reached, 0, length);
        refresh();
    }

    /** The target is copied first, since it may lie in a source that is about to move. */
    private void start(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        state = State.NOWHERE;

        key.set(target, offset, length);
        sources.prepare();
    }

    /** Goes on from where the merge has landed to the first key with a value. */
    private boolean settle(boolean onKey, boolean forward) {
        hasValue = onKey && !isPastBounds(forward) && (merge.resolve(sources.resolver) || skipDead(forward));
        if (hasValue) {
            state = forward ? State.FORWARD : State.BACKWARD;
        }

        return hasValue;
    }

    private boolean skipDead(boolean forward) {
        firstDead.set(key.bytes, 0, key.length);
        boolean onKey;
        boolean found;
        long skipped = 0;
        DeadRanges dead = tree == null ? null : tree.deadRanges;
        do {
            DeadRanges.Range known = dead == null ? null : dead.around(key, forward);
            skipped += known == null ? 1 : LONG_DEAD_RUN;
            onKey = known != null ? jump(known, forward) : forward ? merge.next() : merge.previous();
            found = onKey && !isPastBounds(forward) && merge.resolve(sources.resolver);
        } while (!found && onKey && !isPastBounds(forward));
        if (skipped >= LONG_DEAD_RUN && tree != null) {
            rememberDead(tree, onKey, forward);
        }
        return found;
    }

    private boolean jump(DeadRanges.Range range, boolean forward) {
        byte[] end = forward ? range.high() : range.low();
        if (end == null) {
            return false;
        }
        key.set(end, 0, end.length);
        return forward ? merge.seekAbove(true) : merge.seekBelow(false);
    }

    private void rememberDead(TreeState owner, boolean onKey, boolean forward) {
        DeadRanges.Range range = forward
                ? new DeadRanges.Range(firstDead.copy(), onKey ? key.copy() : null)
                : new DeadRanges.Range(
                        onKey ? Key.successor(key.bytes, key.length) : LEAST_KEY,
                        Key.successor(firstDead.bytes, firstDead.length));
        if (owner.deadRanges == null) {
            owner.deadRanges = new DeadRanges(owner.view);
        }
        owner.deadRanges.note(range, forward);
    }

    private boolean isPastBounds(boolean forward) {
        return forward ? isAboveBounds() : isBelowBounds();
    }

    private boolean isBelowBounds() {
        return low != null && key.compareTo(low) < 0;
    }

    private boolean isAboveBounds() {
        return high != null && key.compareTo(high) >= 0;
    }
}
