package dev.gemel.mergetree.job;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a key's entries a merge keeps: the newest state in each bucket of epochs, with operands applied where
 * that is cheap, and without tombstones that hide nothing.
 *
 * <p>What it learns about the key from older data stays true while the job runs, since a write to a key that the
 * merge-tree holds never goes to the b-tree, and a fold or merge by anyone else voids the job.
 */
final class Retention {
    /** Reading older data for a key is worth it to spare every later read this many operands. */
    private static final int MAX_KEPT_OPERANDS = 8;

    private static final byte[] NO_VALUE = new byte[0];

    private record Kept(int kind, long epoch, int bucket, byte[] value) {}

    private final Epochs epochs;
    private final @Nullable UpsertOperator operator;
    private final boolean bottom;
    private final Merge older;
    private final Resolver resolver = new Resolver();
    private final SegmentOutput output;

    /** Newest first. */
    private final List<Kept> chain = new ArrayList<>();

    Retention(Piece.Inputs inputs, Merge older, SegmentOutput output) {
        this.epochs = inputs.epochs();
        this.operator = inputs.operator();
        this.bottom = inputs.older().isEmpty();
        this.older = older;
        this.output = output;
        resolver.see(epochs, Epochs.NOW, operator);
    }

    /** Writes what is kept of the merge's current key. */
    @CompiledAlone
    void write(Merge merge) {
        Source newest = merge.member(0);
        int kind = newest.kind();
        if (newest.epoch() != 0 || kind == EntryKind.UPSERT) {
            gather(merge);
            applyOperands(merge.key);
            writeChain(merge.key);
        } else if (kind == EntryKind.PUT || mayHideSomething(merge.key)) {
            output.startKey(merge.key, 1, newest.valueLength());
            output.add(merge.key, kind, 0, newest.valueArray(), newest.valueOffset(), newest.valueLength());
        }
    }

    private boolean mayHideSomething(Key key) {
        if (!bottom) {
            return true;
        }
        older.key.set(key.bytes, 0, key.length);
        return older.holds();
    }

    private void gather(Merge merge) {
        chain.clear();
        int settledBucket = -1;
        for (int i = 0; i < merge.groupSize(); i++) {
            Source source = merge.member(i);
            do {
                long epoch = source.epoch();
                int bucket = epochs.bucket(epoch);
                if (bucket != settledBucket && !epochs.isUndone(epoch)) {
                    chain.add(new Kept(source.kind(), bucket == 0 ? 0 : epoch, bucket, source.copyValue()));
                    settledBucket = source.kind() == EntryKind.UPSERT ? settledBucket : bucket;
                }
                if (settledBucket == 0) {
                    return;
                }
            } while (source.next() && source.isAt(merge.key));
        }
    }

    /** Turns each operand into a put, from the oldest entry that gives it a value to start from. */
    private void applyOperands(Key key) {
        UpsertOperator function = operator;
        if (function == null || chain.isEmpty()) {
            return;
        }
        byte[] value = null;
        boolean known =
                chain.get(chain.size() - 1).kind == EntryKind.UPSERT && (bottom || chain.size() > MAX_KEPT_OPERANDS);
        if (known) {
            older.key.set(key.bytes, 0, key.length);
            value = older.lookUp(resolver) ? resolver.copyValue() : null;
        }
        for (int i = chain.size() - 1; i >= 0; i--) {
            Kept entry = chain.get(i);
            if (entry.kind != EntryKind.UPSERT) {
                value = entry.kind == EntryKind.PUT ? entry.value : null;
                known = true;
            } else if (known) {
                value = function.apply(value, entry.value);
                // Only a bucket's newest value is written, so the others need not be held.
                boolean newest = i == 0 || chain.get(i - 1).bucket != entry.bucket;
                chain.set(i, new Kept(EntryKind.PUT, entry.epoch, entry.bucket, newest ? value : NO_VALUE));
            }
        }
    }

    private void writeChain(Key key) {
        int count = 0;
        long valueBytes = 0;
        int settledBucket = -1;
        for (int i = 0; i < chain.size(); i++) {
            Kept entry = chain.get(i);
            if (entry.bucket != settledBucket) {
                chain.set(count++, entry);
                valueBytes += entry.value.length;
                settledBucket = entry.kind == EntryKind.UPSERT ? settledBucket : entry.bucket;
            }
        }
        while (count > 0 && chain.get(count - 1).kind == EntryKind.DELETE && !mayHideSomething(key)) {
            count--;
        }
        if (count > 0) {
            output.startKey(key, count, valueBytes);
        }
        for (int i = 0; i < count; i++) {
            Kept entry = chain.get(i);
            output.add(key, entry.kind, entry.epoch, entry.value, 0, entry.value.length);
        }
    }
}
