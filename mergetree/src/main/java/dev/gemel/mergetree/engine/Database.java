package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.job.Worker;
import dev.gemel.mergetree.meta.SegmentCache;
import dev.gemel.mergetree.view.Shared;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;

/** What the store keeps once for a database in a JVM. */
final class Database implements Attachment {
    final Shared shared;
    final Worker worker;
    private final String name;

    /** Taken now, since a class that is first used when the heap is full stays unusable. */
    private final SegmentCache segments = SegmentCache.INSTANCE;

    Database(Pager pager, Settings settings) {
        name = pager.name();
        shared = new Shared(pager, settings.memtableBytes());
        shared.offerOperator(settings.operator());
        worker = new Worker(pager, shared, settings.mergeThreads());
        shared.memtables.open();
    }

    @Override
    public long step(boolean idle) {
        return worker.stepInBackground(idle);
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
        shared.memtables.close();
        segments.evictAll(name);
    }
}
