package dev.gemel.sql;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The keys that a URL, connection properties and (where they can change) pragmas share. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
public enum Setting {
    SYNCHRONOUS(true, "what a commit survives", "FULL", "NORMAL", "OFF"),
    WRITE_MODE(true, "the write mode of this connection's writes", "declared", "btree", "blind", "auto"),
    TRANSACTION_MODE(true, "what a plain BEGIN means", "deferred", "immediate", "concurrent"),
    BUSY_TIMEOUT(true, "milliseconds to wait for a lock", "5000"),
    CACHE_SIZE(true, "size of the page cache: pages, or KiB when negative", "-65536"),
    READ_ONLY(false, "open the files for reading only", "false", "true"),
    BACKGROUND(false, "whether this process checkpoints and merges", "on", "off"),
    IO(false, "how the database file is read", "auto", "mmap", "pread", "direct"),
    FOREIGN_KEYS(true, "whether foreign keys are enforced", "off", "on"),
    THREADS(true, "how many threads one query may use", processors()),
    PRODUCT_NAME(false, "the product name that JDBC metadata reports", "SQLite"),
    IMPORT_FROM(false, "a SQLite file to copy in, if the database does not exist yet", ""),
    // These three are stored in the database; see DateSettings.
    DATE_CLASS(true, "how dates are stored", "utc_text", "integer", "text", "real"),
    DATE_PRECISION(true, "the unit of dates that are integers", "milliseconds", "seconds"),
    DATE_STRING_FORMAT(true, "the pattern of dates of the class text", "yyyy-MM-dd HH:mm:ss.SSS");

    static final int MAX_THREADS = 64;

    private static final Setting[] ALL = values();

    private final boolean changeable;
    private final String description;
    private final List<String> values;

    Setting(boolean changeable, String description, String... values) {
        this.changeable = changeable;
        this.description = description;
        this.values = List.of(values);
    }

    private static String processors() {
        return Integer.toString(Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()));
    }

    /** Returns the setting with this key, in any letter case, or null. */
    public static @Nullable Setting find(String key) {
        for (Setting setting : ALL) {
            if (setting.name().equalsIgnoreCase(key)) {
                return setting;
            }
        }
        return null;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String description() {
        return description;
    }

    public String defaultValue() {
        return values.get(0);
    }

    /** The valid values, default first; empty when the value is a number or free text. */
    public List<String> choices() {
        return values.size() > 1 ? values : List.of();
    }

    /** Whether a pragma can change it on an open session. */
    public boolean changeable() {
        return changeable;
    }
}
