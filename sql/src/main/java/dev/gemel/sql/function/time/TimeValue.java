package dev.gemel.sql.function.time;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.Value;

/** Reads the arguments of a date function, a time value and its modifiers, into a {@link Moment}. */
final class TimeValue {
    private static final double JULIAN_DAY_LIMIT = 5_373_484.5;
    private static final double EARLIEST_UNIX_SECONDS = -210_866_760_000.0;
    private static final double LATEST_UNIX_SECONDS = 253_402_300_799.0;

    private enum Zone {
        UNKNOWN,
        UTC,
        LOCAL
    }

    final Moment moment = new Moment();

    private final String function;
    private final TimeText text = new TimeText();
    private final TimeShift shift = new TimeShift(moment, text);
    private Zone zone = Zone.UNKNOWN;
    /** The time value if it was a number, until the first modifier; else NaN. */
    private double number;
    /** Whether the moment's calendar fields are as written, such as 31 February, which month arithmetic starts from. */
    private boolean asWritten;

    TimeValue(String function) {
        this.function = function;
    }

    /** Reads arguments {@code from} up to {@code to}; false if they mean no time in the years -4713 to 9999. */
    boolean read(Call call, int from, int to) {
        moment.subseconds = false;
        moment.overflowDays = 0;
        zone = Zone.UNKNOWN;
        number = Double.NaN;
        asWritten = false;
        if (from == to) {
            setNow(call);
        } else if (call.isNull(from) || !readValue(call, from)) {
            return false;
        }
        for (int i = from + 1; i < to; i++) {
            if (call.isNull(i)) {
                return false;
            }
            Value modifier = call.text(i);
            text.reset(modifier.array(), modifier.offset(), modifier.length());
            if (!modify(call, i == from + 1)) {
                return false;
            }
        }
        if (!moment.inRange()) {
            return false;
        }
        moment.split();
        return true;
    }

    private boolean readValue(Call call, int index) {
        Value value = call.argument(index);
        if (value.isNumber()) {
            setNumber(value.asDouble());
            return true;
        }
        Value span = call.text(index);
        text.reset(span.array(), span.offset(), span.length());
        if (readDate()) {
            return true;
        }
        text.rewind();
        if (text.clock()) {
            setFields(2000, 1, 1, true);
            asWritten = text.zoneMillis == 0;
            return true;
        }
        text.rewind();
        moment.subseconds = text.is("subsec") || text.is("subsecond");
        if (moment.subseconds || text.is("now")) {
            setNow(call);
            return true;
        }
        setNumber(text.number(text.end()));
        return !Double.isNaN(number);
    }

    private boolean readDate() {
        boolean negative = text.take('-');
        int year = text.digits(4, 9999);
        int month = year >= 0 && text.take('-') ? text.digits(2, 12) : -1;
        int day = month >= 1 && text.take('-') ? text.digits(2, 31) : -1;
        if (day < 1) {
            return false;
        }
        while (Utf8.isSpace(text.peek()) || text.peek() == 'T') {
            text.at++;
        }
        boolean timed = text.peek() != 0;
        if (timed && !text.clock()) {
            return false;
        }
        setFields(negative ? -year : year, month, day, timed);
        return true;
    }

    private void setFields(int year, int month, int day, boolean timed) {
        moment.year = year;
        moment.month = month;
        moment.day = day;
        moment.millisOfDay = timed ? text.millisOfDay : 0;
        moment.noteOverflow();
        moment.join();
        asWritten = moment.millisOfDay < Moment.DAY_MILLIS;
        if (timed && text.zoned) {
            zone = Zone.UTC;
            moment.millis -= text.zoneMillis;
            asWritten &= text.zoneMillis == 0;
        }
    }

    private void setNumber(double value) {
        number = value;
        moment.millis = value >= 0 && value < JULIAN_DAY_LIMIT ? (long) (value * Moment.DAY_MILLIS + 0.5) : -1;
    }

    private void setNow(Call call) {
        requireUnstored(call);
        moment.millis = call.site().context().nowMillis() + Moment.UNIX_EPOCH;
        zone = Zone.UTC;
    }

    private void requireUnstored(Call call) {
        String place = call.site().storedIn();
        if (place != null) {
            throw SqlException.error("non-deterministic use of " + function + "() in " + place);
        }
    }

    private boolean modify(Call call, boolean first) {
        if (text.is("subsec") || text.is("subsecond")) {
            moment.subseconds = true;
            return true;
        } else if (text.is("auto")) {
            boolean unix = number >= EARLIEST_UNIX_SECONDS && number <= LATEST_UNIX_SECONDS;
            return first && (Double.isNaN(number) || moment.millis >= 0 || (unix && fromUnixSeconds()));
        } else if (text.is("unixepoch")) {
            return first && fromUnixSeconds();
        } else if (text.is("julianday")) {
            return first && !Double.isNaN(number) && moment.millis >= 0;
        } else if (!Double.isNaN(number) && moment.millis < 0) {
            return false;
        }
        number = Double.NaN;
        boolean written = asWritten;
        asWritten = written && (text.is("start of day") || text.is("end of day"));
        if (text.is("localtime") || text.is("utc")) {
            requireUnstored(call);
            changeZone(text.is("utc") ? Zone.UTC : Zone.LOCAL);
            return true;
        }
        return shift.apply(written);
    }

    private boolean fromUnixSeconds() {
        double millis = number * 1000 + Moment.UNIX_EPOCH;
        number = Double.NaN;
        moment.millis = (long) (millis + 0.5);
        return millis >= 0 && millis < Moment.LATEST + 1;
    }

    private void changeZone(Zone target) {
        if (zone == target) {
            return;
        }
        zone = target;
        if (target == Zone.LOCAL) {
            moment.millis += Moment.zoneOffset(moment.millis);
            return;
        }
        // A local time in a daylight-saving gap has no answer, so the search is bounded.
        long local = moment.millis;
        for (int round = 0; round < 3; round++) {
            moment.millis = local - Moment.zoneOffset(moment.millis);
        }
        moment.overflowDays = 0;
        moment.subseconds = false; // as in SQLite, "utc" undoes an earlier "subsec"
    }
}
