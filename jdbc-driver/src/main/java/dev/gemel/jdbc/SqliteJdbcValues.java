package dev.gemel.jdbc;

import dev.gemel.sql.DateSettings;
import dev.gemel.sql.value.Value;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Binds and reads values as sqlite-jdbc does, oddities included, since a program that has moved relies on them and its
 * rows hold them. Types which that driver cannot read are left to {@link Reading}. It is for one thread at a time.
 */
@SuppressWarnings("JavaUtilDate") // JDBC's types are such dates
final class SqliteJdbcValues {
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long MILLIS_PER_DAY = 86_400_000;

    /** Text as long as CURRENT_TIMESTAMP's is read as if it had a fraction. */
    private static final int WHOLE_SECONDS_LENGTH = 19;

    private final DateSettings settings;
    private final long unitMillis;
    private @Nullable SimpleDateFormat format;

    SqliteJdbcValues(DateSettings settings) {
        this.settings = settings;
        this.unitMillis = settings.precision().equals("seconds") ? 1000 : 1;
    }

    /** A {@code java.util.Date} of any kind goes by the date class, and everything else is its {@code toString}. */
    @Nullable
    Object toPlain(Object value, @Nullable Calendar calendar) throws SQLException {
        if (!(value instanceof java.util.Date date)) {
            return Binding.isStream(value) ? Binding.contentOf(value) : value.toString();
        } else if ("text".equals(settings.dateClass())) {
            return format(calendar).format(date);
        } else if ("real".equals(settings.dateClass())) {
            return (double) date.getTime() / MILLIS_PER_DAY + (JULIAN_DAY_OF_1970 - 0.5);
        }
        return date.getTime() / unitMillis;
    }

    static boolean toBoolean(Value value) {
        return (int) value.asLong() != 0;
    }

    /** Whether {@link #read} has an answer of its own. */
    boolean reads(Class<?> type, Value value) {
        if (value.isNull()) {
            return type == Boolean.class;
        }
        return type == Timestamp.class
                || type == Date.class
                || type == Time.class
                || type == LocalDateTime.class
                || type == LocalDate.class
                || type == LocalTime.class
                || type == Boolean.class
                || type == BigDecimal.class
                || (value.isNumber() && (type == Long.class || type == Integer.class))
                // That driver cannot read these, but their numbers have the same unit.
                || (value.type() == Value.INTEGER && (type == java.util.Date.class || type == Instant.class));
    }

    @Nullable
    Object read(Class<?> type, Value value, @Nullable Calendar calendar) {
        if (type == Boolean.class) {
            return toBoolean(value);
        } else if (type == BigDecimal.class) {
            return new BigDecimal(value.asString());
        } else if (type == Long.class) {
            return value.asLong();
        } else if (type == Integer.class) {
            return (int) value.asLong();
        } else if (value.type() == Value.TEXT && value.length() == 0) {
            return null;
        }
        // Its getTimestamp does not use the calendar for a Julian day.
        Long millis = toMillis(value, type == Timestamp.class && value.type() == Value.REAL ? null : calendar);
        if (millis == null) {
            return parseIso(type, value.asString());
        } else if (type == Date.class) {
            return new Date(millis);
        } else if (type == Time.class) {
            return new Time(millis);
        } else if (type == java.util.Date.class) {
            return new java.util.Date(millis);
        }
        Timestamp timestamp = new Timestamp(millis);
        if (type == Timestamp.class || type == Instant.class) {
            return type == Timestamp.class ? timestamp : timestamp.toInstant();
        }
        LocalDateTime local = timestamp.toLocalDateTime();
        if (type == LocalTime.class) {
            return local.toLocalTime().truncatedTo(ChronoUnit.SECONDS);
        }
        return type == LocalDate.class ? local.toLocalDate() : local;
    }

    /** The local types are bound as their {@code toString}, which no date format reads. */
    private Object parseIso(Class<?> type, String text) {
        if (type == LocalDateTime.class) {
            return LocalDateTime.parse(text);
        } else if (type == LocalDate.class) {
            return LocalDate.parse(text);
        } else if (type == LocalTime.class) {
            return LocalTime.parse(text);
        }
        throw new DateTimeException("it does not fit the date_string_format " + settings.format());
    }

    /** Null for text that does not fit the format. */
    private @Nullable Long toMillis(Value value, @Nullable Calendar calendar) {
        if (value.type() == Value.TEXT) {
            String text = value.asString();
            java.util.Date date = format(calendar)
                    .parse(text.length() == WHOLE_SECONDS_LENGTH ? text + ".000" : text, new ParsePosition(0));
            return date == null ? null : date.getTime();
        }
        // No Julian day is this large: such a real is a count in a column with REAL affinity.
        boolean julian = value.type() == Value.REAL && Math.abs(value.real()) < 1e7;
        return julian ? fromJulianDay(value.real(), zoneOf(calendar)) : value.asLong() * unitMillis;
    }

    /** A Julian day is written from UTC's clock, but read as if that were the local one. */
    private static long fromJulianDay(double julianDay, TimeZone zone) {
        double day = Math.floor(julianDay + 0.5);
        Calendar utc = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC));
        utc.setTimeInMillis(
                ((long) day - JULIAN_DAY_OF_1970) * MILLIS_PER_DAY + (long) ((julianDay + 0.5 - day) * MILLIS_PER_DAY));
        Calendar local = new GregorianCalendar(zone);
        local.clear();
        for (int field : new int[] {
            Calendar.ERA, Calendar.YEAR, Calendar.MONTH, Calendar.DATE,
            Calendar.HOUR_OF_DAY, Calendar.MINUTE, Calendar.SECOND, Calendar.MILLISECOND
        }) {
            local.set(field, utc.get(field));
        }
        return local.getTimeInMillis();
    }

    private static TimeZone zoneOf(@Nullable Calendar calendar) {
        return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
    }

    /** That driver's patterns are SimpleDateFormat's, but its digits are always ASCII, and ZZ is an offset with a colon. */
    private SimpleDateFormat format(@Nullable Calendar calendar) {
        if (format == null) {
            String[] parts = settings.format().split("'", -1);
            for (int i = 0; i < parts.length; i += 2) {
                parts[i] = parts[i].replaceAll("ZZ+", "XXX");
            }
            format = new SimpleDateFormat(String.join("'", parts), Locale.getDefault());
            NumberFormat digits = NumberFormat.getIntegerInstance(Locale.ROOT);
            digits.setGroupingUsed(false);
            format.setNumberFormat(digits);
        }
        format.setTimeZone(zoneOf(calendar));
        return format;
    }
}
