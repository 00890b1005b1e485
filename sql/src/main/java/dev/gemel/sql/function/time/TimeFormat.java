package dev.gemel.sql.function.time;

import dev.gemel.sql.function.text.RealFormat;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** Writes moments, whose calendar fields must be valid, as text. */
final class TimeFormat {
    private TimeFormat() {}

    static ByteSink date(Moment moment, ByteSink out) {
        out.append(moment.year < 0 ? "-" : "").appendNumber(Math.abs(moment.year), 4);
        return monthAndDay(moment.month, moment.day, out);
    }

    static ByteSink monthAndDay(int month, int day, ByteSink out) {
        return out.append('-').appendNumber(month, 2).append('-').appendNumber(day, 2);
    }

    static void time(Moment moment, boolean subseconds, ByteSink out) {
        seconds(moment, subseconds, hourAndMinute(moment, out).append(':'));
    }

    private static ByteSink hourAndMinute(Moment moment, ByteSink out) {
        return out.appendNumber(moment.hour(), 2).append(':').appendNumber(moment.minute(), 2);
    }

    private static void seconds(Moment moment, boolean subseconds, ByteSink out) {
        out.appendNumber(moment.second(), 2);
        if (subseconds) {
            out.append('.').appendNumber(moment.millisOfDay % 1000, 3);
        }
    }

    /** False if the format has an unknown substitution. */
    static boolean strftime(Value format, Moment moment, ByteSink out) {
        byte[] bytes = format.array();
        int end = Utf8.endAtNul(format);
        for (int at = format.offset(); at < end; at++) {
            if (bytes[at] != '%') {
                out.append(bytes[at]);
            } else if (++at == end || !substitute(bytes[at], moment, out)) {
                return false;
            }
        }
        return true;
    }

    private static boolean substitute(int letter, Moment moment, ByteSink out) {
        int hourOfTwelve = (moment.hour() + 11) % 12 + 1;
        switch (letter) {
            case 'd' -> out.appendNumber(moment.day, 2);
            case 'e' -> spacePadded(moment.day, out);
            case 'f' -> seconds(moment, true, out);
            case 'F' -> monthAndDay(moment.month, moment.day, out.appendNumber(moment.year, 4));
            case 'G' -> out.appendNumber(thursdayOfWeek(moment).year, 4);
            case 'g' -> out.appendNumber(thursdayOfWeek(moment).year % 100, 2);
            case 'H' -> out.appendNumber(moment.hour(), 2);
            case 'I' -> out.appendNumber(hourOfTwelve, 2);
            case 'j' -> out.appendNumber(moment.daysAfterNewYear() + 1, 3);
            case 'J' -> new RealFormat().general(moment.julianDay(), 16, out);
            case 'k' -> spacePadded(moment.hour(), out);
            case 'l' -> spacePadded(hourOfTwelve, out);
            case 'm' -> out.appendNumber(moment.month, 2);
            case 'M' -> out.appendNumber(moment.minute(), 2);
            case 'p' -> out.append(moment.hour() < 12 ? "AM" : "PM");
            case 'P' -> out.append(moment.hour() < 12 ? "am" : "pm");
            case 'R' -> hourAndMinute(moment, out);
            case 's' -> unixSeconds(moment, out);
            case 'S' -> seconds(moment, false, out);
            case 'T' -> time(moment, false, out);
            case 'u' -> out.appendNumber(moment.daysAfterMonday() + 1, 1);
            case 'U' -> out.appendNumber((moment.daysAfterNewYear() - moment.daysAfterSunday() + 7) / 7, 2);
            case 'V' -> out.appendNumber(thursdayOfWeek(moment).daysAfterNewYear() / 7 + 1, 2);
            case 'w' -> out.appendNumber(moment.daysAfterSunday(), 1);
            case 'W' -> out.appendNumber((moment.daysAfterNewYear() - moment.daysAfterMonday() + 7) / 7, 2);
            case 'Y' -> out.appendNumber(moment.year, 4);
            case '%' -> out.append('%');
            default -> {
                return false;
            }
        }
        return true;
    }

    private static void spacePadded(int number, ByteSink out) {
        out.append(number < 10 ? " " : "").appendNumber(number, 1);
    }

    private static void unixSeconds(Moment moment, ByteSink out) {
        long millis = moment.millis - Moment.UNIX_EPOCH;
        if (moment.subseconds) {
            out.append(millis < 0 ? "-" : "").appendNumber(Math.abs(millis / 1000), 1);
            out.append('.').appendNumber(Math.abs(millis % 1000), 3);
        } else {
            out.appendNumber(Math.floorDiv(millis, 1000), 1);
        }
    }

    /** An ISO 8601 week belongs to the year of its Thursday. */
    private static Moment thursdayOfWeek(Moment moment) {
        Moment thursday = new Moment();
        thursday.millis = moment.millis + (3 - moment.daysAfterMonday()) * Moment.DAY_MILLIS;
        thursday.split();
        return thursday;
    }
}
