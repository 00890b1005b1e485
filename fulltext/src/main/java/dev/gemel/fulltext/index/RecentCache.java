package dev.gemel.fulltext.index;

import dev.gemel.sql.SharedCache;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The {@link RecentTerms} that the JVM has built, by the epoch of their log, which is 64 random bits. */
final class RecentCache {
    private static final int BUDGET_SHARE = 16;

    private record Kept(RecentTerms terms, long bytes) {}

    private record Seen(long epoch, WeakReference<RecentTerms> terms) {}

    private static final SharedCache<Long, Kept> KEPT = new SharedCache<>(BUDGET_SHARE);

    /** Those that the budget has no room for last until they are collected. A collision loses the older. */
    private static final AtomicReferenceArray<@Nullable Seen> SEEN = new AtomicReferenceArray<>(256);

    private RecentCache() {}

    /** The inversion of a log, which stays for others. */
    static RecentTerms share(IndexTrees trees, IndexState state) {
        long epoch = state.fields[IndexState.EPOCH];
        Kept kept = KEPT.get(epoch);
        RecentTerms terms = find(trees, state, kept);
        long bytes = terms.sizeBytes();
        if (kept == null || !kept.terms.equals(terms) || kept.bytes < bytes) {
            forget(epoch, kept);
            KEPT.put(epoch, new Kept(terms, bytes + bytes / 8), bytes + bytes / 8);
            SEEN.set(slot(epoch), new Seen(epoch, new WeakReference<>(terms)));
        }
        return terms;
    }

    /** The inversion of a log that is about to be emptied. */
    static RecentTerms take(IndexTrees trees, IndexState state) {
        long epoch = state.fields[IndexState.EPOCH];
        Kept kept = KEPT.get(epoch);
        forget(epoch, kept);
        return find(trees, state, kept);
    }

    private static void forget(long epoch, @Nullable Kept kept) {
        if (kept != null) {
            KEPT.remove(epoch, kept, kept.bytes);
        }
    }

    private static RecentTerms find(IndexTrees trees, IndexState state, @Nullable Kept kept) {
        long epoch = state.fields[IndexState.EPOCH];
        Seen seen = SEEN.get(slot(epoch));
        RecentTerms terms = kept != null ? kept.terms : seen != null && seen.epoch == epoch ? seen.terms.get() : null;
        if (terms == null || !terms.catchUp(trees.log(), state)) {
            // It has entries that were rolled back, or lacks some that a concurrent transaction put among them.
            terms = new RecentTerms(trees);
            if (!terms.catchUp(trees.log(), state)) {
                throw IndexState.damaged();
            }
        }
        return terms;
    }

    private static int slot(long epoch) {
        return (int) epoch & (SEEN.length() - 1);
    }
}
