package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.Pages;
import dev.gemel.pager.wal.Frame;
import java.util.Map;
import java.util.TreeMap;

/**
 * New pages that go straight to the database file, as segments do, so that a bulk copy takes no room in the log. Nothing
 * refers to them until the transaction commits, and a crash before that leaves them free.
 *
 * <p>They bypass the cache too, so the database must be new: no page may have been freed or cached before.
 */
public final class UnloggedPages implements Pages {
    private static final int MAX_HELD_BYTES = 256 << 10;

    private final Transaction owner;
    private final DatabaseFile database;
    private final int pageBytes;
    private final TreeMap<Integer, byte[]> held = new TreeMap<>();
    private long epoch;

    /** The transaction must be the writer. */
    public UnloggedPages(Transaction owner) {
        this.owner = owner;
        this.database = owner.snapshots.database;
        this.pageBytes = owner.pageBytes();
    }

    @Override
    public int pageBytes() {
        return pageBytes;
    }

    @Override
    public int usableBytes() {
        return owner.usableBytes();
    }

    @Override
    public byte[] read(int page) {
        return write(page);
    }

    @Override
    public byte[] read(int page, byte[] scratch) {
        return write(page);
    }

    @Override
    public byte[] write(int page) {
        byte[] bytes = held.get(page);
        if (bytes == null) {
            bytes = new byte[pageBytes];
            database.readPage(page, bytes);
            held.put(page, bytes);
        }
        return bytes;
    }

    @Override
    public int allocate() {
        int page = owner.allocateExtent(1).firstPage();
        held.put(page, new byte[pageBytes]);
        return page;
    }

    @Override
    public void free(int page) {
        throw new StorageException(StorageException.Kind.MISUSE, "unlogged pages cannot be freed");
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public void release() {
        if ((long) held.size() * pageBytes >= MAX_HELD_BYTES) {
            flush();
        }
    }

    /** Writes all pages. The database file must then be synced before the commit. */
    public void flush() {
        byte[] run = new byte[held.size() * pageBytes];
        int first = 0;
        int count = 0;
        for (Map.Entry<Integer, byte[]> page : held.entrySet()) {
            if (count > 0 && page.getKey() != first + count) {
                database.writePages(first, run, count);
                count = 0;
            }
            first = count == 0 ? page.getKey() : first;
            System.arraycopy(page.getValue(), 0, run, count++ * pageBytes, pageBytes);
            Frame.describe(run, count * pageBytes, Frame.PAGE, page.getKey(), false);
            Frame.seal(run, count * pageBytes, pageBytes, 0, 0, 0);
        }
        if (count > 0) {
            database.writePages(first, run, count);
        }
        held.clear();
        epoch++;
    }

    @Override
    public StorageException corrupt(String cause) {
        return owner.corrupt(cause);
    }
}
