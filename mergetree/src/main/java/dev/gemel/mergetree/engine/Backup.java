package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeBuilder;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.meta.TreeRecord;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;
import dev.gemel.pager.txn.UnloggedPages;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies a snapshot to a new database in one transaction, so that even after a crash a copy is either whole or empty. Its
 * b-trees and segments go straight to the file, and only what lists them goes through the log.
 */
final class Backup {
    private static final long CACHE_BYTES = 4 << 20;

    private Backup() {}

    static void write(View source, String path, Settings settings) {
        FileSystem files = settings.files();
        if (hasContent(files, path)) {
            throw new StorageException(StorageException.Kind.MISUSE, "output file already exists: " + path);
        }
        boolean existed = files.exists(path);
        String name = files.realPath(path);
        // What was there before is not ours to delete. The database goes last, so that no log is left without it.
        List<String> made = new ArrayList<>(List.of(name + "-wal", name + "-shm"));
        made.removeIf(files::exists);
        made.add(name);
        try {
            fill(source, path, settings);
        } catch (RuntimeException | Error e) {
            for (String file : made) {
                try {
                    if (!file.equals(name) || !existed || hasContent(files, name)) {
                        files.delete(file);
                    }
                } catch (StorageException alsoFailed) {
                    e.addSuppressed(alsoFailed);
                }
            }
            throw e;
        }
    }

    private static void fill(View source, String path, Settings settings) {
        PagerOptions options = new PagerOptions()
                .files(settings.files())
                .permissionsOf(source.pager.name())
                .background(false)
                .geometry(source.extents.pageBytes(), source.extents.blockPages());
        try (Pager pager = Pager.open(path, options, settings)) {
            pager.setCacheBytes(CACHE_BYTES);
            View target = new View(pager, ((Database) pager.attachment()).shared);
            target.begin();
            try {
                target.beginWrite(settings.busyTimeoutMillis(), true);
                copy(source, target);
                target.extents.sync();
                target.commit();
            } finally {
                target.close();
            }
        }
    }

    private static boolean hasContent(FileSystem files, String path) {
        if (!files.exists(path)) {
            return false;
        }
        try (DataFile existing = files.open(files.realPath(path), false, IoMode.PREAD)) {
            return existing.size() > 0;
        }
    }

    private static void copy(View source, View target) {
        target.versions.copyFrom(source.versions);
        for (long id : source.meta.treeIds()) {
            TreeState from = source.tree(id).sync();
            if (from.lastSeen() != null) {
                TreeRecord record = from.record().emptyCopy();
                BTree btree = from.btree();
                record.root = btree == null ? 0 : copy(btree.cursor(), new UnloggedPages(target.pages));
                target.meta.putRecord(id, record);
                target.meta.putChoice(id, from.choice());
                target.metaChanged();
                TreeState to = target.tree(id).sync();
                if (from.hasMergeData()) {
                    Foreground.copyMergeData(from, to);
                }
            }
        }
    }

    /** Returns the root of the copy. */
    private static int copy(BTreeCursor from, UnloggedPages pages) {
        BTree tree = new BTree(pages, BTree.create(pages));
        BTreeBuilder to = tree.builder();
        for (boolean more = from.first(); more; more = from.next()) {
            byte[] value = from.valueArray();
            to.add(from.keyArray(), from.keyOffset(), from.keyLength(), value, from.valueOffset(), from.valueLength());
        }
        to.finish();
        pages.flush();
        from.reset();
        return tree.root();
    }
}
