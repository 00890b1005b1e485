package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.entry.Epochs;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tree's row in the meta-tree. Each connection decodes its own copy, changes that, and writes it back. */
public final class TreeRecord {
    private static final int FIXED_BYTES = 4 + 6 * 8;
    private static final int DECLARATION_BYTES = 8 + 3;

    /** How the tree was declared from an epoch on, or that it was dropped then. */
    public record Declaration(long epoch, boolean exists, WriteMode mode, Compression compression) {}

    /** The b-tree's root page, or 0 while it has none. */
    public int root;

    /** The tree's blind writes up to this log position are in its segments, or were cleared. */
    public long memoryStart;

    /** The number of its last flush. */
    public long flushes;

    /** Names its set of segments, and is 0 while it has never had any. */
    public long levelsStamp;

    /** Counts changes to existing levels. A merge that began at another count cannot be linked. */
    public long reshapes;

    public long flushedBytes;
    public long mergedBytes;

    /** Newest first. There is more than one only for the sake of versions. */
    private final List<Declaration> history = new ArrayList<>();

    static TreeRecord builtIn() {
        TreeRecord record = new TreeRecord();
        record.history.add(new Declaration(0, true, WriteMode.BTREE, Compression.NONE));
        return record;
    }

    /** A record with the same declarations and no data. */
    public TreeRecord emptyCopy() {
        TreeRecord copy = new TreeRecord();
        copy.history.addAll(history);
        return copy;
    }

    /** The declaration in force at an epoch, or null if the tree does not exist then. */
    public @Nullable Declaration declaration(Epochs epochs, long asOf) {
        for (int i = 0; i < history.size(); i++) {
            Declaration declaration = history.get(i);
            if (epochs.isVisible(declaration.epoch, asOf)) {
                return declaration.exists ? declaration : null;
            }
        }
        return null;
    }

    /** The newest declaration that the present or any version sees, or null if the tree is of no use to anyone. */
    public @Nullable Declaration lastSeen(Epochs epochs) {
        int newerBucket = -1;
        for (Declaration declaration : history) {
            if (!epochs.isUndone(declaration.epoch)) {
                int bucket = epochs.bucket(declaration.epoch);
                if (declaration.exists && bucket != newerBucket) {
                    return declaration;
                }
                newerBucket = bucket;
            }
        }
        return null;
    }

    /** Whether a version from before the current epoch may see this tree, so that its b-tree must not change. */
    public boolean isVersioned(Epochs epochs, long currentEpoch) {
        return !epochs.versions.isEmpty()
                && epochs.bucket(history.get(history.size() - 1).epoch) < epochs.bucket(currentEpoch);
    }

    public void declare(Declaration declaration, Epochs epochs) {
        history.add(0, declaration);
        prune(epochs);
    }

    /** Drops the declarations that nobody sees, and returns whether there were any. Someone must see the tree. */
    public boolean prune(Epochs epochs) {
        int before = history.size();
        int newerBucket = -1;
        for (int i = 0; i < history.size(); ) {
            long epoch = history.get(i).epoch;
            if (epochs.isUndone(epoch) || epochs.bucket(epoch) == newerBucket) {
                history.remove(i);
            } else {
                newerBucket = epochs.bucket(epoch);
                i++;
            }
        }
        return history.size() < before;
    }

    byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(FIXED_BYTES + DECLARATION_BYTES * history.size());
        out.putInt(root).putLong(memoryStart).putLong(flushes).putLong(levelsStamp);
        out.putLong(reshapes).putLong(flushedBytes).putLong(mergedBytes);
        for (Declaration declaration : history) {
            out.putLong(declaration.epoch).put((byte) (declaration.exists ? 1 : 0));
            out.put((byte) declaration.mode.ordinal()).put((byte) declaration.compression.ordinal());
        }
        return out.array();
    }

    /** Returns null if the bytes are malformed. */
    static @Nullable TreeRecord decode(ByteBuffer in) {
        if (in.remaining() <= FIXED_BYTES || (in.remaining() - FIXED_BYTES) % DECLARATION_BYTES != 0) {
            return null;
        }
        TreeRecord record = new TreeRecord();
        record.root = in.getInt();
        record.memoryStart = in.getLong();
        record.flushes = in.getLong();
        record.levelsStamp = in.getLong();
        record.reshapes = in.getLong();
        record.flushedBytes = in.getLong();
        record.mergedBytes = in.getLong();
        while (in.hasRemaining()) {
            long epoch = in.getLong();
            boolean exists = in.get() != 0;
            int mode = in.get() & 0xFF;
            int compression = in.get() & 0xFF;
            if (mode >= WriteMode.values().length || compression >= Compression.values().length) {
                return null;
            }
            record.history.add(
                    new Declaration(epoch, exists, WriteMode.values()[mode], Compression.values()[compression]));
        }
        return record;
    }
}
