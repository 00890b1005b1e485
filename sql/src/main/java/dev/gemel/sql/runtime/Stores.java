package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.Synchronous;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.write.RowOperands;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A session's database, and the private one that holds its TEMP objects once there are any. */
public final class Stores {
    private static final String MEMORY = ":memory:";
    private static final String SHARED_MEMORY = "mem:";

    private final String location;
    private final Store main;
    private final List<SchemaId> ids = List.of(SchemaId.MAIN, SchemaId.TEMP);

    /** By {@link SchemaId#index}. */
    private final @Nullable Store[] open = new Store[ids.size()];

    public Stores(String location, Settings settings) {
        this.location = location;
        StoreOptions options = new StoreOptions()
                .readOnly(settings.enabled(Setting.READ_ONLY))
                .synchronous(Synchronous.valueOf(settings.get(Setting.SYNCHRONOUS)))
                .background(settings.enabled(Setting.BACKGROUND))
                .io(IoMode.valueOf(settings.get(Setting.IO).toUpperCase(Locale.ROOT)))
                .busyTimeoutMillis(settings.number(Setting.BUSY_TIMEOUT))
                .upsertOperator(new RowOperands());
        settings.adjust(options);
        if (location.equals(MEMORY)) {
            main = Store.openMemory(null, options);
        } else if (location.startsWith(SHARED_MEMORY)) {
            main = Store.openMemory(location.substring(SHARED_MEMORY.length()), options);
        } else {
            main = Store.open(location, options);
        }
        open[SchemaId.MAIN.index()] = main;
        // The cache is shared, so a connection that asks for nothing special leaves it as it is.
        if (!settings.get(Setting.CACHE_SIZE).equals(Setting.CACHE_SIZE.defaultValue())) {
            apply(Setting.CACHE_SIZE, settings);
        }
    }

    public String location() {
        return location;
    }

    /** Whether no other session can open the database. */
    public boolean isPrivate() {
        return location.equals(MEMORY);
    }

    public boolean inMemory() {
        return location.equals(MEMORY) || location.startsWith(SHARED_MEMORY);
    }

    public Store main() {
        return main;
    }

    /** All of the session's databases, by index. */
    public List<SchemaId> ids() {
        return ids;
    }

    /** The temporary store is null until it is first needed. */
    public @Nullable Store ifOpen(SchemaId id) {
        return open[id.index()];
    }

    /** The transaction of a store that is open and being written, or null. */
    public @Nullable Transaction writer(SchemaId id) {
        Store store = ifOpen(id);
        return store != null && store.transaction().isWriter() ? store.transaction() : null;
    }

    public Store get(SchemaId id) {
        Store store = open[id.index()];
        if (store == null) {
            store = openTemporary();
            open[id.index()] = store;
            // Its transaction is always open, since nobody else can use it.
            store.begin();
        }
        return store;
    }

    /** Opens a private store that is gone once closed. */
    public static Store openTemporary() {
        return Store.openTemporary(new StoreOptions().upsertOperator(new RowOperands()));
    }

    /** Passes a changed setting on to the store. */
    void apply(Setting setting, Settings settings) {
        switch (setting) {
            case SYNCHRONOUS -> main.setSynchronous(Synchronous.valueOf(settings.get(setting)));
            case BUSY_TIMEOUT -> main.setBusyTimeoutMillis(settings.number(setting));
            case CACHE_SIZE -> {
                long size = settings.number(setting);
                main.setCacheBytes(
                        size < 0 ? -1024 * size : size * main.transaction().pageBytes());
            }
            default -> {}
        }
    }

    public void close() {
        try {
            for (SchemaId id : ids) {
                Store store = ifOpen(id);
                if (store != null && !id.isMain()) {
                    store.close();
                }
            }
        } finally {
            main.close();
        }
    }
}
