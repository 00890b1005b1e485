package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Pages;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Pages that use every freedom of the contract: they copy on write, spill often, and fill any scratch array. */
final class FakePages implements Pages {
    private static final int TRAILER_BYTES = 32;

    private final int pageBytes;
    private final int maxDirtyPages;
    private final Map<Integer, byte[]> dirty = new HashMap<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private Map<Integer, byte[]> clean = new HashMap<>();
    private Map<Integer, byte[]> committed = new HashMap<>();
    private int lastPage;
    private long epoch;

    long reads;
    long writes;

    FakePages(int pageBytes, int maxDirtyPages) {
        this.pageBytes = pageBytes;
        this.maxDirtyPages = maxDirtyPages;
    }

    @Override
    public int pageBytes() {
        return pageBytes;
    }

    @Override
    public int usableBytes() {
        return pageBytes - TRAILER_BYTES;
    }

    @Override
    public byte[] read(int page) {
        reads++;
        byte[] bytes = dirty.getOrDefault(page, clean.get(page));
        if (bytes == null) {
            throw corrupt("page " + page + " is not in use");
        }
        return bytes;
    }

    @Override
    public byte[] read(int page, byte[] scratch) {
        byte[] bytes = read(page);
        if (dirty.containsKey(page) || page % 2 == 0) {
            return bytes;
        }
        System.arraycopy(bytes, 0, scratch, 0, pageBytes);
        return scratch;
    }

    @Override
    public byte[] write(int page) {
        writes++;
        if (!dirty.containsKey(page)) {
            dirty.put(page, read(page).clone());
            epoch++;
        }
        return dirty.get(page);
    }

    @Override
    public int allocate() {
        int page = free.isEmpty() ? ++lastPage : free.pop();
        clean.put(page, new byte[pageBytes]);
        return page;
    }

    @Override
    public void free(int page) {
        if (clean.remove(page) == null) {
            throw corrupt("page " + page + " is freed twice");
        }
        dirty.remove(page);
        free.push(page);
        epoch++;
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public void release() {
        if (dirty.size() > maxDirtyPages) {
            spill();
        }
    }

    @Override
    public StorageException corrupt(String cause) {
        return StorageException.corrupt("fake", cause);
    }

    void commit() {
        spill();
        committed = new HashMap<>(clean);
    }

    void rollback() {
        dirty.values().forEach(bytes -> Arrays.fill(bytes, (byte) 0xEE));
        dirty.clear();
        clean = new HashMap<>(committed);
        free.clear();
        for (int page = lastPage; page > 0; page--) {
            if (!clean.containsKey(page)) {
                free.push(page);
            }
        }
        epoch++;
    }

    Set<Integer> inUse() {
        return new TreeSet<>(clean.keySet());
    }

    int pageCount() {
        return clean.size();
    }

    boolean trailersAreUntouched() {
        byte[] zeroes = new byte[TRAILER_BYTES];
        return inUse().stream()
                .allMatch(page -> Arrays.equals(read(page), usableBytes(), pageBytes, zeroes, 0, TRAILER_BYTES));
    }

    /** Keeps copies, so that a later change through a stale array is lost. */
    private void spill() {
        dirty.forEach((page, bytes) -> clean.put(page, bytes.clone()));
        dirty.clear();
        epoch++;
    }
}
