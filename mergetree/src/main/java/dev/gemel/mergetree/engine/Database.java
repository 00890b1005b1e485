package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.job.Worker;
import dev.gemel.mergetree.meta.SegmentCache;
import dev.gemel.mergetree.view.Shared;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.background.BackgroundTask;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;

/** What the store keeps once for a database in a JVM. */
final class Database implements Attachment {
    final Shared shared;
    final Worker worker;
    private final String name;

    Database(Pager pager, Settings settings) {
        name = pager.name();
        shared = new Shared(settings.memtableBytes());
        shared.offerOperator(settings.operator());
        worker = new Worker(pager, shared, settings.mergeThreads());
    }

    @Override
    public long step(boolean idle) {
        try {
            return worker.step(idle) ? 0 : BackgroundTask.UNTIL_WOKEN;
        } catch (StorageException e) {
            if (e.kind() != StorageException.Kind.BUSY) {
                throw e;
            }
            return 0;
        }
    }

    @Override
    public void stop() {
        worker.stop();
    }

    @Override
    public void flushAll() {
        worker.finish();
    }

    @Override
    public void closed() {
        SegmentCache.INSTANCE.evictAll(name);
    }
}
