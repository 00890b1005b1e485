package dev.gemel.sql.ddl;

import dev.gemel.sql.SharedCache;
import dev.gemel.sql.catalog.SchemaId;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The schema versions that the JVM has built, by cookie. A cookie is 64 random bits, so it names a version whatever file
 * it is found in, and only a transaction that can see the version can know its cookie. So a further connection, a
 * rollback, another connection's change and a database that is opened again all find their schema here.
 */
final class SchemaCache {
    private static final int BUDGET_SHARE = 20;

    /** The versions that connections have opened with, which outlast those connections. */
    private static final SharedCache<Long, SchemaVersion> KEPT = new SharedCache<>(BUDGET_SHARE);

    /** Recent versions for as long as they are in use, which costs no memory. A collision loses the older. */
    private static final AtomicReferenceArray<@Nullable WeakReference<SchemaVersion>> RECENT =
            new AtomicReferenceArray<>(4096);

    private SchemaCache() {}

    static @Nullable SchemaVersion find(SchemaId id, long cookie) {
        WeakReference<SchemaVersion> recent = RECENT.get(slot(id, cookie));
        SchemaVersion found = recent == null ? null : recent.get();
        if (!is(found, id, cookie)) {
            found = KEPT.get(key(id, cookie));
        }
        return is(found, id, cookie) ? found : null;
    }

    static void share(SchemaVersion version) {
        RECENT.set(slot(version.schema().id(), version.cookie()), new WeakReference<>(version));
    }

    static void keep(SchemaVersion version) {
        Long key = key(version.schema().id(), version.cookie());
        if (KEPT.get(key) == null) {
            KEPT.put(key, version, version.bytes());
        }
    }

    private static boolean is(@Nullable SchemaVersion version, SchemaId id, long cookie) {
        return version != null
                && version.cookie() == cookie
                && version.schema().id().equals(id);
    }

    /** A version's objects know their database by the place and name that it has in a session. */
    private static long key(SchemaId id, long cookie) {
        return cookie + id.index() + id.name().hashCode();
    }

    private static int slot(SchemaId id, long cookie) {
        return (int) key(id, cookie) & (RECENT.length() - 1);
    }
}
