package dev.gemel.jdbc;

import dev.gemel.sql.value.Value;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A stored date or time. Text is in any form that SQL's date functions read, an integer is milliseconds since 1970 (as
 * sqlite-jdbc stores it), and a real is a Julian day.
 *
 * @param written the fields as they were written, or for a count of milliseconds as the local clock showed them
 * @param zone where that clock is
 */
record Moment(LocalDateTime written, ZoneId zone) {
    private static final double JULIAN_DAY_OF_1970 = 2440587.5;
    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final Pattern TEXT = Pattern.compile(
            "(?:(-?\\d{4})-(\\d\\d)-(\\d\\d)[T\\s]*)?(?:(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?\\s*([Zz]|[+-]\\d\\d:\\d\\d)?)?");

    /** Reads a value as the class with this name. Text without an offset is in the calendar's zone, else in UTC. */
    @SuppressWarnings("JavaUtilDate") // the caller asked for one
    static Object convert(String type, Value value, @Nullable Calendar calendar) throws SQLException {
        ZoneId local = calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
        ZoneId unstated = calendar == null ? ZoneOffset.UTC : local;
        if (!type.startsWith("java.time.") && !type.startsWith("java.sql.") && !type.equals("java.util.Date")) {
            throw Errors.unsupported("reading a value as " + type);
        }
        Moment moment = read(value, local, unstated);
        LocalDateTime written = moment.written;
        ZonedDateTime zoned = written.atZone(moment.zone);
        return switch (type) {
            case "java.time.LocalDate" -> written.toLocalDate();
            case "java.time.LocalTime" -> written.toLocalTime();
            case "java.time.LocalDateTime" -> written;
            case "java.time.Instant" -> zoned.toInstant();
            case "java.time.OffsetDateTime" -> zoned.toOffsetDateTime();
            case "java.time.OffsetTime" -> zoned.toOffsetDateTime().toOffsetTime();
            case "java.time.ZonedDateTime" -> zoned;
            case "java.sql.Timestamp" -> Timestamp.from(zoned.toInstant());
            case "java.util.Date" -> java.util.Date.from(zoned.toInstant());
            case "java.sql.Date" ->
                calendar == null
                        ? Date.valueOf(written.toLocalDate())
                        : new Date(written.toLocalDate()
                                .atStartOfDay(local)
                                .toInstant()
                                .toEpochMilli());
            case "java.sql.Time" ->
                new Time(written.toLocalTime()
                        .atDate(LocalDate.EPOCH)
                        .atZone(local)
                        .toInstant()
                        .toEpochMilli());
            default -> throw Errors.unsupported("reading a value as " + type);
        };
    }

    private static Moment read(Value value, ZoneId local, ZoneId unstated) {
        String text = value.asString().trim();
        Matcher parts = TEXT.matcher(text);
        if (!text.isEmpty() && parts.matches()) {
            String offset = parts.group(8);
            return new Moment(
                    fields(parts), offset == null ? unstated : ZoneOffset.of(offset.toUpperCase(Locale.ROOT)));
        }
        BigDecimal number = value.type() == Value.REAL ? BigDecimal.valueOf(value.asDouble()) : new BigDecimal(text);
        // No Julian day is this large: such a real is a count of milliseconds in a column with REAL affinity.
        if ((value.type() == Value.REAL || number.scale() > 0) && Math.abs(number.doubleValue()) < 1e7) {
            long millis = Math.round((number.doubleValue() - JULIAN_DAY_OF_1970) * MILLIS_PER_DAY);
            return new Moment(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC), ZoneOffset.UTC);
        }
        ZonedDateTime zoned = Instant.ofEpochMilli(number.longValueExact()).atZone(local);
        return new Moment(zoned.toLocalDateTime(), zoned.getOffset());
    }

    /** As in SQL, a time alone is on 2000-01-01, and a day past the month's end or the hour 24 runs over. */
    private static LocalDateTime fields(Matcher parts) {
        int day = field(parts, 3, 1);
        int hour = field(parts, 4, 0);
        if (day < 1 || day > 31 || hour > 24) {
            throw new DateTimeException("no such day or hour");
        }
        String fraction = parts.group(7);
        int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
        return LocalDateTime.of(
                        field(parts, 1, 2000), field(parts, 2, 1), 1, 0, field(parts, 5, 0), field(parts, 6, 0), nanos)
                .plusDays(day - 1L)
                .plusHours(hour);
    }

    private static int field(Matcher parts, int group, int absent) {
        String digits = parts.group(group);
        return digits == null ? absent : Integer.parseInt(digits);
    }

    /**
     * Writes a date or time as SQL's date functions do, with a fraction only where there is one. A point in time is
     * written in UTC, like CURRENT_TIMESTAMP, unless a calendar names another zone.
     *
     * @return null for any other kind of object
     */
    @SuppressWarnings("JavaUtilDate") // JDBC's types are such dates
    static @Nullable String write(Object value, @Nullable Calendar calendar) {
        ZoneId local = calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
        if (value instanceof Date date) {
            return (calendar == null
                            ? date.toLocalDate()
                            : LocalDate.ofInstant(Instant.ofEpochMilli(date.getTime()), local))
                    .toString();
        } else if (value instanceof Time time) {
            return write(LocalTime.ofInstant(Instant.ofEpochMilli(time.getTime()), local));
        } else if (value instanceof java.util.Date date) {
            return write(LocalDateTime.ofInstant(date.toInstant(), calendar == null ? ZoneOffset.UTC : local), null);
        } else if (value instanceof Calendar other) {
            return write(other.toInstant(), null);
        } else if (value instanceof LocalDate date) {
            return date.toString();
        } else if (value instanceof LocalTime time) {
            return write(time);
        } else if (value instanceof OffsetTime time) {
            return write(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime());
        } else if (value instanceof LocalDateTime dateTime) {
            return dateTime.toLocalDate() + " " + write(dateTime.toLocalTime());
        } else if (value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
            return write(LocalDateTime.ofInstant(Instant.from((Temporal) value), ZoneOffset.UTC), null);
        }
        return null;
    }

    private static String write(LocalTime time) {
        return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
    }
}
