package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.entry.BatchMerge;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.view.TreeSources;
import dev.gemel.pager.StorageException;

/** A scanner's second position in its tree, from which it applies operands and reads the rest of large values. */
final class ScanLookups implements BatchMerge.Lookups {
    /** A seek in every source costs about as much as this many steps. */
    private static final int MAX_STEPS = 8;

    private final TreeSources sources;
    private final Merge merge;

    /** Whether the merge is on the key that it last resolved, and can step on from there. */
    private boolean stepping;

    ScanLookups(TreeSources sources) {
        this.sources = sources;
        this.merge = sources.merge;
    }

    void restart() {
        stepping = false;
    }

    void close() {
        sources.close();
    }

    @Override
    public Resolver resolve(Key key) {
        if (!stepping || !stepTo(key)) {
            sources.prepare();
            merge.key.set(key.bytes, 0, key.length);
            merge.seekAbove(true);
        }
        stepping = true;
        merge.resolve(sources.resolver);
        return sources.resolver;
    }

    private boolean stepTo(Key key) {
        for (int i = 0; i < MAX_STEPS && merge.next(); i++) {
            if (merge.member(0).isAt(key)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void readValue(EntryBatch batch, int entry, int from, byte[] into, int offset, int length) {
        stepping = false;
        sources.prepare();
        merge.key.set(batch.bytes, batch.keyStarts[entry], batch.keyEnds[entry] - batch.keyStarts[entry]);
        if (!merge.lookUp(sources.resolver) || sources.resolver.valueLength() != batch.valueLength(entry)) {
            throw new StorageException(StorageException.Kind.MISUSE, "the entry has changed since its batch was read");
        }
        sources.resolver.readValue(from, into, offset, length);
    }
}
