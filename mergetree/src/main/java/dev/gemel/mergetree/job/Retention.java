package dev.gemel.mergetree.job;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.entry.EntryStack;
import dev.gemel.mergetree.entry.EntryStack.Item;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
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

    private final Epochs epochs;
    private final @Nullable UpsertOperator operator;
    private final boolean bottom;
    private final boolean thorough;

    /** Operands of one key that are larger than this together are applied, since the result is likely to be smaller. */
    private final long maxOperandBytes;

    private final Merge older;
    private final Resolver resolver;
    private final SegmentOutput output;

    /** The key's entries that someone can see, the oldest on top. */
    private final EntryStack seen;

    /** What is to be written, the newest on top. */
    private final EntryStack kept;

    Retention(Piece.Inputs inputs, Merge older, SegmentOutput output) {
        this.epochs = inputs.epochs();
        this.operator = inputs.operator();
        this.bottom = inputs.isBottom();
        this.thorough = inputs.thorough();
        this.maxOperandBytes =
                thorough ? new LevelCensus(inputs.older(), epochs).bytesPerEntry(output.pageBytes()) : Long.MAX_VALUE;
        this.older = older;
        this.output = output;
        this.resolver = new Resolver(output::temporaryFile);
        this.seen = new EntryStack(output::temporaryFile);
        this.kept = new EntryStack(output::temporaryFile);
        resolver.see(epochs, Epochs.NOW, operator);
    }

    /** Writes what is kept of the merge's current key. */
    @CompiledAlone
    void write(Merge merge) {
        Source newest = merge.member(0);
        int kind = newest.kind();
        if (newest.epoch() != 0 || kind == EntryKind.UPSERT) {
            rewrite(merge);
        } else if (kind == EntryKind.PUT || mayHideSomething(merge.key)) {
            output.startKey(merge.key, 1, newest.valueLength());
            output.add(merge.key, kind, 0, newest.valueArray(), newest.valueOffset(), newest.valueLength());
        }
    }

    private boolean mayHideSomething(Key key) {
        if (!bottom && !thorough) {
            return true;
        }
        older.key.set(key.bytes, 0, key.length);
        return older.holds();
    }

    private void rewrite(Merge merge) {
        try {
            gather(merge);
            reduce(merge.key);
            if (!kept.isEmpty()) {
                output.startKey(merge.key, kept.size(), kept.valueBytes());
            }
            while (!kept.isEmpty()) {
                Item entry = kept.pop();
                output.add(merge.key, entry.kind(), entry.epoch(), entry.value(), 0, entry.value().length);
            }
            output.endKey();
        } catch (RuntimeException | Error e) {
            output.abandon();
            throw e;
        } finally {
            seen.clear();
            kept.clear();
            resolver.release();
        }
    }

    /** Of each bucket it takes the newest put or delete, and the operands after that. */
    private void gather(Merge merge) {
        int settledBucket = -1;
        for (int i = 0; i < merge.groupSize(); i++) {
            Source source = merge.member(i);
            do {
                long epoch = source.epoch();
                int bucket = epochs.bucket(epoch);
                if (bucket != settledBucket && !epochs.isUndone(epoch)) {
                    seen.push(new Item(source.kind(), bucket == 0 ? 0 : epoch, source.copyValue()));
                    settledBucket = source.kind() == EntryKind.UPSERT ? settledBucket : bucket;
                }
                if (settledBucket == 0) {
                    return;
                }
            } while (source.next() && source.isAt(merge.key));
        }
    }

    /**
     * Turns each operand into a put, from the oldest entry that gives it a value to start from, and keeps only the newest
     * put of each bucket.
     */
    private void reduce(Key key) {
        UpsertOperator function = operator;
        byte[] value = null;
        boolean known = function != null
                && !seen.isEmpty()
                && seen.peek().kind() == EntryKind.UPSERT
                && (bottom || seen.size() > MAX_KEPT_OPERANDS || seen.valueBytes() > maxOperandBytes);
        if (known) {
            older.key.set(key.bytes, 0, key.length);
            value = older.lookUp(resolver) ? resolver.copyValue() : null;
        }
        while (!seen.isEmpty()) {
            Item entry = seen.pop();
            if (entry.kind() != EntryKind.UPSERT) {
                value = entry.kind() == EntryKind.PUT ? entry.value() : null;
                known = function != null;
            } else if (known && function != null) {
                value = function.apply(value, entry.value());
                entry = new Item(EntryKind.PUT, entry.epoch(), value);
            }
            boolean replaced =
                    known && !seen.isEmpty() && epochs.bucket(seen.peek().epoch()) == epochs.bucket(entry.epoch());
            if (!replaced && (entry.kind() != EntryKind.DELETE || !kept.isEmpty() || mayHideSomething(key))) {
                kept.push(entry);
            }
        }
    }
}
