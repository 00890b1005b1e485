package dev.gemel.sql;

import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a database's dates are stored. Values are spelt as {@link Settings#get} spells them.
 *
 * @param dateClass null where none has been chosen, which binds as {@code utc_text} does
 */
public record DateSettings(@Nullable String dateClass, String precision, String format) {
    public static final List<Setting> KEYS =
            List.of(Setting.DATE_CLASS, Setting.DATE_PRECISION, Setting.DATE_STRING_FORMAT);

    public static final DateSettings NONE =
            new DateSettings(null, Setting.DATE_PRECISION.defaultValue(), Setting.DATE_STRING_FORMAT.defaultValue());

    /** Whether any of the {@link #KEYS} has been given. */
    public static boolean areGiven(Settings settings) {
        return settings.isGiven(Setting.DATE_CLASS)
                || settings.isGiven(Setting.DATE_PRECISION)
                || settings.isGiven(Setting.DATE_STRING_FORMAT);
    }

    static boolean isPattern(String format) {
        try {
            return !new SimpleDateFormat(format, Locale.ROOT).toPattern().isEmpty();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Whether values are bound and read as sqlite-jdbc does it. */
    public boolean followSqliteJdbc() {
        return dateClass != null && !dateClass.equals(Setting.DATE_CLASS.defaultValue());
    }

    /** The value of one of the {@link #KEYS}. */
    public String get(Setting key) {
        if (key == Setting.DATE_CLASS) {
            return dateClass != null ? dateClass : key.defaultValue();
        }
        return key == Setting.DATE_PRECISION ? precision : format;
    }

    public DateSettings with(Setting key, String value) {
        return new DateSettings(
                key == Setting.DATE_CLASS ? value : dateClass,
                key == Setting.DATE_PRECISION ? value : precision,
                key == Setting.DATE_STRING_FORMAT ? value : format);
    }

    /** These if they have a class; else what a connection's keys ask for, if they ask for anything. */
    public DateSettings orElse(Settings keys) {
        return dateClass == null && areGiven(keys) ? orSqliteJdbc(keys) : this;
    }

    /** These if they have a class; else sqlite-jdbc's default, changed by the keys that are given. */
    public DateSettings orSqliteJdbc(Settings keys) {
        if (dateClass != null) {
            return this;
        }
        DateSettings chosen = with(Setting.DATE_CLASS, "integer");
        for (Setting key : KEYS) {
            chosen = keys.isGiven(key) ? chosen.with(key, keys.get(key)) : chosen;
        }
        return chosen;
    }
}
