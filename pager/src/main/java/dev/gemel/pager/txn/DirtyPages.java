package dev.gemel.pager.txn;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.PageCache;
import dev.gemel.pager.wal.Frame;
import dev.gemel.pager.wal.LogAppender;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The write transaction's pages: in memory while they fit, else in frames that only this private index knows. */
final class DirtyPages {
    private static final int INITIAL_SLOTS = 64;
    private static final int BULK_PAGES = 8;
    private static final byte[] NOTHING = {};

    private final LogAppender log;
    private final int pageBytes;
    private final List<DirtyPage> all = new ArrayList<>();

    /** Those with bytes, and some that have lost them since. */
    private final List<DirtyPage> inMemory = new ArrayList<>();

    /** Open addressing; nothing is removed before the transaction ends. */
    private @Nullable DirtyPage[] table = new DirtyPage[INITIAL_SLOTS];

    DirtyPages(LogAppender log, int pageBytes) {
        this.log = log;
        this.pageBytes = pageBytes;
    }

    @Nullable
    DirtyPage find(int page) {
        int mask = table.length - 1;
        for (int i = hash(page) & mask; ; i = (i + 1) & mask) {
            DirtyPage entry = table[i];
            if (entry == null || entry.number == page) {
                return entry;
            }
        }
    }

    DirtyPage entry(int page) {
        DirtyPage entry = find(page);
        if (entry == null) {
            entry = new DirtyPage(page);
            all.add(entry);
            if (2 * all.size() > table.length) {
                table = new DirtyPage[2 * table.length];
                for (DirtyPage each : all) {
                    place(each);
                }
            } else {
                place(entry);
            }
        }
        return entry;
    }

    private void place(DirtyPage entry) {
        int mask = table.length - 1;
        int i = hash(entry.number) & mask;
        while (table[i] != null) {
            i = (i + 1) & mask;
        }
        table[i] = entry;
    }

    private static int hash(int page) {
        int h = page * 0x9E3779B1;
        return h ^ (h >>> 15);
    }

    boolean contains(int page) {
        DirtyPage entry = find(page);
        return entry != null && entry.live;
    }

    byte @Nullable [] resident(int page) {
        DirtyPage entry = find(page);
        return entry == null ? null : entry.bytes;
    }

    /** Gives a page new content, or with null takes it out of the transaction. */
    void set(DirtyPage entry, byte @Nullable [] bytes) {
        if (entry.bytes == null && bytes != null) {
            inMemory.add(entry);
        }
        entry.bytes = bytes;
        entry.live = bytes != null;
        entry.changed = true;
        entry.recent = true;
    }

    /** Reads a spilled page back, and if {@code keep} holds on to it. */
    byte[] reload(DirtyPage entry, byte[] into, boolean keep) {
        log.read(entry.frame, into);
        if (keep) {
            // Other threads may be reading this transaction's pages.
            VarHandle.releaseFence();
            set(entry, into);
            entry.changed = false;
        }
        return into;
    }

    int touchedCount() {
        return all.size();
    }

    int inMemoryCount() {
        return inMemory.size();
    }

    /** Keeps at most {@code keptPages} in memory, preferring those that were used again since the last spill. */
    @CompiledAlone
    void spill(int keptPages) {
        List<DirtyPage> kept = new ArrayList<>();
        List<DirtyPage> leaving = new ArrayList<>();
        for (int i = inMemory.size() - 1; i >= 0; i--) {
            DirtyPage entry = inMemory.get(i);
            if (entry.bytes != null) {
                (entry.recent && kept.size() < keptPages ? kept : leaving).add(entry);
            }
        }
        // A page that was dropped and set again is listed twice; if it is in both lists, it leaves.
        for (DirtyPage entry : inPageOrder(leaving)) {
            store(entry);
            entry.bytes = null;
        }
        log.flush();
        inMemory.clear();
        for (int i = kept.size() - 1; i >= 0; i--) {
            kept.get(i).recent = false;
            inMemory.add(kept.get(i));
        }
    }

    /** Brings the log's frames in line with the pages. Returns false if there is nothing to commit. */
    @CompiledAlone
    boolean storeAll() {
        for (int i = 0; i < all.size(); i++) {
            DirtyPage entry = all.get(i);
            if (entry.frame != DirtyPage.NO_FRAME) {
                if (entry.live) {
                    store(entry);
                } else {
                    // The page may be part of a segment by now, so no checkpoint may copy this frame.
                    log.replace(entry.frame, Frame.EMPTY, 0, NOTHING, 0);
                }
            }
        }
        for (DirtyPage entry : inPageOrder(inMemory)) {
            store(entry);
        }
        return log.frameCount() > 0;
    }

    private void store(DirtyPage entry) {
        byte[] bytes = entry.bytes;
        if (bytes == null || !entry.changed) {
            return;
        }
        int length = pageBytes - Frame.TRAILER_BYTES;
        if (entry.frame == DirtyPage.NO_FRAME) {
            entry.frame = log.append(Frame.PAGE, entry.number, bytes, 0, length);
        } else {
            log.replace(entry.frame, Frame.PAGE, entry.number, bytes, length);
        }
        entry.changed = false;
    }

    /** Neighbouring pages in neighbouring frames let a checkpoint move them in one call. */
    private static DirtyPage[] inPageOrder(List<DirtyPage> pages) {
        long[] order = new long[pages.size()];
        for (int i = 0; i < order.length; i++) {
            order[i] = (long) pages.get(i).number << 32 | i;
        }
        Arrays.sort(order);
        DirtyPage[] sorted = new DirtyPage[order.length];
        for (int i = 0; i < order.length; i++) {
            sorted[i] = pages.get((int) order[i]);
        }
        return sorted;
    }

    /**
     * After a commit: the arrays become the cache's, and are never changed again. But a bulk load's new pages are left
     * out. Few are read soon, and the collector would copy them all from one generation to the next.
     */
    void moveTo(PageCache cache) {
        int allocated = 0;
        for (int i = 0; i < all.size(); i++) {
            allocated += all.get(i).allocated ? 1 : 0;
        }
        boolean bulk = allocated > BULK_PAGES && 2 * allocated > all.size();
        for (int i = 0; i < all.size(); i++) {
            DirtyPage entry = all.get(i);
            byte[] bytes = entry.bytes;
            if (bytes != null && !(bulk && entry.allocated)) {
                Frame.setPosition(bytes, pageBytes, log.positionOf(entry.frame));
                cache.put(entry.number, bytes);
            } else if (entry.live) {
                cache.remove(entry.number);
            }
        }
    }

    /** Empties it for the next transaction, or returns false if it has grown too large to keep. */
    boolean recycle() {
        if (table.length > 16 * INITIAL_SLOTS) {
            return false;
        }
        if (!all.isEmpty()) {
            Arrays.fill(table, null);
        }
        all.clear();
        inMemory.clear();
        return true;
    }
}
