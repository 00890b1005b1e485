package dev.gemel.sql.function.time;

import dev.gemel.sql.function.text.Utf8;

/** The modifiers that move a moment: "+3 days", "-01:30", "+0001-02-03", "start of month", "weekday 1", "floor". */
final class TimeShift {
    private static final String[] UNITS = {"second", "minute", "hour", "day", "month", "year"};
    /** Fractions of a month or a year count 30 and 365 days. */
    private static final double[] UNIT_SECONDS = {1, 60, 3600, 86_400, 2_592_000, 31_536_000};
    /** Amounts that would cross the whole range of dates. */
    private static final double[] UNIT_LIMITS = {4.6427e14, 7.7379e12, 1.2897e11, 5_373_485, 176_546, 14_713};

    private static final int MONTH = 4;
    private static final int YEAR = 5;

    private final Moment moment;
    private final TimeText text;
    private boolean fieldsValid;

    TimeShift(Moment moment, TimeText text) {
        this.moment = moment;
        this.text = text;
    }

    /** Applies the modifier in the text; false if it is none. {@code asWritten} keeps the moment's calendar fields. */
    boolean apply(boolean asWritten) {
        fieldsValid = asWritten;
        if (text.is("ceiling")) {
            moment.overflowDays = 0;
            return true;
        } else if (text.is("floor")) {
            moment.millis -= moment.overflowDays * Moment.DAY_MILLIS;
            return true;
        } else if (text.take("start of ")) {
            return toEdge(false);
        } else if (text.take("end of ")) {
            return toEdge(true);
        } else if (text.take("weekday ")) {
            return toWeekday();
        }
        return (text.peek() == '+' || text.peek() == '-' || Utf8.isDigit(text.peek())) && add();
    }

    private boolean split() {
        if (!fieldsValid) {
            moment.split();
        }
        return fieldsValid || moment.inRange();
    }

    private boolean toEdge(boolean end) {
        boolean year = text.is("year");
        if (!split() || !(year || text.is("month") || text.is("day"))) {
            return false;
        }
        if (year) {
            moment.month = end ? 12 : 1;
        }
        if (!text.is("day")) {
            moment.day = end ? moment.daysInMonth() : 1;
        }
        moment.millisOfDay = end ? (int) Moment.DAY_MILLIS - 1 : 0;
        moment.overflowDays = end ? 0 : moment.overflowDays;
        moment.join();
        return true;
    }

    /** Goes forward to the weekday, or back when its number has a minus sign. */
    private boolean toWeekday() {
        double number = text.number(text.end());
        int weekday = (int) Math.abs(number);
        if (weekday != Math.abs(number) || weekday > 6 || !moment.inRange()) {
            return false;
        }
        int direction = text.peek() == '-' ? -1 : 1;
        int days = Math.floorMod(direction * (weekday - moment.daysAfterSunday()), 7);
        moment.millis += Moment.DAY_MILLIS * direction * days;
        moment.overflowDays = 0;
        return true;
    }

    private boolean add() {
        int length = 1;
        for (int c = text.peek(1); c != 0 && c != ':' && !Utf8.isSpace(c); c = text.peek(++length)) {
            if (c == '-' && (length == 5 || length == 6) && Utf8.isDigit(text.peek(length - 1))) {
                return addDate(length - 1);
            }
        }
        double amount = text.number(text.at + length);
        if (Double.isNaN(amount)) {
            return false;
        } else if (text.peek(length) == ':') {
            return addClock(takeSign() < 0 ? -1 : 1);
        }
        text.at += length;
        text.skipSpaces();
        for (int unit = 0; unit < UNITS.length; unit++) {
            if (text.take(UNITS[unit])) {
                return (text.is("") || text.is("s")) && addUnits(amount, unit);
            }
        }
        return false;
    }

    private int takeSign() {
        return text.take('-') ? -1 : text.take('+') ? 1 : 0;
    }

    private boolean addUnits(double amount, int unit) {
        if (Math.abs(amount) >= UNIT_LIMITS[unit]) {
            return false;
        }
        moment.overflowDays = 0;
        double rest = amount;
        if (unit >= MONTH) {
            if (!addMonths(((int) amount) * (unit == YEAR ? 12 : 1))) {
                return false;
            }
            rest -= (int) amount;
        }
        moment.millis += (long) (rest * 1000 * UNIT_SECONDS[unit] + (amount < 0 ? -0.5 : 0.5));
        return true;
    }

    private boolean addMonths(int months) {
        if (!split()) {
            return false;
        }
        moment.addMonths(months);
        moment.noteOverflow();
        moment.join();
        return moment.year >= -4713 && moment.year <= 9999;
    }

    private boolean addDate(int yearDigits) {
        int sign = takeSign();
        int years = text.digits(yearDigits, 14_712);
        int months = sign != 0 && years >= 0 && text.take('-') ? text.digits(2, 11) : -1;
        int days = months >= 0 && text.take('-') ? text.digits(2, 30) : -1;
        if (days < 0 || !addMonths(sign * (years * 12 + months))) {
            return false;
        }
        moment.millis += Moment.DAY_MILLIS * sign * days;
        if (text.peek() == 0) {
            return true;
        }
        boolean separated = Utf8.isSpace(text.peek());
        text.at++;
        return separated && addClock(sign);
    }

    private boolean addClock(int sign) {
        if (!text.clock()) {
            return false;
        }
        moment.millis += sign * Math.floorMod((long) text.millisOfDay - text.zoneMillis, Moment.DAY_MILLIS);
        return true;
    }
}
