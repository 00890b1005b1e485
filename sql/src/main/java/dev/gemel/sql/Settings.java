package dev.gemel.sql;

import dev.gemel.mergetree.StoreOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An immutable, validated value for each {@link Setting}. */
public final class Settings {
    private static final Settings DEFAULTS = makeDefaults();

    private final String[] values;

    /** A bit for each setting that has been given a value, by its ordinal. */
    private final int given;

    private final @Nullable Consumer<StoreOptions> storage;

    private Settings(String[] values, int given, @Nullable Consumer<StoreOptions> storage) {
        this.values = values;
        this.given = given;
        this.storage = storage;
    }

    public static Settings defaults() {
        return DEFAULTS;
    }

    private static Settings makeDefaults() {
        Setting[] all = Setting.values();
        String[] values = new String[all.length];
        for (Setting setting : all) {
            values[setting.ordinal()] = setting.defaultValue();
        }
        return new Settings(values, 0, null);
    }

    /** Returns a copy with one key changed. An unknown key or a bad value is an error that lists the valid ones. */
    public Settings with(String key, String value) {
        Setting setting = Setting.find(key);
        if (setting != null) {
            return with(setting, value);
        }
        if (key.equalsIgnoreCase("user") || key.equalsIgnoreCase("password")) {
            return this;
        }
        List<String> keys = new ArrayList<>();
        for (Setting valid : Setting.values()) {
            keys.add(valid.key());
        }
        throw SqlException.error("unknown setting '" + key + "'; the valid ones are " + String.join(", ", keys));
    }

    public Settings with(Setting setting, String value) {
        String[] copy = values.clone();
        copy[setting.ordinal()] = canonical(setting, value.trim());
        return new Settings(copy, given | 1 << setting.ordinal(), storage);
    }

    /** Returns a copy that also sets what no key can, such as a file system or tiny sizes for a test. */
    public Settings withStorage(Consumer<StoreOptions> adjustment) {
        return new Settings(values, given, adjustment);
    }

    /** Applies what {@link #withStorage} was given. */
    public void adjust(StoreOptions options) {
        if (storage != null) {
            storage.accept(options);
        }
    }

    /** The value, spelt as in {@link Setting#choices} where there are choices. */
    public String get(Setting setting) {
        return values[setting.ordinal()];
    }

    /** Whether a value was asked for, even if it is the default. */
    public boolean isGiven(Setting setting) {
        return (given & 1 << setting.ordinal()) != 0;
    }

    /** The value of a setting that is a number. */
    public long number(Setting setting) {
        return Long.parseLong(get(setting));
    }

    /** The value of a setting that is a switch. */
    public boolean enabled(Setting setting) {
        String value = get(setting);
        return value.equals("on") || value.equals("true");
    }

    private static String canonical(Setting setting, String value) {
        return switch (setting) {
            case PRODUCT_NAME, IMPORT_FROM -> value;
            case BUSY_TIMEOUT -> integer(setting, value, 0);
            // As in SQLite, 0 means none beside the caller's, and too many means the most.
            case THREADS ->
                Integer.toString(
                        Math.max(1, Math.min(Integer.parseInt(integer(setting, value, 0)), Setting.MAX_THREADS)));
            case CACHE_SIZE -> integer(setting, value, Integer.MIN_VALUE);
            case READ_ONLY -> choice(setting, truth(value, "true", "false"));
            case BACKGROUND, FOREIGN_KEYS -> choice(setting, truth(value, "on", "off"));
            case SYNCHRONOUS -> choice(setting, durability(value));
            // With a log, SQLite's EXCLUSIVE is IMMEDIATE too.
            case TRANSACTION_MODE -> choice(setting, value.equalsIgnoreCase("exclusive") ? "immediate" : value);
            case WRITE_MODE, IO, DATE_CLASS, DATE_PRECISION -> choice(setting, value);
            case DATE_STRING_FORMAT -> {
                if (!DateSettings.isPattern(value)) {
                    throw badValue(setting, value, "SimpleDateFormat's patterns, such as " + setting.defaultValue());
                }
                yield value;
            }
        };
    }

    private static String truth(String value, String yes, String no) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "1", "on", "true", "yes" -> yes;
            case "0", "off", "false", "no" -> no;
            default -> value;
        };
    }

    /** SQLite's other spellings. */
    private static String durability(String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "2", "3", "extra" -> "FULL";
            default -> truth(value, "NORMAL", "OFF");
        };
    }

    private static String choice(Setting setting, String value) {
        for (String choice : setting.choices()) {
            if (choice.equalsIgnoreCase(value)) {
                return choice;
            }
        }
        throw badValue(setting, value, String.join(", ", setting.choices()));
    }

    private static String integer(Setting setting, String value, int minimum) {
        String valid = "whole numbers from " + minimum + " to " + Integer.MAX_VALUE;
        try {
            int number = Integer.parseInt(value);
            if (number < minimum) {
                throw badValue(setting, value, valid);
            }
            return Integer.toString(number);
        } catch (NumberFormatException e) {
            throw badValue(setting, value, valid);
        }
    }

    private static SqlException badValue(Setting setting, String value, String valid) {
        return SqlException.error("bad value '" + value + "' for " + setting.key() + "; the valid ones are " + valid);
    }
}
