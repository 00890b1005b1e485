package dev.gemel.mergetree;

import dev.gemel.mergetree.engine.Settings;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.txn.PagerOptions;
import org.jspecify.annotations.Nullable;

/** How to open a {@link Store}. The I/O mode, sizes and thread count are those of the JVM's first connection. */
public final class StoreOptions {
    private static final int MAX_MEMTABLE_BYTES = 256 << 20;
    private static final int DEFAULT_MEMTABLE_BYTES = 32 << 20;
    private static final int DEFAULT_MEMTABLE_SHARE = 8;

    final PagerOptions pager = new PagerOptions();
    private FileSystem files = DiskFileSystem.INSTANCE;
    private boolean readOnly;
    private long busyTimeoutMillis = 5000;

    /** 0 for the default, which depends on the memory budget. */
    private int memtableBytes;

    private int mergeThreads = Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2));
    private @Nullable UpsertOperator upsertOperator;

    /** The defaults. */
    public StoreOptions() {}

    public StoreOptions readOnly(boolean value) {
        pager.readOnly(value);
        readOnly = value;
        return this;
    }

    public StoreOptions synchronous(Synchronous value) {
        pager.synchronous(value);
        return this;
    }

    /** Off leaves checkpoints and merges to another process, or to {@link Store#checkpoint} and {@link Store#step}. */
    public StoreOptions background(boolean value) {
        pager.background(value);
        return this;
    }

    public StoreOptions io(IoMode value) {
        pager.io(value);
        return this;
    }

    public StoreOptions busyTimeoutMillis(long value) {
        pager.busyTimeoutMillis(value);
        busyTimeoutMillis = value;
        return this;
    }

    /** Needed to write upsert operands, and to read a tree that has them. */
    public StoreOptions upsertOperator(UpsertOperator value) {
        upsertOperator = value;
        return this;
    }

    /**
     * Blind writes are flushed when they fill this much memory. Up to three times as much may be in use, if the JVM's
     * memory budget has room.
     */
    public StoreOptions memtableBytes(int value) {
        if (value < 1 || value > MAX_MEMTABLE_BYTES) {
            throw new IllegalArgumentException("memtableBytes must be from 1 to " + MAX_MEMTABLE_BYTES);
        }
        memtableBytes = value;
        return this;
    }

    /** How many threads share a flush or a merge, if that many of the JVM's background threads are free. */
    public StoreOptions mergeThreads(int value) {
        if (value < 1) {
            throw new IllegalArgumentException("mergeThreads must be positive");
        }
        mergeThreads = value;
        return this;
    }

    /** Replaces the disk. */
    public StoreOptions files(FileSystem value) {
        pager.files(value);
        files = value;
        return this;
    }

    /** The sizes of a page and a block in a new database. A segment fills a block. */
    public StoreOptions geometry(int bytesInPage, int pagesInBlock) {
        pager.geometry(bytesInPage, pagesInBlock);
        return this;
    }

    Settings settings() {
        MemoryBudget.configure();
        int bytes = memtableBytes != 0
                ? memtableBytes
                : (int) Math.min(DEFAULT_MEMTABLE_BYTES, MemoryBudget.limitBytes() / DEFAULT_MEMTABLE_SHARE);
        return new Settings(files, readOnly, busyTimeoutMillis, bytes, mergeThreads, upsertOperator);
    }

    /** A checkpoint is due after this many frames of the log. */
    public StoreOptions checkpointFrames(int value) {
        pager.checkpointFrames(value);
        return this;
    }
}
