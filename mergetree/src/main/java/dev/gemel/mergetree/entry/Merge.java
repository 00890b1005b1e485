package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Visits each key that any of several sources has, in either direction. On a key, the <em>group</em> is the sources that
 * have it, newest first. The caller may move those through the key's entries.
 *
 * <p>There are few sources, and comparing heads is one instruction, so a plain pass over them beats a heap.
 */
public final class Merge {
    /** A seek is cheaper than stepping over more entries of one key than this. */
    private static final int MAX_SKIPPED_ENTRIES = 8;

    /** The current key. Set it before a seek. */
    public final Key key = new Key();

    private Source[] sources = new Source[4];
    private int[] group = new int[4];
    private int count;
    private int groupSize;

    public void clear() {
        count = 0;
        groupSize = 0;
    }

    /** Adds a source that is older than those added before. */
    public void add(Source source) {
        if (count == sources.length) {
            group = new int[2 * count];
            sources = Arrays.copyOf(sources, 2 * count);
        }
        sources[count++] = source;
    }

    public int sourceCount() {
        return count;
    }

    /** Newest first. */
    public Source source(int index) {
        return sources[index];
    }

    /** Whether the current key's newest entry, visible or not, is a delete. */
    public boolean startsWithTombstone() {
        return member(0).kind() == EntryKind.DELETE;
    }

    /** Moves past the last key. */
    public void leave() {
        for (int i = 0; i < count; i++) {
            sources[i].leave();
        }
        groupSize = 0;
    }

    public int groupSize() {
        return groupSize;
    }

    public Source member(int index) {
        return sources[group[index]];
    }

    public boolean seekAbove(boolean inclusive) {
        for (int i = 0; i < count; i++) {
            sources[i].seekAbove(key, inclusive);
        }
        return select(true);
    }

    /** Like an inclusive {@link #seekAbove}, but good only for the keys that start with {@link #key}. */
    public boolean seekPrefix(KeyPrefix rule) {
        long hash = Segment.hash(key.bytes, 0, key.length);
        for (int i = 0; i < count; i++) {
            sources[i].seekPrefix(key, hash, rule);
        }
        return select(true);
    }

    public boolean seekBelow(boolean inclusive) {
        return seekBelow(key, inclusive);
    }

    public boolean seekLast() {
        return seekBelow(null, true);
    }

    private boolean seekBelow(@Nullable Key target, boolean inclusive) {
        for (int i = 0; i < count; i++) {
            sources[i].seekBelow(target, inclusive);
        }
        return select(false);
    }

    /** Goes on after {@link #seekAbove}. */
    public boolean next() {
        for (int i = 0; i < groupSize; i++) {
            Source source = sources[group[i]];
            for (int skipped = 0; source.isAt(key); skipped++) {
                if (skipped < MAX_SKIPPED_ENTRIES) {
                    source.next();
                } else {
                    source.seekAbove(key, false);
                }
            }
        }
        return select(true);
    }

    /** Goes on after {@link #seekBelow} or {@link #seekLast}. */
    public boolean previous() {
        for (int i = 0; i < groupSize; i++) {
            sources[group[i]].stepBelow(key);
        }
        return select(false);
    }

    /** Whether the current key has a value, which {@code resolver} then holds. */
    public boolean resolve(Resolver resolver) {
        takeGroup(resolver);
        return resolver.finish();
    }

    /** Likewise, over a b-tree that is read only if the entries leave the value open. */
    public boolean resolveOver(BTreeSource base, Resolver resolver) {
        if (!takeGroup(resolver) && base.find(key, 0)) {
            resolver.take(base, key);
        }
        return resolver.finish();
    }

    private boolean takeGroup(Resolver resolver) {
        resolver.start();
        for (int i = 0; i < groupSize; i++) {
            if (resolver.take(sources[group[i]], key)) {
                return true;
            }
        }
        return false;
    }

    /** Like {@link #resolve}, for {@link #key} alone. Older sources are not touched once one has the answer. */
    public boolean lookUp(Resolver resolver) {
        long hash = Segment.hash(key.bytes, 0, key.length);
        resolver.start();
        for (int i = 0; i < count; i++) {
            if (sources[i].find(key, hash) && resolver.take(sources[i], key)) {
                break;
            }
        }
        return resolver.finish();
    }

    /** Whether any source has an entry of any kind for {@link #key}. */
    public boolean holds() {
        long hash = Segment.hash(key.bytes, 0, key.length);
        for (int i = 0; i < count; i++) {
            if (sources[i].find(key, hash)) {
                return true;
            }
        }
        return false;
    }

    @CompiledAlone
    private boolean select(boolean least) {
        Source best = null;
        int size = 0;
        for (int i = 0; i < count; i++) {
            Source source = sources[i];
            if (source.valid) {
                int order = best == null ? (least ? -1 : 1) : compare(source, best);
                if (order == 0) {
                    group[size++] = i;
                } else if ((order < 0) == least) {
                    best = source;
                    group[0] = i;
                    size = 1;
                }
            }
        }
        groupSize = size;
        if (best == null) {
            return false;
        }
        key.set(best.key, best.keyOffset, best.keyLength);
        return true;
    }

    private static int compare(Source a, Source b) {
        if (a.head != b.head) {
            return a.head < b.head ? -1 : 1;
        }
        return Key.compareTails(a.key, a.keyOffset, a.keyLength, b.key, b.keyOffset, b.keyLength);
    }
}
