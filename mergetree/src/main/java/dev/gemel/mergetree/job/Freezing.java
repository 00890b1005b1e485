package dev.gemel.mergetree.job;

import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;

/** Decides when the active in-memory tree is frozen for a flush, and has its arrays made ahead of the commits until then. */
final class Freezing {
    /** In a pause, memory is flushed once it is more than one part in this many full. */
    private static final int IDLE_FLUSH_SHARE = 32;

    private final View reader;

    Freezing(View reader) {
        this.reader = reader;
    }

    void prepareMemory(boolean idle) {
        Generation active = reader.shared.memtables.active();
        int limit = reader.shared.memtableBytes;
        if (idle || reader.shared.memtables.isFlushWanted()) {
            active.giveUpRoom();
        } else if (active.weight() < limit) {
            active.makeRoom(limit);
        } else {
            active.makeRoomForNext(limit);
        }
    }

    boolean isDue(Generation active, boolean idle) {
        long limit = reader.shared.memtableBytes;
        if (active.weight() == 0) {
            return false;
        }
        // The log goes on asking until the checkpoint after a flush, which is then no reason for another.
        boolean holdsLog =
                reader.pager.wantsFlush() && reader.pager.logStatus().firstRecover() >= reader.pages.logicalStart();
        return holdsLog
                || active.weight() >= limit
                || reader.shared.memtables.isFlushWanted()
                || (idle && (active.weight() >= limit / IDLE_FLUSH_SHARE || awaitsFold(active)));
    }

    private boolean awaitsFold(Generation active) {
        for (long id : active.trees()) {
            TreeState tree = reader.tree(id).sync();
            if (tree.lastSeen() != null && !tree.staysBlind() && !tree.isVersioned()) {
                return true;
            }
        }
        return false;
    }
}
