package dev.gemel.mergetree.meta;

import dev.gemel.pager.page.ExtentIo;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;

/** Lets a JVM's connections share each tree's levels, and so the indexes and filters of its segments. */
public final class LevelCache {
    private record Cached(long stamp, long position, WeakReference<List<Level>> levels) {}

    private final ConcurrentHashMap<Long, Cached> newest = new ConcurrentHashMap<>();

    /** The tree's levels as {@code meta} has them, newest first. They stay cached while some connection holds them. */
    public List<Level> levels(MetaTree meta, ExtentIo io, Long tree, long stamp) {
        Cached cached = newest.get(tree);
        List<Level> known = cached == null ? null : cached.levels.get();
        if (cached != null && known != null && cached.stamp == stamp) {
            return known;
        }
        List<Level> loaded = new LevelRows(meta, tree).load(io, known == null ? List.of() : known);
        long position = meta.pages.position();
        if (cached == null || known == null || cached.position <= position) {
            newest.put(tree, new Cached(stamp, position, new WeakReference<>(loaded)));
        }
        return loaded;
    }

    public void forget(Long tree) {
        newest.remove(tree);
    }
}
