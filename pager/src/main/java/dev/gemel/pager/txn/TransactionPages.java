package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.memory.Allowance;
import dev.gemel.pager.page.FreeSpace;
import dev.gemel.pager.page.PageCache;
import dev.gemel.pager.page.Pages;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.wal.Frame;
import org.jspecify.annotations.Nullable;

/** The pages that a {@link Transaction} sees: its own changes, over the cache, over its snapshot. */
abstract class TransactionPages implements Pages {
    /** A choosy cache admits one in this many leaf misses: hot pages soon get in, and a scan displaces little. */
    static final int ADMIT_EVERY = 32;

    /**
     * Over a mapped file the cache is choosy from this size on, and not only once it is full. Reading a page again then
     * costs about a thirtieth of what the collector spends on keeping it.
     */
    private static final int FREELY_CACHED_BYTES = 8 << 20;

    private static final int MIN_DIRTY_PAGES = 8;

    /** Savepoints keep in memory at most one image for this many dirty pages that a transaction may have. */
    private static final int DIRTY_PAGES_PER_IMAGE = 4;

    /** What it costs to know of a page or an image that is on disk. */
    private static final int RECORD_BYTES = 64;

    final Snapshots snapshots;
    final Pin pin;
    final UndoLog undo;
    final FreeSpace space;
    final Allowance allowance = new Allowance();
    private final PageCache cache;
    private final int pageBytes;
    private final int freelyCachedPages;

    /** Non-null while this transaction is the writer. */
    @Nullable
    DirtyPages dirty;

    long epoch;
    private int misses;
    private long writeCost;

    /** A page that was last logged within this many frames is likely to be logged again before a checkpoint copies it. */
    int hotFrames;

    TransactionPages(Snapshots snapshots, FileSystem files) {
        this.snapshots = snapshots;
        this.cache = snapshots.cache;
        this.pageBytes = snapshots.pageBytes;
        this.freelyCachedPages =
                snapshots.database.file().readsFromMemory() ? FREELY_CACHED_BYTES / pageBytes : Integer.MAX_VALUE;
        this.pin = new Pin(snapshots.newest());
        this.undo = new UndoLog(files, pageBytes);
        this.space = new FreeSpace(snapshots.database.layout(), new Maps());
    }

    @Override
    public final int pageBytes() {
        return pageBytes;
    }

    @Override
    public final int usableBytes() {
        return pageBytes - Frame.TRAILER_BYTES;
    }

    /** Counts the I/O that changes to existing pages cause: one for each frame, and one for each copy by a checkpoint. */
    public final long writeCost() {
        return writeCost;
    }

    @Override
    public final long epoch() {
        return epoch;
    }

    @Override
    public final byte[] read(int page) {
        byte[] bytes = inMemory(page);
        return bytes != null ? bytes : fetch(page, null, false);
    }

    @Override
    @CompiledAlone
    public final byte[] read(int page, byte[] scratch) {
        byte[] bytes = inMemory(page);
        return bytes != null ? bytes : fetch(page, scratch, !cachesFreely());
    }

    @Override
    public final byte[] readInPassing(int page, byte[] scratch) {
        byte[] bytes = inMemory(page);
        return bytes != null ? bytes : fetchInPassing(page, scratch);
    }

    /** A scan reads a mapped page about as fast as a cached one, so it adds nothing to a cache that is choosy. */
    @CompiledAlone
    private byte[] fetchInPassing(int page, byte[] scratch) {
        return dirty == null && cache.size() >= freelyCachedPages
                ? snapshots.load(pin.snapshot, page, scratch, false)
                : fetch(page, scratch, true);
    }

    final boolean cachesFreely() {
        return cache.size() < freelyCachedPages && !cache.isFull();
    }

    private byte @Nullable [] inMemory(int page) {
        DirtyPage own = dirty == null ? null : dirty.find(page);
        if (own != null && own.live) {
            own.recent = true;
            return own.bytes;
        }
        return cache.get(page, pin.snapshot.end);
    }

    @CompiledAlone
    private byte[] fetch(int page, byte @Nullable [] scratch, boolean choosy) {
        DirtyPages pages = dirty;
        DirtyPage own = pages == null ? null : pages.find(page);
        if (pages != null && own != null && own.live) {
            if (scratch != null || !mayKeep(pages.inMemoryCount() + 1)) {
                return pages.reload(own, scratch != null ? scratch : new byte[pageBytes], false);
            }
            // Later writes change this array in place, and so leave earlier copies behind.
            epoch++;
            return pages.reload(own, new byte[pageBytes], true);
        }
        if (scratch != null && choosy && ++misses % ADMIT_EVERY != 0) {
            return snapshots.load(pin.snapshot, page, scratch, false);
        }
        return snapshots.load(pin.snapshot, page, new byte[pageBytes], true);
    }

    final byte[] root() {
        if (dirty != null) {
            return read(RootPage.NUMBER);
        }
        byte[] root = pin.snapshot.rootPage;
        if (root == null) {
            root = read(RootPage.NUMBER);
            pin.snapshot.rootPage = root;
        }
        return root;
    }

    @Override
    @CompiledAlone
    public final byte[] write(int page) {
        DirtyPages pages = writable();
        DirtyPage own = pages.entry(page);
        byte[] bytes = own.bytes;
        if (bytes == null) {
            epoch++;
            if (!own.live) {
                byte[] cached = cache.get(page, pin.snapshot.end);
                bytes = cached != null
                        ? cached.clone()
                        : snapshots.load(pin.snapshot, page, new byte[pageBytes], false);
                writeCost += pin.snapshot.end - Frame.position(bytes, pageBytes) > hotFrames ? 2 : 1;
                replace(own, bytes);
                return bytes;
            }
            bytes = pages.reload(own, new byte[pageBytes], true);
        }
        if (own.savedFor < undo.serial) {
            undo.save(own, bytes, mayKeepImage());
        }
        // One that is as it was spilled will have to be written again.
        writeCost += own.changed ? 0 : 2;
        own.changed = true;
        own.recent = true;
        return bytes;
    }

    @CompiledAlone
    private void replace(DirtyPage own, byte @Nullable [] content) {
        DirtyPages pages = writable();
        if (own.savedFor < undo.serial) {
            boolean spilled = own.live && own.bytes == null;
            undo.save(own, spilled ? pages.reload(own, new byte[pageBytes], false) : own.bytes, mayKeepImage());
        }
        pages.set(own, content);
    }

    private void discard(int page) {
        DirtyPage own = writable().find(page);
        if (own != null && own.live) {
            replace(own, null);
        }
        epoch++;
    }

    @Override
    @CompiledAlone
    public final int allocate() {
        int page = space.allocatePage();
        DirtyPage own = writable().entry(page);
        replace(own, new byte[pageBytes]);
        own.allocated = true;
        return page;
    }

    @Override
    @CompiledAlone
    public final void free(int page) {
        space.free(page, pin.snapshot.end);
        discard(page);
    }

    @Override
    public final void release() {
        DirtyPages pages = dirty;
        if (pages != null && !mayKeep(pages.inMemoryCount())) {
            epoch++;
            pages.spill((int) Math.min(dirtyLimit(), allowance.bytes() / pageBytes) / 2);
            allowance.setOverhead(RECORD_BYTES * (pages.touchedCount() + (long) undo.recordCount()));
        }
    }

    private boolean mayKeep(int dirtyPages) {
        return dirtyPages <= MIN_DIRTY_PAGES
                || (dirtyPages <= dirtyLimit() && allowance.covers(heldBytes(dirtyPages, undo.imagesInMemory())));
    }

    private boolean mayKeepImage() {
        int images = undo.imagesInMemory() + 1;
        return images <= dirtyLimit() / DIRTY_PAGES_PER_IMAGE
                && allowance.covers(heldBytes(writable().inMemoryCount(), images));
    }

    private long heldBytes(int dirtyPages, int images) {
        return (long) (dirtyPages + images) * pageBytes;
    }

    private int dirtyLimit() {
        return Math.max(MIN_DIRTY_PAGES, cache.capacity() / 2);
    }

    final DirtyPages writable() {
        DirtyPages pages = dirty;
        if (pages == null) {
            throw new StorageException(Kind.MISUSE, "no write transaction is open");
        }
        return pages;
    }

    @Override
    public final StorageException corrupt(String cause) {
        return StorageException.corrupt(snapshots.database.file().name(), cause);
    }

    private final class Maps implements FreeSpace.Maps {
        @Override
        public byte[] read(int page) {
            return TransactionPages.this.read(page);
        }

        @Override
        public byte[] write(int page) {
            return TransactionPages.this.write(page);
        }

        @Override
        public void create(int page) {
            replace(writable().entry(page), new byte[pageBytes]);
        }

        @Override
        public void discard(int page) {
            TransactionPages.this.discard(page);
        }

        @Override
        public StorageException corrupt(String cause) {
            return TransactionPages.this.corrupt(cause);
        }
    }
}
