package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;
import org.jspecify.annotations.Nullable;

/** The options that the pager does not take. Those of a JVM's first connection make its {@link Database}. */
public record Settings(
        FileSystem files,
        boolean readOnly,
        long busyTimeoutMillis,
        int memtableBytes,
        int mergeThreads,
        @Nullable UpsertOperator operator)
        implements Attachment.Factory {
    @Override
    public Attachment attach(Pager pager) {
        return new Database(pager, this);
    }
}
