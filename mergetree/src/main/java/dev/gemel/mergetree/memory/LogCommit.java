package dev.gemel.mergetree.memory;

import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.txn.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The logical part of a connection's commit. It goes to the log first, and to the shared generations once the commit is
 * certain and before anyone can see it. That step cannot fail, since its memory is reserved beforehand.
 */
public final class LogCommit implements LongConsumer {
    static final int BLOCK_HEADER_BYTES = 12;
    static final byte FREEZE = 1;

    private final Memtables memtables;
    private final Transaction pages;
    private final byte[] header = new byte[BLOCK_HEADER_BYTES];
    private final List<Buffer> sources = new ArrayList<>();
    private final List<SharedBuffer> targets = new ArrayList<>();
    private Generation @Nullable [] frozen;

    public LogCommit(Memtables memtables, Transaction pages) {
        this.memtables = memtables;
        this.pages = pages;
    }

    /** Adds a tree's private buffer, which must not be empty. */
    public void add(Long tree, Buffer own) {
        Bytes.putLong(header, 0, tree);
        Bytes.putInt(header, 8, own.size());
        pages.appendLogical(header, 0, header.length);
        pages.appendLogical(own.bytes(), 0, own.size());
        SharedBuffer target = memtables.active().bufferForWrite(tree);
        target.reserve(own.size());
        targets.add(target);
        sources.add(own);
    }

    /** Ends the active generation, and returns the position at which the next starts. Add nothing after it. */
    public long freeze() {
        long frozenAt = pages.appendSchedule(new byte[] {FREEZE}, 0, 1) + 1;
        frozen = memtables.prepareFreeze(frozenAt);
        return frozenAt;
    }

    @Override
    public void accept(long end) {
        Generation active = memtables.active();
        for (int i = 0; i < sources.size(); i++) {
            Buffer own = sources.get(i);
            Objects.requireNonNull(targets.get(i).resident()).add(own.bytes(), 0, own.size());
            active.commit(targets.get(i), end, own.size(), own.count());
        }
        memtables.committed(end, frozen);
    }

    /** Makes this ready for the next commit. */
    public void reset() {
        frozen = null;
        if (!targets.isEmpty()) {
            sources.clear();
            targets.clear();
        }
    }
}
