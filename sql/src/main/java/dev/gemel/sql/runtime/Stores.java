package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.Synchronous;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.write.RowOperands;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A session's database, and the private one that holds its TEMP objects once there are any. */
public final class Stores {
    private static final String MEMORY = ":memory:";
    private static final String SHARED_MEMORY = "mem:";

    private final String location;
    private final Store main;
    private @Nullable Store temp;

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

    /** Null until it is first needed. Its transaction is always open, since nobody else can use it. */
    public @Nullable Store tempIfOpen() {
        return temp;
    }

    public Store get(boolean temporary) {
        if (!temporary) {
            return main;
        }
        if (temp == null) {
            temp = openTemporary();
            temp.begin();
        }
        return temp;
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
            if (temp != null) {
                temp.close();
            }
        } finally {
            main.close();
        }
    }
}
