package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.Synchronous;
import dev.gemel.sql.Limits;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.write.RowOperands;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A session's databases: the main one, the private one that holds its TEMP objects once there are any, and those attached. */
public final class Stores {
    public static final String MEMORY = ":memory:";
    public static final String SHARED_MEMORY = "mem:";

    /** The location of a private database that moves to temporary files as it grows. */
    public static final String TEMPORARY = "";

    private static final class Database {
        final String location;
        final Store store;

        /** Of an attached one: the connection's at the time, and what pragmas have changed for it alone. */
        Settings settings;

        Database(String location, Store store, Settings settings) {
            this.location = location;
            this.store = store;
            this.settings = settings;
        }
    }

    private final Database main;
    private List<SchemaId> ids = List.of(SchemaId.MAIN, SchemaId.TEMP);

    /** By {@link SchemaId#index}. */
    private final @Nullable Database[] open = new Database[SchemaId.COUNT];

    /** The attached stores, in their order. */
    private Store[] attached = {};

    public Stores(String location, Settings settings) {
        main = open(location, settings, false);
        open[SchemaId.MAIN.index()] = main;
    }

    private static Database open(String location, Settings settings, boolean temporary) {
        StoreOptions options = new StoreOptions()
                .readOnly(settings.enabled(Setting.READ_ONLY))
                .synchronous(Synchronous.valueOf(settings.get(Setting.SYNCHRONOUS)))
                .background(settings.enabled(Setting.BACKGROUND))
                .io(IoMode.valueOf(settings.get(Setting.IO).toUpperCase(Locale.ROOT)))
                .busyTimeoutMillis(settings.number(Setting.BUSY_TIMEOUT))
                .upsertOperator(new RowOperands());
        settings.adjust(options);

        Store store;
        if (temporary) {
            store = openTemporary();
        } else if (location.equals(MEMORY)) {
            store = Store.openMemory(null, options);
        } else if (location.startsWith(SHARED_MEMORY)) {
            store = Store.openMemory(location.substring(SHARED_MEMORY.length()), options);
        } else {
            store = Store.open(location, options);
        }
        // The cache is shared, so a connection that asks for nothing special leaves it as it is.
        if (!settings.get(Setting.CACHE_SIZE).equals(Setting.CACHE_SIZE.defaultValue())) {
            apply(store, Setting.CACHE_SIZE, settings);
        }
        return new Database(location, store, settings);
    }

    public String location() {
        return main.location;
    }

    /** Whether no other session can open the main database. */
    public boolean isPrivate() {
        return isPrivate(SchemaId.MAIN);
    }

    public boolean isPrivate(SchemaId id) {
        return id.isTemp()
                || database(id).location.equals(MEMORY)
                || database(id).location.equals(TEMPORARY);
    }

    /** Whether the main database is in memory. */
    public boolean inMemory() {
        return !hasFile(SchemaId.MAIN);
    }

    public boolean hasFile(SchemaId id) {
        return !isPrivate(id) && !database(id).location.startsWith(SHARED_MEMORY);
    }

    public boolean isReadOnly(SchemaId id) {
        return !id.isTemp() && database(id).settings.enabled(Setting.READ_ONLY);
    }

    public Store main() {
        return main.store;
    }

    /** All of the session's databases: main, temporary, and then the others in the order in which they were attached. */
    public List<SchemaId> ids() {
        return ids;
    }

    /** The temporary store is null until it is first needed. */
    public @Nullable Store ifOpen(SchemaId id) {
        Database database = open[id.index()];
        return database == null ? null : database.store;
    }

    /** The transaction of a store that is open and being written, or null. */
    public @Nullable Transaction writer(SchemaId id) {
        Store store = ifOpen(id);
        return store != null && store.transaction().isWriter() ? store.transaction() : null;
    }

    public Store get(SchemaId id) {
        return database(id).store;
    }

    private Database database(SchemaId id) {
        Database database = open[id.index()];
        if (database == null && !id.isTemp()) {
            throw SqlException.error("unknown database " + id.name());
        } else if (database == null) {
            database = new Database(TEMPORARY, openTemporary(), main.settings);
            open[id.index()] = database;
            // Its transaction is always open, since nobody else can use it.
            database.store.begin();
        }
        return database;
    }

    /** Opens a private store that is gone once closed. */
    public static Store openTemporary() {
        return Store.openTemporary(new StoreOptions().upsertOperator(new RowOperands()));
    }

    /** Opens one more database. Its transaction is open whenever that of the main one is. */
    public SchemaId attach(String name, String location, Settings settings) {
        if (attached.length == Limits.ATTACHED) {
            throw SqlException.limit("too many attached databases - max " + Limits.ATTACHED);
        }
        int index = SchemaId.TEMP.index() + 1;
        while (open[index] != null) {
            index++;
        }
        SchemaId id = new SchemaId(index, name);
        List<SchemaId> more = new ArrayList<>(ids);
        more.add(id);
        open[index] = open(location, settings, location.equals(TEMPORARY));
        setIds(more);
        return id;
    }

    public void detach(SchemaId id) {
        Store store = get(id);
        List<SchemaId> fewer = new ArrayList<>(ids);
        fewer.remove(id);
        setIds(fewer);
        open[id.index()] = null;
        store.close();
    }

    private void setIds(List<SchemaId> all) {
        attached = all.stream().filter(SchemaId::isAttached).map(this::get).toArray(Store[]::new);
        ids = List.copyOf(all);
    }

    /** Takes a snapshot of each attached database that has none. */
    public void beginAttached() {
        for (Store store : attached) {
            if (!store.transaction().isOpen()) {
                store.begin();
            }
        }
    }

    /** Gives up the snapshots of all but the temporary store. */
    public void closeSnapshots() {
        try {
            for (Store store : attached) {
                store.transaction().close();
            }
        } finally {
            main.store.transaction().close();
        }
    }

    /** Changes with the {@linkplain Transaction#stamp stamp} of any store that others can write. */
    public long stamp() {
        long stamp = main.store.transaction().stamp();
        for (Store store : attached) {
            stamp = stamp * 1_000_003 + store.transaction().stamp();
        }
        return stamp;
    }

    /** The settings of an attached database. */
    public Settings settings(SchemaId id) {
        return database(id).settings;
    }

    /** Passes a changed setting on to one store. The time-out is the connection's, and so goes to all. */
    public void apply(SchemaId id, Setting setting, Settings settings) {
        database(id).settings = settings;
        apply(get(id), setting, settings);
        for (int i = 0; setting == Setting.BUSY_TIMEOUT && i < attached.length; i++) {
            apply(attached[i], setting, settings);
        }
    }

    private static void apply(Store store, Setting setting, Settings settings) {
        switch (setting) {
            case SYNCHRONOUS -> store.setSynchronous(Synchronous.valueOf(settings.get(setting)));
            case BUSY_TIMEOUT -> store.setBusyTimeoutMillis(settings.number(setting));
            case CACHE_SIZE -> {
                long size = settings.number(setting);
                store.setCacheBytes(
                        size < 0 ? -1024 * size : size * store.transaction().pageBytes());
            }
            default -> {}
        }
    }

    public void close() {
        closeFrom(0);
    }

    /** The main store comes last, and one's failure leaves no other open. */
    private void closeFrom(int index) {
        if (index < open.length) {
            try {
                closeFrom(index + 1);
            } finally {
                Database database = open[index];
                if (database != null) {
                    database.store.close();
                }
            }
        }
    }
}
