package dev.gemel.sql.function.time;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;

/**
 * One modifier at a call site, such as "+3 days", "-01:30", "+0001-02-03", "start of month", "weekday 1" or "utc". It is
 * parsed again only when its text changes.
 */
final class Modifier {
    enum Kind {
        INVALID,
        SUBSECONDS,
        AUTO,
        UNIX_EPOCH,
        JULIAN_DAY,
        LOCAL_TIME,
        UTC,
        CEILING,
        FLOOR,
        EDGE_OF_DAY,
        EDGE_OF_MONTH,
        EDGE_OF_YEAR,
        WEEKDAY,
        /** Adds {@link #millis}, written as hours and minutes. */
        ADD_CLOCK,
        /** Adds {@link #millis}, written with a unit. */
        ADD_TIME,
        /** Adds {@link #months}, and then {@link #millis}. */
        ADD_MONTHS
    }

    private static final String[] UNITS = {"second", "minute", "hour", "day", "month", "year"};
    /** Fractions of a month or a year count 30 and 365 days. */
    private static final double[] UNIT_SECONDS = {1, 60, 3600, 86_400, 2_592_000, 31_536_000};
    /** Amounts that would cross the whole range of dates. */
    private static final double[] UNIT_LIMITS = {4.6427e14, 7.7379e12, 1.2897e11, 5_373_485, 176_546, 14_713};

    private static final int MONTH = 4;
    private static final int YEAR = 5;

    private final Value parsed = new Value();
    private Kind kind = Kind.INVALID;
    /** Whether an edge is the end, or a weekday is the next one. */
    private boolean forward;

    private int weekday;
    private int months;
    private long millis;

    Kind kind() {
        return kind;
    }

    void read(Value modifier, TimeText text) {
        if (parsed.isNull() || Collation.BINARY.compare(modifier, parsed) != 0) {
            text.reset(modifier.array(), modifier.offset(), modifier.length());
            kind = parse(text);
            parsed.copy(modifier);
        }
    }

    /** False if it is no modifier that moves a moment, or cannot. {@code asWritten} keeps the calendar fields. */
    boolean move(Moment moment, boolean asWritten) {
        switch (kind) {
            case CEILING -> moment.overflowDays = 0;
            case FLOOR -> moment.millis -= moment.overflowDays * Moment.DAY_MILLIS;
            case ADD_CLOCK -> moment.millis += millis;
            case ADD_TIME -> {
                moment.millis += millis;
                moment.overflowDays = 0;
            }
            case ADD_MONTHS -> {
                return split(moment, asWritten) && addMonths(moment);
            }
            case EDGE_OF_DAY, EDGE_OF_MONTH, EDGE_OF_YEAR -> {
                return split(moment, asWritten) && toEdge(moment);
            }
            case WEEKDAY -> {
                return moment.inRange() && toWeekday(moment);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private static boolean split(Moment moment, boolean asWritten) {
        if (!asWritten) {
            moment.split();
        }
        return asWritten || moment.inRange();
    }

    private boolean addMonths(Moment moment) {
        moment.addMonths(months);
        moment.noteOverflow();
        moment.join();
        moment.millis += millis;
        return moment.year >= -4713 && moment.year <= 9999;
    }

    private boolean toEdge(Moment moment) {
        if (kind == Kind.EDGE_OF_YEAR) {
            moment.month = forward ? 12 : 1;
        }
        if (kind != Kind.EDGE_OF_DAY) {
            moment.day = forward ? moment.daysInMonth() : 1;
        }
        moment.millisOfDay = forward ? (int) Moment.DAY_MILLIS - 1 : 0;
        moment.overflowDays = forward ? 0 : moment.overflowDays;
        moment.join();
        return true;
    }

    private boolean toWeekday(Moment moment) {
        int direction = forward ? 1 : -1;
        int days = Math.floorMod(direction * (weekday - moment.daysAfterSunday()), 7);
        moment.millis += Moment.DAY_MILLIS * direction * days;
        moment.overflowDays = 0;
        return true;
    }

    private Kind parse(TimeText text) {
        if (text.peek() == '+' || text.peek() == '-' || Utf8.isDigit(text.peek())) {
            return parseAmount(text);
        } else if (text.take("weekday ")) {
            return parseWeekday(text);
        }
        forward = text.take("end of ");
        if (forward || text.take("start of ")) {
            return text.is("day")
                    ? Kind.EDGE_OF_DAY
                    : text.is("month") ? Kind.EDGE_OF_MONTH : text.is("year") ? Kind.EDGE_OF_YEAR : Kind.INVALID;
        }
        return parseWord(text);
    }

    private static Kind parseWord(TimeText text) {
        if (text.is("subsec") || text.is("subsecond")) {
            return Kind.SUBSECONDS;
        } else if (text.is("auto")) {
            return Kind.AUTO;
        } else if (text.is("unixepoch")) {
            return Kind.UNIX_EPOCH;
        } else if (text.is("julianday")) {
            return Kind.JULIAN_DAY;
        } else if (text.is("localtime")) {
            return Kind.LOCAL_TIME;
        } else if (text.is("utc")) {
            return Kind.UTC;
        } else if (text.is("ceiling")) {
            return Kind.CEILING;
        }
        return text.is("floor") ? Kind.FLOOR : Kind.INVALID;
    }

    /** A minus sign goes back to the weekday. */
    private Kind parseWeekday(TimeText text) {
        double number = Math.abs(text.number(text.end()));
        weekday = (int) number;
        forward = text.peek() != '-';
        return weekday == number && weekday <= 6 ? Kind.WEEKDAY : Kind.INVALID;
    }

    private Kind parseAmount(TimeText text) {
        millis = 0;
        int length = 1;
        for (int c = text.peek(1); c != 0 && c != ':' && !Utf8.isSpace(c); c = text.peek(++length)) {
            if (c == '-' && (length == 5 || length == 6) && Utf8.isDigit(text.peek(length - 1))) {
                return parseDate(text, length - 1) ? Kind.ADD_MONTHS : Kind.INVALID;
            }
        }
        double amount = text.number(text.at + length);
        if (Double.isNaN(amount)) {
            return Kind.INVALID;
        } else if (text.peek(length) == ':') {
            return parseClock(text, takeSign(text) < 0 ? -1 : 1) ? Kind.ADD_CLOCK : Kind.INVALID;
        }
        text.at += length;
        text.skipSpaces();
        for (int unit = 0; unit < UNITS.length; unit++) {
            if (text.take(UNITS[unit])) {
                boolean valid = (text.is("") || text.is("s")) && Math.abs(amount) < UNIT_LIMITS[unit];
                return valid ? setAmount(amount, unit) : Kind.INVALID;
            }
        }
        return Kind.INVALID;
    }

    private Kind setAmount(double amount, int unit) {
        int whole = unit >= MONTH ? (int) amount : 0;
        months = unit == YEAR ? whole * 12 : whole;
        millis = (long) ((amount - whole) * 1000 * UNIT_SECONDS[unit] + (amount < 0 ? -0.5 : 0.5));
        return unit >= MONTH ? Kind.ADD_MONTHS : Kind.ADD_TIME;
    }

    private boolean parseDate(TimeText text, int yearDigits) {
        int sign = takeSign(text);
        int years = text.digits(yearDigits, 14_712);
        int moreMonths = sign != 0 && years >= 0 && text.take('-') ? text.digits(2, 11) : -1;
        int days = moreMonths >= 0 && text.take('-') ? text.digits(2, 30) : -1;
        if (days < 0) {
            return false;
        }
        months = sign * (years * 12 + moreMonths);
        millis = Moment.DAY_MILLIS * sign * days;
        if (text.peek() == 0) {
            return true;
        }
        boolean separated = Utf8.isSpace(text.peek());
        text.at++;
        return separated && parseClock(text, sign);
    }

    private boolean parseClock(TimeText text, int sign) {
        if (!text.clock()) {
            return false;
        }
        millis += sign * Math.floorMod((long) text.millisOfDay - text.zoneMillis, Moment.DAY_MILLIS);
        return true;
    }

    private static int takeSign(TimeText text) {
        return text.take('-') ? -1 : text.take('+') ? 1 : 0;
    }
}
