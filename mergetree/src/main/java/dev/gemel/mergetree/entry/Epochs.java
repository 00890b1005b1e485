package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.Version;
import java.util.Arrays;
import java.util.List;

/**
 * The kept versions, and the epochs that restores have undone. It is immutable.
 *
 * <p>A version sees the entries whose epoch is at most its own and is not undone. The epochs between two versions form a
 * <em>bucket</em>, of which only a key's newest state can ever be read. An entry written while no version is kept, or
 * merged while it is in the first bucket, has epoch 0.
 */
public final class Epochs {
    /** Reads as of this epoch see the current state. */
    public static final long NOW = Long.MAX_VALUE;

    public static final Epochs NONE = new Epochs(List.of(), List.of(), 0);

    /** The epochs from {@code first} to {@code last} were undone when {@link #forgotten} became {@code serial}. */
    public record Undone(long first, long last, long serial) {}

    /** Oldest first. */
    public final List<Version> versions;

    /** In order, and disjoint. */
    public final List<Undone> undone;

    /** Counts drops and restores. A segment written at a lower count may hold entries that nobody can see any more. */
    public final long forgotten;

    private final long[] kept;
    private final long[] undoneLasts;

    public Epochs(List<Version> versions, List<Undone> undone, long forgotten) {
        this.versions = List.copyOf(versions);
        this.undone = List.copyOf(undone);
        this.forgotten = forgotten;
        kept = new long[versions.size()];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = versions.get(i).epoch();
        }
        undoneLasts = new long[undone.size()];
        for (int i = 0; i < undoneLasts.length; i++) {
            undoneLasts[i] = undone.get(i).last;
        }
    }

    public boolean isVisible(long epoch, long asOf) {
        return epoch == 0 || (epoch <= asOf && !isUndone(epoch));
    }

    public boolean isUndone(long epoch) {
        int found = Arrays.binarySearch(undoneLasts, epoch);
        return found >= 0 || (~found < undoneLasts.length && undone.get(~found).first <= epoch);
    }

    /** How many versions are too old to see this epoch. */
    public int bucket(long epoch) {
        int low = 0;
        for (int high = kept.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (kept[middle] < epoch) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
