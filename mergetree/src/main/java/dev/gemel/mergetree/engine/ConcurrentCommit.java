package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.memory.Entry;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.mergetree.view.PendingWrites.Part;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import java.util.List;

/**
 * Turns a concurrent transaction into the writer. As with an {@link Upgrade}, all that it read must be the same in the
 * newest commit as in its snapshot. Its writes are then done again there.
 */
final class ConcurrentCommit {
    private final StoreTransaction transaction;
    private final View view;
    private final ReadSet reads;

    ConcurrentCommit(StoreTransaction transaction) {
        this.transaction = transaction;
        this.view = transaction.view;
        this.reads = transaction.reads;
    }

    /** After BUSY the transaction is as it was. After any other failure it is rolled back. */
    void takeLock() {
        try {
            reads.settle();
            Fingerprint seen = view.pending.hiding(() -> reads.describe(view));
            long snapshot = view.pages.position();
            view.beginWrite(transaction.busyTimeoutMillis, true);
            view.setConcurrent(false);
            List<List<Part>> stages = view.pending.takeStages();
            if (view.pages.position() != snapshot) {
                validate(seen, stages);
            }
            apply(stages);
        } catch (RuntimeException | Error e) {
            if (!(e instanceof StorageException failure && failure.kind() == StorageException.Kind.BUSY)) {
                transaction.rollback();
            }
            throw e;
        }
    }

    private void validate(Fingerprint seen, List<List<Part>> stages) {
        boolean valid = reads.describe(view).matches(seen);
        for (List<Part> stage : stages) {
            for (Part part : stage) {
                valid &= part.tree().sync().exists();
            }
        }
        if (!valid) {
            throw new StorageException(
                    StorageException.Kind.CONFLICT,
                    "database is locked: another connection has changed what this concurrent transaction read; it was"
                            + " rolled back, so run it again");
        }
    }

    private void apply(List<List<Part>> stages) {
        for (int level = 0; level < stages.size(); level++) {
            if (level > 0) {
                view.savepoint();
            }
            for (Part part : stages.get(level)) {
                apply(part);
            }
        }
    }

    private void apply(Part part) {
        TreeHandle blind = new TreeHandle(transaction, part.tree(), false);
        TreeHandle other =
                new TreeHandle(transaction, part.tree(), part.tree().meter.isAutomatic());
        byte[] bytes = part.bytes();

        Entry entry = new Entry();
        for (int at = part.from(); at < part.to(); ) {
            at = entry.read(bytes, at);
            TreeHandle tree = entry.isForBTree() ? other : blind;
            WriteMode mode = entry.isForBTree() ? WriteMode.BTREE : WriteMode.BLIND;
            int key = entry.keyOffset;
            switch (entry.kind()) {
                case EntryKind.PUT ->
                    tree.put(bytes, key, entry.keyLength, bytes, entry.valueOffset(), entry.valueLength, mode);
                case EntryKind.DELETE -> tree.delete(bytes, key, entry.keyLength, mode);
                default ->
                    tree.upsert(bytes, key, entry.keyLength, bytes, entry.valueOffset(), entry.valueLength, mode);
            }
        }
    }
}
