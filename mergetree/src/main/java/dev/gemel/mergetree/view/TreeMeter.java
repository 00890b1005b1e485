package dev.gemel.mergetree.view;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.auto.Accounts;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.mergetree.auto.KeyTrend;
import dev.gemel.mergetree.auto.Prices;
import dev.gemel.pager.jit.CompiledAlone;
import org.jspecify.annotations.Nullable;

/** Counts one thread's reads and automatic writes of a tree, and now and then adds them to its {@link Account}. */
public final class TreeMeter {
    /** Towards the next report, a seek or a write counts as this many rows. */
    private static final int ROWS_PER_OPERATION = 32;

    /** A b-tree of up to this many times the least size is moved to the merge-tree whole, to spare reads a source. */
    private static final int LIFTED_SIZES = 4;

    /** A larger value fills pages of its own in either mode, and merges would only copy it. */
    private static final int MAX_BLIND_VALUE_BYTES = 8 << 10;

    private final TreeState tree;
    private final Accounts accounts;
    private final int rowsPerReport;

    /** A fork never looks at the tree again, which belongs to another thread. */
    private final boolean forked;

    // The tree as of the last report or fork.
    private boolean blind;
    private int sources;
    private boolean synced;

    /** How many trees share a commit's logical frame if this one is blind. */
    private int sharers = 1;

    private boolean automatic;

    /** Only a write can act on it. */
    private boolean blindIsDue;

    private long rows;
    private int lookups;
    private int seeks;
    private int entries;
    private long bytes;
    private long pageWrites;
    private int commits;

    /** The snapshot on which it last wrote, which tells transactions apart. */
    private long position = -1;

    // Puts and deletes are two streams, as at the two ends of a queue.
    private @Nullable KeyTrend puts;
    private @Nullable KeyTrend deletes;

    /** The stream that last sent a write to the b-tree of a blind tree. */
    private @Nullable KeyTrend dense;

    TreeMeter(TreeState tree, boolean forked) {
        this.tree = tree;
        this.forked = forked;
        this.accounts = tree.view.shared.accounts;
        this.rowsPerReport = accounts.thresholds.rowsPerReport();
    }

    /** A meter for another thread. */
    public TreeMeter fork() {
        TreeMeter fork = new TreeMeter(tree, true);
        fork.observe(tree.choice());
        return fork;
    }

    public void lookedUp() {
        lookups++;
        scanned(ROWS_PER_OPERATION);
    }

    public void sought() {
        seeks++;
        scanned(ROWS_PER_OPERATION);
    }

    public void stepped() {
        rows++;
    }

    public void scanned(long count) {
        rows += count;
        if (rows >= rowsPerReport) {
            report();
        }
    }

    /** Whether this connection writes the tree in the automatic mode. */
    public boolean isAutomatic() {
        return automatic;
    }

    /** Counts an automatic write, and says where it goes. It may change the tree's choice. */
    public WriteMode write(boolean delete, byte[] key, int offset, int length, int valueLength) {
        automatic = true;
        if (tree.view.isConcurrent() || valueLength > MAX_BLIND_VALUE_BYTES) {
            // A concurrent transaction's writes are counted as its commit does them again.
            return WriteMode.BTREE;
        }
        long now = tree.view.pages.position();
        commits += now == position ? 0 : 1;
        position = now;
        entries++;
        bytes += length + valueLength;
        scanned(ROWS_PER_OPERATION);
        if (blindIsDue) {
            turnBlind();
        }
        if (!tree.choice().isBlind()) {
            return WriteMode.BTREE;
        }
        KeyTrend trend = trend(delete);
        pageWrites += trend.pagesSpared(now, key, offset, length);
        if (!trend.isDense() || tree.btree() == null) {
            return WriteMode.BLIND;
        }
        // It goes where it would in the other mode, and so says nothing of which is better.
        entries--;
        bytes -= length + valueLength;
        rows -= ROWS_PER_OPERATION;
        dense = trend;
        return WriteMode.BTREE;
    }

    private KeyTrend trend(boolean delete) {
        if (puts == null || deletes == null) {
            puts = new KeyTrend();
            deletes = new KeyTrend();
        }
        return delete ? deletes : puts;
    }

    /** Counts what an automatic write to the b-tree has cost. */
    public void wrotePages(long count) {
        if (!tree.choice().isBlind()) {
            pageWrites += count;
        } else if (dense != null) {
            dense.wrotePages(count);
        }
    }

    /** For a connection that is closing, and may have done too little for a report. */
    void finish() {
        Choice known = tree.knownChoice();
        if (rows > 0 && known != null) {
            observe(known);
            account();
        }
    }

    private void observe(Choice choice) {
        blind = choice.isBlind();
        sharers = Math.max(1, tree.view.pending.treesInLastCommit() + (blind ? 0 : 1));
        synced = tree.view.pages.isSynced();
        sources = blind ? tree.sourceCount() : Prices.USUAL_SOURCES;
    }

    @CompiledAlone
    private void report() {
        if (!forked) {
            observe(tree.sync().choice());
        }
        blindIsDue = account();
    }

    /** Returns whether blind writes are due. */
    private boolean account() {
        long stepped = Math.max(0, rows - (long) ROWS_PER_OPERATION * (lookups + seeks + entries));
        long saving = Prices.saving(pageWrites - (double) commits / sharers, synced, entries, bytes);
        commits = 0;
        long tax = Prices.tax(lookups, seeks, stepped, sources);
        rows = 0;
        lookups = 0;
        seeks = 0;
        entries = 0;
        bytes = 0;
        pageWrites = 0;

        boolean due = accounts.of(tree.id).add(blind, saving, tax);
        if (due && blind && accounts.markTaxed(tree.id)) {
            tree.view.pager.requestWork();
        }
        return due && !blind;
    }

    @CompiledAlone
    private void turnBlind() {
        blindIsDue = false;
        BTree btree = tree.btree();
        long pages = btree == null ? 0 : btree.estimatePages();
        if (btree == null || pages < accounts.thresholds.blindPages()) {
            accounts.of(tree.id).startOver();
            return;
        }
        tree.choose(Choice.SCATTERED_WRITES);
        long liftedPages = (long) LIFTED_SIZES * accounts.thresholds.blindPages();
        if (pages <= liftedPages) {
            tree.lift(liftedPages * tree.view.pages.pageBytes());
        }
    }
}
