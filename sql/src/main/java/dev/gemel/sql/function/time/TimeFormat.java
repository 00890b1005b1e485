package dev.gemel.sql.function.time;

import dev.gemel.sql.function.text.RealFormat;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** Writes moments, whose calendar fields must be valid, as text. */
final class TimeFormat {
    private TimeFormat() {}

    static ByteSink date(Moment moment, ByteSink out) {
        year(Math.abs(moment.year), moment.year < 0 ? out.append('-') : out);
        return monthAndDay(moment.month, moment.day, out);
    }

    static ByteSink monthAndDay(int month, int day, ByteSink out) {
        return pair(day, pair(month, out.append('-')).append('-'));
    }

    private static ByteSink year(int year, ByteSink out) {
        return year < 0 ? out.appendNumber(year, 4) : pair(year % 100, pair(year / 100, out));
    }

    /** Two digits, of a number from 0 to 99. */
    private static ByteSink pair(int number, ByteSink out) {
        return out.append('0' + number / 10).append('0' + number % 10);
    }

    static void time(Moment moment, boolean subseconds, ByteSink out) {
        seconds(moment, subseconds, hourAndMinute(moment, out).append(':'));
    }

    private static ByteSink hourAndMinute(Moment moment, ByteSink out) {
        return pair(moment.minute(), pair(moment.hour(), out).append(':'));
    }

    private static void seconds(Moment moment, boolean subseconds, ByteSink out) {
        pair(moment.second(), out);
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
        switch (letter) {
            case 'd' -> pair(moment.day, out);
            case 'e' -> spacePadded(moment.day, out);
            case 'f' -> seconds(moment, true, out);
            case 'F' -> monthAndDay(moment.month, moment.day, year(moment.year, out));
            case 'G' -> out.appendNumber(moment.weekYear(), 4);
            case 'g' -> out.appendNumber(moment.weekYear() % 100, 2);
            case 'H' -> pair(moment.hour(), out);
            case 'I' -> pair(moment.hourOfTwelve(), out);
            case 'j' -> out.appendNumber(moment.daysAfterNewYear() + 1, 3);
            case 'J' -> new RealFormat().general(moment.julianDay(), 16, out);
            case 'k' -> spacePadded(moment.hour(), out);
            case 'l' -> spacePadded(moment.hourOfTwelve(), out);
            case 'm' -> pair(moment.month, out);
            case 'M' -> pair(moment.minute(), out);
            case 'p' -> out.append(moment.hour() < 12 ? "AM" : "PM");
            case 'P' -> out.append(moment.hour() < 12 ? "am" : "pm");
            case 'R' -> hourAndMinute(moment, out);
            case 's' -> unixSeconds(moment, out);
            case 'S' -> seconds(moment, false, out);
            case 'T' -> time(moment, false, out);
            case 'u' -> out.appendNumber(moment.daysAfterMonday() + 1, 1);
            case 'U' -> out.appendNumber((moment.daysAfterNewYear() - moment.daysAfterSunday() + 7) / 7, 2);
            case 'V' -> pair(moment.week(), out);
            case 'w' -> out.append('0' + moment.daysAfterSunday());
            case 'W' -> out.appendNumber((moment.daysAfterNewYear() - moment.daysAfterMonday() + 7) / 7, 2);
            case 'Y' -> year(moment.year, out);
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
}
