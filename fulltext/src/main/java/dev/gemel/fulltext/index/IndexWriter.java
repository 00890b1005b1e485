package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.value.KeyWriter;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Changes an index. It keeps nothing between calls, so a rollback needs no word with it. */
public final class IndexWriter {
    private static final long DEFAULT_MAX_WEIGHT = 2 << 20;
    private static final long MOST_WEIGHT = 8 << 20;

    /** An inverted log takes about four times its bytes, and several must fit in the budget's share for them. */
    private static final int BUDGET_SHARE = 128;

    /** What an entry weighs beyond its bytes. With {@link #MOST_WEIGHT}, it keeps the sum of the nonces in 63 bits. */
    private static final int ENTRY_WEIGHT = 32;

    private static final int NONCE_BITS = 43;

    /** An entry weighs this many times as much if chunks must be read for it, which keeps that inversion short too. */
    private static final int REWRITE_FACTOR = 8;

    private final IndexTrees trees;
    private final WriteMode mode;
    private final Tree sizesTree;
    private final WriteMode sizesMode;
    private final boolean keepsTokens;
    private final Cursor log;
    private final Sizes sizes;
    private final IndexState state = new IndexState();
    private final long[] amounts = new long[IndexState.FIELDS];
    private final KeyWriter key = new KeyWriter();
    private final Bytes value = new Bytes();

    /** @param keepsTokens whether a row must be deletable by its rowid alone */
    public IndexWriter(IndexTrees trees, @Nullable ModeOption imposed, boolean keepsTokens) {
        this.trees = trees;
        this.keepsTokens = keepsTokens;
        mode = imposed == ModeOption.BTREE ? WriteMode.BTREE : WriteMode.BLIND;
        ModeOption option = imposed == null ? ModeOption.AUTO : imposed;
        sizesTree = option.on(trees.sizes());
        sizesMode = option.stored();
        log = trees.log().peekingCursor();
        sizes = new Sizes(trees.sizes().cursor(), trees.columns());
    }

    /** Starts an index whose trees are new. */
    public void create() {
        state.fields[IndexState.HIGHEST] = Long.MIN_VALUE;
        state.fields[IndexState.MAX_WEIGHT] = DEFAULT_MAX_WEIGHT;
        startEpoch();
    }

    public void clear() {
        lock();
        trees.postings().clear();
        trees.sizes().clear();
        state.fields[IndexState.ROWS] = 0;
        state.fields[IndexState.TOKENS] = 0;
        state.fields[IndexState.HIGHEST] = Long.MIN_VALUE;
        startEpoch();
    }

    /** Sets about how many bytes of tokens the log gathers. */
    public void setLogBytes(long bytes) {
        lock();
        state.fields[IndexState.MAX_WEIGHT] = Math.min(bytes, MOST_WEIGHT);
        state.write(trees.log(), mode);
    }

    public boolean contains(long rowid) {
        return sizes.seek(rowid);
    }

    public void insert(long rowid, LogEntry entry) {
        value.clear();
        for (int size : entry.sizes) {
            value.addVarint(size);
        }
        if (keepsTokens) {
            entry.addDistinct(value);
        }
        KeyWriter sizesKey = sizes.key(rowid);
        sizesTree.put(sizesKey.array(), 0, sizesKey.length(), value.array, 0, value.length, sizesMode);
        append(rowid, entry, true, entry.length());
    }

    /** Does nothing for a row that is not indexed. If the index keeps the row's tokens, they replace the entry's. */
    public void delete(long rowid, LogEntry entry) {
        if (sizes.seek(rowid)) {
            if (keepsTokens) {
                entry.readDistinct(sizes.value);
            }
            KeyWriter sizesKey = sizes.key(rowid);
            sizesTree.delete(sizesKey.array(), 0, sizesKey.length(), sizesMode);
            append(rowid, entry, false, -sizes.total());
        }
    }

    private void append(long rowid, LogEntry entry, boolean inserted, long tokens) {
        state.read(log);
        long[] fields = state.fields;
        long nonce = ThreadLocalRandom.current().nextLong(1L << NONCE_BITS);
        key.clear();
        key.add(fields[IndexState.SEQUENCE]);
        key.add(nonce);
        entry.encode(rowid, inserted, value);
        trees.log().put(key.array(), 0, key.length(), value.array, 0, value.length, mode);
        amounts[IndexState.ENTRIES] = 1;
        amounts[IndexState.SEQUENCE] = 1;
        amounts[IndexState.NONCES] = nonce;
        amounts[IndexState.ROWS] = inserted ? 1 : -1;
        amounts[IndexState.TOKENS] = tokens;
        amounts[IndexState.WEIGHT] = ENTRY_WEIGHT
                + value.length
                        * (2L + trees.prefixes().length)
                        / 2
                        * (rowid > fields[IndexState.HIGHEST] ? 1 : REWRITE_FACTOR);
        for (int i = 0; i < fields.length; i++) {
            fields[i] += amounts[i];
        }
        if (trees.transaction().isConcurrent()) {
            trees.log().upsert(IndexState.KEY, trees.host().addition(amounts), WriteMode.BLIND);
        } else {
            state.write(trees.log(), mode);
        }
        if (isLogFull()) {
            lock();
            // While a concurrent transaction had no lock, another may have done it.
            if (isLogFull()) {
                invert();
            }
        }
    }

    private boolean isLogFull() {
        return state.fields[IndexState.WEIGHT]
                >= Math.min(state.fields[IndexState.MAX_WEIGHT], MemoryBudget.limitBytes() / BUDGET_SHARE);
    }

    /** Empties the log, and joins small chunks. */
    public void optimize() {
        lock();
        invert();
        new Inversion(trees, mode).pack();
    }

    /** Makes a concurrent transaction the writer, as a declaration does, and reads the state that it has then. */
    private void lock() {
        if (trees.transaction().isConcurrent()) {
            trees.log().declare(WriteMode.BLIND, Compression.NONE);
        }
        state.read(log);
    }

    private void invert() {
        state.fields[IndexState.HIGHEST] = new Inversion(trees, mode).apply(state);
        startEpoch();
    }

    private void startEpoch() {
        trees.log().clear();
        state.fields[IndexState.EPOCH] = ThreadLocalRandom.current().nextLong();
        state.fields[IndexState.ENTRIES] = 0;
        state.fields[IndexState.NONCES] = 0;
        state.fields[IndexState.WEIGHT] = 0;
        state.write(trees.log(), mode);
    }
}
