package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.Mutex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a JVM's connections to one database share. The first opens it and the last closes it. */
final class Database {
    /** By file system, real path and whether it is read-only. Its monitor also guards {@link Entry#claims}. */
    private static final Map<List<Object>, Entry> OPEN = new HashMap<>();

    /** Its lock is held while the database opens or closes, so that other databases need not wait. */
    private static final class Entry {
        final List<Object> key;
        final Mutex lock = new Mutex();
        int claims;

        @Nullable
        Database database;

        Entry(List<Object> key) {
            this.key = key;
        }
    }

    final FileSystem files;
    final Client client;
    final @Nullable Background background;
    final BackgroundFailures failures;
    private final Entry entry;
    private Attachment attachment = new Attachment() {};

    /** Guarded by the entry's lock. */
    private int connections;

    private Database(Entry entry, String path, PagerOptions options, boolean readOnly) {
        this.entry = entry;
        this.files = options.files;
        this.failures = new BackgroundFailures(path);
        if (readOnly) {
            client = new ReadOnlyClient(path, options);
            background = null;
        } else {
            ReadWriteClient writer = new ReadWriteClient(LiveFiles.connect(path, options), options);
            client = writer;
            background = new Background(writer, failures);
        }
    }

    /** A read-only connection shares a read-write database if this JVM has one open. */
    static Database acquire(String name, PagerOptions options, Attachment.Factory factory) {
        String path = options.files.realPath(name);
        boolean readOnly = options.readOnly && !options.ephemeral;
        Database database = readOnly ? join(claim(options.files, path, false), null) : null;
        if (database == null) {
            Entry entry = claim(options.files, path, readOnly);
            database = join(entry, new Opening(path, options, readOnly, factory));
        }
        return Objects.requireNonNull(database);
    }

    private record Opening(String path, PagerOptions options, boolean readOnly, Attachment.Factory factory) {}

    private static @Nullable Database join(Entry entry, @Nullable Opening opening) {
        Database joined = null;
        entry.lock.lock();
        try {
            if (entry.database != null) {
                entry.database.requireStillNamed();
            } else if (opening != null) {
                entry.database = open(entry, opening);
            }
            joined = entry.database;
            if (joined != null) {
                joined.connections++;
            }
            return joined;
        } finally {
            entry.lock.unlock();
            if (joined == null) {
                unclaim(entry);
            }
        }
    }

    private static Database open(Entry entry, Opening opening) {
        Database database = new Database(entry, opening.path, opening.options, opening.readOnly);
        try {
            database.client.snapshots().open();
            if (database.client instanceof ReadWriteClient writer) {
                writer.require(opening.options.synchronous);
            }
            database.attachment = opening.factory.attach(new Pager(database, opening.options.busyTimeoutMillis));
        } catch (RuntimeException | Error e) {
            database.client.abandon(e);
            database.client.snapshots().close();
            throw e;
        }
        if (database.background != null) {
            database.background.attach(database.attachment);
        }
        return database;
    }

    private void requireStillNamed() {
        var file = client.snapshots().database.file();
        if (!file.isStillNamed()) {
            throw new StorageException(
                    StorageException.Kind.CANNOT_OPEN,
                    "unable to open database file " + file.name()
                            + ": it was deleted, moved or replaced while this process has it open; close those"
                            + " connections first");
        }
    }

    Attachment attachment() {
        return attachment;
    }

    void release() {
        entry.lock.lock();
        try {
            if (--connections == 0) {
                entry.database = null;
                close();
            }
        } finally {
            entry.lock.unlock();
            unclaim(entry);
        }
    }

    private void close() {
        try {
            if (background != null) {
                background.stop();
            }
            client.disconnect(attachment);
        } finally {
            client.snapshots().close();
            attachment.closed();
        }
    }

    private static Entry claim(FileSystem files, String path, boolean readOnly) {
        List<Object> key = List.of(files, path, readOnly);
        synchronized (OPEN) {
            Entry entry = OPEN.get(key);
            if (entry == null) {
                entry = new Entry(key);
                OPEN.put(key, entry);
            }
            entry.claims++;
            return entry;
        }
    }

    private static void unclaim(Entry entry) {
        synchronized (OPEN) {
            if (--entry.claims == 0) {
                OPEN.remove(entry.key);
            }
        }
    }
}
