package dev.gemel.sql.function.time;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.function.time.Modifier.Kind;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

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
    /** By argument. */
    private final Modifier[] modifiers;

    private Zone zone = Zone.UNKNOWN;
    /** The time value if it was a number, until the first modifier; else NaN. */
    private double number;
    /** Whether the moment's calendar fields are as written, such as 31 February, which month arithmetic starts from. */
    private boolean asWritten;

    TimeValue(String function, int argumentCount) {
        this.function = function;
        modifiers = new Modifier[argumentCount];
        Arrays.setAll(modifiers, i -> new Modifier());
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
            modifiers[i].read(call.text(i), text);
            if (!modify(modifiers[i], call, i == from + 1)) {
                return false;
            }
        }
        if (!moment.inRange()) {
            return false;
        }
        if (!asWritten || to > from + 1 || moment.overflowDays > 0 || moment.millisOfDay >= Moment.DAY_MILLIS) {
            moment.split();
        }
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
        if (readPlainDate() || readDate()) {
            return true;
        }
        text.rewind();
        if (text.clock()) {
            setFieldsWithClock(2000, 1, 1);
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

    /** A short cut for YYYY-MM-DD and YYYY-MM-DD HH:MM:SS, which is what tables hold. It takes no text. */
    private boolean readPlainDate() {
        int length = text.end() - text.at;
        boolean timed = length == 19
                && (text.peek(10) == ' ' || text.peek(10) == 'T')
                && text.peek(13) == ':'
                && text.peek(16) == ':';
        if (!(timed || length == 10) || text.peek(4) != '-' || text.peek(7) != '-') {
            return false;
        }
        int century = text.pair(0);
        int year = text.pair(2);
        int month = text.pair(5);
        int day = text.pair(8);
        int hour = timed ? text.pair(11) : 0;
        int minute = timed ? text.pair(14) : 0;
        int second = timed ? text.pair(17) : 0;
        if ((century | year | (month - 1) | (day - 1) | hour | minute | second) < 0
                || month > 12
                || day > 31
                || hour > 23
                || minute > 59
                || second > 59) {
            return false;
        }
        setFields(century * 100 + year, month, day, ((hour * 60 + minute) * 60 + second) * 1000);
        return true;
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
        if (text.peek() == 0) {
            setFields(negative ? -year : year, month, day, 0);
        } else if (text.clock()) {
            setFieldsWithClock(negative ? -year : year, month, day);
        } else {
            return false;
        }
        return true;
    }

    private void setFields(int year, int month, int day, int millisOfDay) {
        moment.year = year;
        moment.month = month;
        moment.day = day;
        moment.millisOfDay = millisOfDay;
        moment.noteOverflow();
        moment.join();
        asWritten = moment.millisOfDay < Moment.DAY_MILLIS;
    }

    private void setFieldsWithClock(int year, int month, int day) {
        setFields(year, month, day, text.millisOfDay);
        if (text.zoned) {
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

    private boolean modify(Modifier modifier, Call call, boolean first) {
        Kind kind = modifier.kind();
        if (kind == Kind.SUBSECONDS) {
            moment.subseconds = true;
            return true;
        } else if (kind == Kind.AUTO) {
            boolean unix = number >= EARLIEST_UNIX_SECONDS && number <= LATEST_UNIX_SECONDS;
            return first && (Double.isNaN(number) || moment.millis >= 0 || (unix && fromUnixSeconds()));
        } else if (kind == Kind.UNIX_EPOCH) {
            return first && fromUnixSeconds();
        } else if (kind == Kind.JULIAN_DAY) {
            return first && !Double.isNaN(number) && moment.millis >= 0;
        } else if (!Double.isNaN(number) && moment.millis < 0) {
            return false;
        }
        number = Double.NaN;
        boolean written = asWritten;
        asWritten = written && kind == Kind.EDGE_OF_DAY;
        if (kind == Kind.LOCAL_TIME || kind == Kind.UTC) {
            requireUnstored(call);
            changeZone(kind == Kind.UTC ? Zone.UTC : Zone.LOCAL);
            return true;
        }
        return modifier.move(moment, written);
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
