package dev.gemel.mergetree.view;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.auto.Accounts;
import dev.gemel.mergetree.auto.Thresholds;
import dev.gemel.mergetree.memory.Memtables;
import dev.gemel.mergetree.meta.LevelCache;
import dev.gemel.pager.txn.Pager;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What all of a JVM's views of one database have in common. */
public final class Shared {
    public final Memtables memtables;
    public final int memtableBytes;
    public final Accounts accounts;
    final LevelCache levels = new LevelCache();

    /** Rises when maintenance takes the write lock and again when it has let go, so it is odd in between. */
    final AtomicLong maintenanceTurns = new AtomicLong();

    private volatile @Nullable UpsertOperator operator;

    public Shared(Pager pager, int memtableBytes) {
        this.memtables = new Memtables(pager);
        this.memtableBytes = memtableBytes;
        this.accounts = new Accounts(Thresholds.forMemtable(memtableBytes));
    }

    public @Nullable UpsertOperator operator() {
        return operator;
    }

    /** The first operator that any connection brings serves them all. */
    public synchronized void offerOperator(@Nullable UpsertOperator offered) {
        if (operator == null) {
            operator = offered;
        }
    }
}
