package dev.gemel.sql.function.time;

import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.value.ByteSink;
import org.jspecify.annotations.Nullable;

/** The date and time functions. Any argument that means no time gives NULL. */
public final class TimeFunctions {
    private interface Result {
        void of(Moment moment, Call call);
    }

    private TimeFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "date" -> withModifiers(name, TimeFunctions::date);
            case "time" -> withModifiers(name, TimeFunctions::time);
            case "datetime" -> withModifiers(name, TimeFunctions::datetime);
            case "julianday" -> withModifiers(name, (moment, call) -> call.setReal(moment.julianDay()));
            case "unixepoch" -> withModifiers(name, TimeFunctions::unixepoch);
            case "strftime" ->
                new SqlFunction.OfScalar(
                        0,
                        SqlFunction.MAX_ARGUMENTS,
                        true,
                        site -> new Call(site, false, reading(name, site, 1, TimeFunctions::strftime)));
            case "current_date" -> current(name, TimeFunctions::date);
            case "current_time" -> current(name, TimeFunctions::time);
            case "current_timestamp" -> current(name, TimeFunctions::datetime);
            case "timediff" -> new SqlFunction.OfScalar(2, 2, true, site -> new Call(site, true, timediff(name)));
            default -> null;
        };
    }

    private static SqlFunction withModifiers(String name, Result result) {
        return new SqlFunction.OfScalar(
                0, SqlFunction.MAX_ARGUMENTS, true, site -> new Call(site, false, reading(name, site, 0, result)));
    }

    private static SqlFunction current(String name, Result result) {
        return new SqlFunction.OfScalar(0, 0, false, site -> new Call(site, false, reading(name, site, 0, result)));
    }

    private static Call.Body reading(String name, CallSite site, int from, Result result) {
        TimeValue value = new TimeValue(name, site.argumentCount());
        return call -> {
            if (call.count() >= from && value.read(call, from, call.count())) {
                result.of(value.moment, call);
            }
        };
    }

    private static void date(Moment moment, Call call) {
        call.setText(TimeFormat.date(moment, call.builder()));
    }

    private static void time(Moment moment, Call call) {
        ByteSink out = call.builder();
        TimeFormat.time(moment, moment.subseconds, out);
        call.setText(out);
    }

    private static void datetime(Moment moment, Call call) {
        ByteSink out = TimeFormat.date(moment, call.builder()).append(' ');
        TimeFormat.time(moment, moment.subseconds, out);
        call.setText(out);
    }

    private static void unixepoch(Moment moment, Call call) {
        long millis = moment.millis - Moment.UNIX_EPOCH;
        if (moment.subseconds) {
            call.setReal(millis / 1000.0);
        } else {
            call.setInteger(Math.floorDiv(millis, 1000));
        }
    }

    private static void strftime(Moment moment, Call call) {
        ByteSink out = call.builder();
        if (!call.isNull(0) && TimeFormat.strftime(call.text(0), moment, out)) {
            call.setText(out);
        }
    }

    private static Call.Body timediff(String name) {
        TimeValue target = new TimeValue(name, 0);
        TimeValue origin = new TimeValue(name, 0);
        return call -> {
            if (target.read(call, 0, 1) && origin.read(call, 1, 2)) {
                call.setText(difference(target.moment, origin.moment, call.builder()));
            }
        };
    }

    /** Writes the modifier that takes {@code origin} to {@code target}: as many whole months as fit, then the rest. */
    private static ByteSink difference(Moment target, Moment origin, ByteSink out) {
        int sign = target.millis >= origin.millis ? 1 : -1;
        int months = sign * ((target.year - origin.year) * 12 + target.month - origin.month);
        origin.addMonths(sign * months);
        for (origin.join(); sign * (target.millis - origin.millis) < 0; origin.join()) {
            origin.addMonths(-sign);
            months--;
        }
        long rest = sign * (target.millis - origin.millis);
        out.append(sign > 0 ? '+' : '-').appendNumber(months / 12, 4);
        TimeFormat.monthAndDay(months % 12, (int) (rest / Moment.DAY_MILLIS), out)
                .append(' ');
        origin.millisOfDay = (int) (rest % Moment.DAY_MILLIS);
        TimeFormat.time(origin, true, out);
        return out;
    }
}
