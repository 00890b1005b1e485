package dev.gemel.sql.function.time;

import java.time.Instant;
import java.time.ZoneId;

/**
 * A point in time that date functions work on: milliseconds since noon of 24 November 4714 BC (Julian day 0), in the
 * proleptic Gregorian calendar. The calendar fields are valid after {@link #split}, and are read by {@link #join}.
 */
final class Moment {
    static final long DAY_MILLIS = 86_400_000;
    static final long UNIX_EPOCH = 210_866_760_000_000L;
    /** 9999-12-31 23:59:59.999. */
    static final long LATEST = 464_269_060_799_999L;

    private static final long NOON = DAY_MILLIS / 2;
    /** The Julian day number of 1 March of year 0, from which leap days fall at the ends of years. */
    private static final long MARCH_OF_YEAR_0 = 1_721_120;

    private static final int DAYS_IN_400_YEARS = 146_097;

    long millis;
    int year;
    int month;
    int day;
    int millisOfDay;
    /** How far the latest date ran past the end of its month, which the modifier "floor" takes back. */
    int overflowDays;
    /** Whether results show fractions of a second. */
    boolean subseconds;

    boolean inRange() {
        return millis >= 0 && millis <= LATEST;
    }

    void split() {
        long days = Math.floorDiv(millis + NOON, DAY_MILLIS) - MARCH_OF_YEAR_0;
        millisOfDay = (int) Math.floorMod(millis + NOON, DAY_MILLIS);
        int ofEra = Math.floorMod(days, DAYS_IN_400_YEARS);
        int yearOfEra = (ofEra - ofEra / 1460 + ofEra / 36_524 - ofEra / (DAYS_IN_400_YEARS - 1)) / 365;
        int ofYear = ofEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
        int fromMarch = (5 * ofYear + 2) / 153;
        day = ofYear - (153 * fromMarch + 2) / 5 + 1;
        month = fromMarch < 10 ? fromMarch + 3 : fromMarch - 9;
        year = (int) Math.floorDiv(days, DAYS_IN_400_YEARS) * 400 + yearOfEra + (month <= 2 ? 1 : 0);
    }

    /** A day or time past its usual range runs on into the next month or day. */
    void join() {
        millis = midnight(year, month, day) + millisOfDay;
    }

    /** Moves the calendar fields by whole months, keeping the day. */
    void addMonths(int months) {
        int fromJanuary = month - 1 + months;
        year += Math.floorDiv(fromJanuary, 12);
        month = Math.floorMod(fromJanuary, 12) + 1;
    }

    void noteOverflow() {
        overflowDays = Math.max(0, day - daysInMonth());
    }

    int daysInMonth() {
        if (month == 2) {
            return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
        }
        return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
    }

    int hour() {
        return millisOfDay / 3_600_000;
    }

    int hourOfTwelve() {
        return (hour() + 11) % 12 + 1;
    }

    int minute() {
        return millisOfDay / 60_000 % 60;
    }

    int second() {
        return millisOfDay / 1000 % 60;
    }

    int daysAfterSunday() {
        return (int) ((millis + NOON + DAY_MILLIS) / DAY_MILLIS % 7);
    }

    int daysAfterMonday() {
        return (daysAfterSunday() + 6) % 7;
    }

    int daysAfterNewYear() {
        return (int) ((millis - midnight(year, 1, 1)) / DAY_MILLIS);
    }

    /** An ISO 8601 week belongs to the year of its Thursday. */
    int weekYear() {
        long thursday = thursday();
        return thursday < midnight(year, 1, 1) ? year - 1 : thursday < midnight(year + 1, 1, 1) ? year : year + 1;
    }

    int week() {
        return (int) ((thursday() - midnight(weekYear(), 1, 1)) / DAY_MILLIS) / 7 + 1;
    }

    private long thursday() {
        return millis + (3 - daysAfterMonday()) * DAY_MILLIS;
    }

    double julianDay() {
        return millis / (double) DAY_MILLIS;
    }

    /** How far local time is ahead of UTC at {@code utcMillis}, in the JVM's default zone. */
    static long zoneOffset(long utcMillis) {
        Instant instant = Instant.ofEpochMilli(utcMillis - UNIX_EPOCH);
        return ZoneId.systemDefault().getRules().getOffset(instant).getTotalSeconds() * 1000L;
    }

    static long midnight(int year, int month, int day) {
        int marchYear = month <= 2 ? year - 1 : year;
        int yearOfEra = Math.floorMod(marchYear, 400);
        int ofYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
        long days = (long) Math.floorDiv(marchYear, 400) * DAYS_IN_400_YEARS
                + (yearOfEra * 365 + yearOfEra / 4 - yearOfEra / 100 + ofYear);
        return (days + MARCH_OF_YEAR_0) * DAY_MILLIS - NOON;
    }
}
