package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Pages;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a transaction sees, its own changes too, for reading on another thread. It is good for as long as the
 * transaction only reads. It changes nothing that the transaction owns, so any number can be in use at once.
 */
public final class ForkedPages implements Pages {
    private final Transaction owner;
    private final Snapshots snapshots;
    private final Snapshot snapshot;
    private final @Nullable DirtyPages dirty;
    private int misses;

    /** To be called on the transaction's thread. */
    public ForkedPages(Transaction owner) {
        this.owner = owner;
        this.snapshots = owner.snapshots;
        this.snapshot = owner.pin.snapshot;
        this.dirty = owner.dirty;
    }

    @Override
    public int pageBytes() {
        return owner.pageBytes();
    }

    @Override
    public int usableBytes() {
        return owner.usableBytes();
    }

    @Override
    public byte[] read(int page) {
        return fetch(page, null, true);
    }

    @Override
    public byte[] read(int page, byte[] scratch) {
        return fetch(page, scratch, true);
    }

    @Override
    public byte[] readInPassing(int page, byte[] scratch) {
        return fetch(page, scratch, false);
    }

    private byte[] fetch(int page, byte @Nullable [] scratch, boolean mayAdmit) {
        DirtyPage own = dirty == null ? null : dirty.find(page);
        if (dirty != null && own != null && own.live) {
            // The transaction's own thread may be bringing a spilled page back just now.
            byte[] bytes = own.bytes;
            VarHandle.acquireFence();
            return bytes != null ? bytes : dirty.reload(own, scratch != null ? scratch : new byte[pageBytes()], false);
        }
        byte[] cached = snapshots.cache.get(page, snapshot.end);
        if (cached != null) {
            return cached;
        } else if (scratch == null
                || (mayAdmit && (owner.cachesFreely() || ++misses % TransactionPages.ADMIT_EVERY == 0))) {
            return snapshots.load(snapshot, page, new byte[pageBytes()], true);
        }
        return snapshots.load(snapshot, page, scratch, false);
    }

    @Override
    public long epoch() {
        return 0;
    }

    @Override
    public StorageException corrupt(String cause) {
        return owner.corrupt(cause);
    }

    @Override
    public byte[] write(int page) {
        throw readOnly();
    }

    @Override
    public int allocate() {
        throw readOnly();
    }

    @Override
    public void free(int page) {
        throw readOnly();
    }

    @Override
    public void release() {}

    private static StorageException readOnly() {
        return new StorageException(StorageException.Kind.MISUSE, "forked pages cannot be written");
    }
}
