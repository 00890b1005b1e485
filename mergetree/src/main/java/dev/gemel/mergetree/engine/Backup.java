package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeBuilder;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;

/** Copies a snapshot to a new database in one transaction, so that a copy is either whole or empty. */
final class Backup {
    private static final long CACHE_BYTES = 4 << 20;

    private Backup() {}

    static void write(View source, String path, Settings settings) {
        FileSystem files = settings.files();
        requireUnused(files, path);
        PagerOptions options = new PagerOptions()
                .files(files)
                .background(false)
                .geometry(source.extents.pageBytes(), source.extents.blockPages());
        Pager pager = Pager.open(path, options, settings);
        try (pager) {
            pager.setCacheBytes(CACHE_BYTES);
            View target = new View(pager, ((Database) pager.attachment()).shared);
            target.begin();
            target.beginWrite(settings.busyTimeoutMillis(), true);
            copy(source, target);
            target.commit();
        } catch (RuntimeException | Error e) {
            try {
                files.delete(path);
            } catch (StorageException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
    }

    private static void requireUnused(FileSystem files, String path) {
        if (files.exists(path)) {
            try (DataFile existing = files.open(files.realPath(path), false, IoMode.PREAD)) {
                if (existing.size() > 0) {
                    throw new StorageException(StorageException.Kind.MISUSE, "output file already exists: " + path);
                }
            }
        }
    }

    private static void copy(View source, View target) {
        target.versions.copyFrom(source.versions);
        for (long id : source.meta.treeIds()) {
            TreeState from = source.tree(id).sync();
            if (from.lastSeen() != null) {
                target.meta.putRecord(id, from.record().emptyCopy());
                target.metaChanged();
                TreeState to = target.tree(id).sync();
                BTree btree = from.btree();
                if (btree != null) {
                    copy(btree.cursor(), to.btreeForWrite().builder());
                }
                if (from.hasMergeData()) {
                    Foreground.copyMergeData(from, to);
                }
            }
        }
    }

    private static void copy(BTreeCursor from, BTreeBuilder to) {
        for (boolean more = from.first(); more; more = from.next()) {
            byte[] value = from.valueArray();
            to.add(from.keyArray(), from.keyOffset(), from.keyLength(), value, from.valueOffset(), from.valueLength());
        }
        to.finish();
    }
}
