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
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.GregorianCalendar;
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
 * @param instant the two together, except at the ends of time, where it reaches further than they do
 * @param isTimestamp whether it is text with a day and a time but no offset, as a {@code Timestamp} is written
 * @param isLocal whether it is text with only a day or only a time, which is in no zone
 */
record Moment(LocalDateTime written, ZoneId zone, Instant instant, boolean isTimestamp, boolean isLocal) {
    private static final double JULIAN_DAY_OF_1970 = 2440587.5;
    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final Pattern TEXT = Pattern.compile(
            "(?:(-?\\d{4}|[-+>#]\\d{5,10})-(\\d\\d)-(\\d\\d)[T\\s]*)?(?:(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?\\s*([Zz]|[+-]\\d\\d:\\d\\d)?)?");

    private static final String USUAL = "0000-00-00 00:00:00.000000000";
    private static final int LAST_PLAIN_YEAR = 9999;

    /** Is added to a year before -9999, so that its digits ascend. */
    private static final long EARLY_YEAR_BIAS = 2_000_000_000L;

    // The calendar repeats after this.
    private static final int CYCLE_YEARS = 400;
    private static final long CYCLE_SECONDS = 146_097L * 86_400;

    static boolean isOne(Object value) {
        return value instanceof java.util.Date || value instanceof Temporal || value instanceof Calendar;
    }

    /**
     * Reads a value as the class with this name. Text without an offset is in the calendar's zone, else in UTC. JDBC's
     * three classes agree with each other on the local clock, whichever of them was written. Empty text is null.
     */
    @SuppressWarnings("JavaUtilDate") // the caller asked for one
    static @Nullable Object convert(String type, Value value, @Nullable Calendar calendar) throws SQLException {
        ZoneId local = calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
        ZoneId unstated = calendar == null ? ZoneOffset.UTC : local;
        if (!type.startsWith("java.time.") && !type.startsWith("java.sql.") && !type.equals("java.util.Date")) {
            throw Errors.unsupported("reading a value as " + type);
        }
        if (value.type() == Value.TEXT && value.length() == 0) {
            return null;
        }
        Moment moment = read(value, local, unstated);
        LocalDateTime written = moment.written;
        return switch (type) {
            case "java.time.LocalDate" -> written.toLocalDate();
            case "java.time.LocalTime" -> written.toLocalTime();
            case "java.time.LocalDateTime" -> written;
            case "java.time.Instant" -> moment.instant;
            case "java.time.OffsetDateTime" -> moment.zoned().toOffsetDateTime();
            case "java.time.OffsetTime" -> moment.zoned().toOffsetDateTime().toOffsetTime();
            case "java.time.ZonedDateTime" -> moment.zoned();
            case "java.sql.Timestamp" -> {
                Instant instant = moment.instantIn(local);
                Timestamp timestamp = new Timestamp(instant.toEpochMilli());
                timestamp.setNanos(instant.get(ChronoField.NANO_OF_SECOND));
                yield timestamp;
            }
            case "java.util.Date" -> java.util.Date.from(moment.instantIn(local));
            case "java.sql.Date" -> {
                LocalDate day = moment.clockIn(local).toLocalDate();
                yield calendar == null
                        ? Date.valueOf(day)
                        : new Date(day.atStartOfDay(local).toInstant().toEpochMilli());
            }
            case "java.sql.Time" ->
                new Time(moment.clockIn(local)
                        .with(LocalDate.EPOCH)
                        .atZone(local)
                        .toInstant()
                        .toEpochMilli());
            default -> throw Errors.unsupported("reading a value as " + type);
        };
    }

    private ZonedDateTime zoned() {
        return written.atZone(zone);
    }

    /** This and the next go by {@code java.util}'s calendar and zones, as {@code Date} does. They differ before about 1900. */
    private Instant instantIn(ZoneId local) {
        if (!isLocal) {
            return instant;
        }
        return local.equals(ZoneId.systemDefault())
                ? Timestamp.valueOf(written).toInstant()
                : written.atZone(local).toInstant();
    }

    private LocalDateTime clockIn(ZoneId local) {
        return isTimestamp && !zone.equals(local) ? Timestamp.from(instant).toLocalDateTime() : written;
    }

    private static Moment of(LocalDateTime written, ZoneId zone) {
        return new Moment(written, zone, written.atZone(zone).toInstant(), false, false);
    }

    private static Moment read(Value value, ZoneId local, ZoneId unstated) {
        LocalDateTime usual = value.type() == Value.TEXT ? readUsual(value) : null;
        if (usual != null) {
            return new Moment(usual, unstated, usual.atZone(unstated).toInstant(), true, false);
        }
        String text = value.asString().trim();
        Matcher parts = TEXT.matcher(text);
        if (!text.isEmpty() && parts.matches()) {
            String offset = parts.group(8);
            ZoneId zone = offset == null ? unstated : ZoneOffset.of(offset.toUpperCase(Locale.ROOT));
            long year = year(parts.group(1));
            // Only an Instant can be in the year after the last, or before the first.
            long cycles = Math.abs(year) > Year.MAX_VALUE ? Long.signum(year) : 0;
            LocalDateTime written = fields(parts, Math.toIntExact(year - cycles * CYCLE_YEARS));
            boolean whole = parts.group(1) != null && parts.group(4) != null;
            return new Moment(
                    cycles == 0 ? written : cycles > 0 ? LocalDateTime.MAX : LocalDateTime.MIN,
                    zone,
                    written.atZone(zone).toInstant().plusSeconds(cycles * CYCLE_SECONDS),
                    offset == null && whole,
                    offset == null && !whole);
        }
        BigDecimal number = value.type() == Value.REAL ? BigDecimal.valueOf(value.asDouble()) : new BigDecimal(text);
        // No Julian day is this large: such a real is a count of milliseconds in a column with REAL affinity.
        if ((value.type() == Value.REAL || number.scale() > 0) && Math.abs(number.doubleValue()) < 1e7) {
            long millis = Math.round((number.doubleValue() - JULIAN_DAY_OF_1970) * MILLIS_PER_DAY);
            return of(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC), ZoneOffset.UTC);
        }
        ZonedDateTime zoned = Instant.ofEpochMilli(number.longValueExact()).atZone(local);
        return of(zoned.toLocalDateTime(), zoned.getOffset());
    }

    /** Reads {@code YYYY-MM-DD HH:MM:SS} with any fraction, without the pattern's cost. Null for anything else. */
    private static @Nullable LocalDateTime readUsual(Value text) {
        int length = text.length();
        if (length < USUAL.indexOf('.') || length == USUAL.indexOf('.') + 1 || length > USUAL.length()) {
            return null;
        }
        int[] fields = new int[7];
        for (int i = 0, field = 0; i < USUAL.length(); i++) {
            char expected = USUAL.charAt(i);
            int c = i < length ? text.array()[text.offset() + i] : expected;
            if (expected == '0' && c >= '0' && c <= '9') {
                fields[field] = 10 * fields[field] + c - '0';
            } else if (c == expected) {
                field++;
            } else {
                return null;
            }
        }
        boolean runsOver = fields[3] > 23 || fields[2] > Month.of(fields[1]).minLength();
        return runsOver
                ? null
                : LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6]);
    }

    private static long year(@Nullable String text) {
        if (text == null) {
            return 2000;
        }
        char mark = text.charAt(0);
        return mark == '>' || mark == '#'
                ? Long.parseLong(text.substring(1)) - (mark == '#' ? EARLY_YEAR_BIAS : 0)
                : Long.parseLong(text);
    }

    /** As in SQL, a time alone is on 2000-01-01, and a day past the month's end or the hour 24 runs over. */
    private static LocalDateTime fields(Matcher parts, int year) {
        int day = field(parts, 3, 1);
        int hour = field(parts, 4, 0);
        if (day < 1 || day > 31 || hour > 24) {
            throw new DateTimeException("no such day or hour");
        }
        String fraction = parts.group(7);
        int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
        return LocalDateTime.of(year, field(parts, 2, 1), 1, 0, field(parts, 5, 0), field(parts, 6, 0), nanos)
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
        if (value instanceof Timestamp timestamp && calendar == null) {
            // Its toInstant overflows for the earliest ones.
            return write(Instant.ofEpochSecond(Math.floorDiv(timestamp.getTime(), 1000), timestamp.getNanos()));
        }
        ZoneId local = calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
        if (value instanceof Date date) {
            return write(
                    calendar == null ? dayOf(date) : LocalDate.ofInstant(Instant.ofEpochMilli(date.getTime()), local),
                    0);
        } else if (value instanceof Time time) {
            return write(LocalTime.ofInstant(Instant.ofEpochMilli(time.getTime()), local));
        } else if (value instanceof java.util.Date date) {
            return write(LocalDateTime.ofInstant(date.toInstant(), calendar == null ? ZoneOffset.UTC : local), null);
        } else if (value instanceof Calendar other) {
            return write(other.toInstant(), null);
        } else if (value instanceof LocalDate date) {
            return write(date, 0);
        } else if (value instanceof LocalTime time) {
            return write(time);
        } else if (value instanceof OffsetTime time) {
            return write(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime());
        } else if (value instanceof LocalDateTime dateTime) {
            return write(dateTime.toLocalDate(), 0) + " " + write(dateTime.toLocalTime());
        } else if (value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
            return write(Instant.from((Temporal) value));
        }
        return null;
    }

    /** Its own {@code toLocalDate} forgets that a year is BC. */
    @SuppressWarnings("JavaUtilDate")
    private static LocalDate dayOf(Date date) {
        if (date.getTime() >= 0) {
            return date.toLocalDate();
        }
        Calendar fields = new GregorianCalendar();
        fields.setTime(date);
        int year = fields.get(Calendar.YEAR);
        return LocalDate.of(
                fields.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
                fields.get(Calendar.MONTH) + 1,
                fields.get(Calendar.DATE));
    }

    private static String write(Instant instant) {
        // Nearer to 1970, since an Instant reaches a year further than a LocalDateTime.
        long cycles = instant.getEpochSecond() / CYCLE_SECONDS;
        LocalDateTime shifted = LocalDateTime.ofEpochSecond(
                instant.getEpochSecond() % CYCLE_SECONDS, instant.getNano(), ZoneOffset.UTC);
        return write(shifted.toLocalDate(), cycles * CYCLE_YEARS) + " " + write(shifted.toLocalTime());
    }

    /** SQL's years have four digits. A later one starts with a mark that sorts after them, and an earlier one before. */
    private static String write(LocalDate date, long moreYears) {
        long year = date.getYear() + moreYears;
        if (Math.abs(year) <= LAST_PLAIN_YEAR) {
            return date.withYear((int) year).toString();
        }
        return String.format(
                Locale.ROOT,
                year > 0 ? ">%010d-%02d-%02d" : "#%010d-%02d-%02d",
                year > 0 ? year : year + EARLY_YEAR_BIAS,
                date.getMonthValue(),
                date.getDayOfMonth());
    }

    private static String write(LocalTime time) {
        return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
    }
}
