package dev.gemel.sql.function;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;
import static dev.gemel.sql.function.SqlFunction.scalar;
import static dev.gemel.sql.function.SqlFunction.strict;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The functions on values of any type, and on the connection. */
public final class CoreFunctions {
    /** SQLite's subtype for JSON. */
    private static final int JSON_SUBTYPE = 'J';

    /** The version of SQLite whose dialect this is. */
    private static final String DIALECT_VERSION = "3.54.1";

    private CoreFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "coalesce" -> scalar(2, MAX_ARGUMENTS, CoreFunctions::coalesce);
            case "ifnull" -> scalar(2, 2, CoreFunctions::coalesce);
            case "iif", "if" -> scalar(2, MAX_ARGUMENTS, CoreFunctions::choose);
            case "nullif" -> scalar(2, 2, CoreFunctions::nullIf);
            case "min" -> strict(2, MAX_ARGUMENTS, call -> extreme(call, false));
            case "max" -> strict(2, MAX_ARGUMENTS, call -> extreme(call, true));
            case "likely", "unlikely" -> scalar(1, 1, call -> call.out().set(call.argument(0)));
            case "likelihood" -> scalar(2, 2, CoreFunctions::likelihood);
            case "typeof" ->
                scalar(
                        1,
                        1,
                        call -> call.setText(
                                call.builder().append(call.argument(0).typeName())));
            case "subtype" ->
                scalar(1, 1, call -> call.setInteger(call.argument(0).isJson() ? JSON_SUBTYPE : 0));
            case "zeroblob" -> scalar(1, 1, CoreFunctions::zeroBlob);
            case "randomblob" -> changing(1, CoreFunctions::randomBlob);
            case "random" ->
                changing(
                        0,
                        call -> call.setInteger(
                                Math.max(ThreadLocalRandom.current().nextLong(), -Long.MAX_VALUE)));
            case "changes" ->
                changing(0, call -> call.setInteger(call.site().context().changes()));
            case "total_changes" ->
                changing(0, call -> call.setInteger(call.site().context().totalChanges()));
            case "last_insert_rowid" ->
                changing(0, call -> call.setInteger(call.site().context().lastInsertRowid()));
            case "sqlite_version" -> changing(0, call -> call.out().setText(DIALECT_VERSION));
            case "sqlite_source_id" -> changing(0, call -> call.out().setText("Gemel"));
            case "sqlite_compileoption_used" ->
                changing(1, call -> call.out().setObject(call.isNull(0) ? null : Long.valueOf(0)));
            case "sqlite_compileoption_get" -> changing(1, call -> call.out().setNull());
            default -> null;
        };
    }

    private static SqlFunction changing(int arguments, Call.Body body) {
        return new SqlFunction.OfScalar(arguments, arguments, false, site -> new Call(site, false, body));
    }

    private static void coalesce(Call call) {
        for (int i = 0; i < call.count() && call.out().isNull(); i++) {
            call.out().set(call.argument(i));
        }
    }

    private static void choose(Call call) {
        int at = 0;
        while (at + 1 < call.count() && !call.argument(at).isTrue()) {
            at += 2;
        }
        if (at < call.count()) {
            call.out().set(call.argument(Math.min(at + 1, call.count() - 1)));
        }
    }

    private static void nullIf(Call call) {
        if (call.argument(0).compare(call.argument(1), call.site().collation()) != 0) {
            call.out().set(call.argument(0));
        }
    }

    /** Among equal values, such as 1 and 1.0, max keeps the first and min the last. */
    private static void extreme(Call call, boolean max) {
        Value best = call.argument(0);
        for (int i = 1; i < call.count(); i++) {
            if ((best.compare(call.argument(i), call.site().collation()) < 0) == max) {
                best = call.argument(i);
            }
        }
        call.out().set(best);
    }

    private static void likelihood(Call call) {
        if (call.argument(1).type() != Value.REAL || call.real(1) < 0 || call.real(1) > 1) {
            throw SqlException.error("second argument to likelihood() must be a constant between 0.0 and 1.0");
        }
        call.out().set(call.argument(0));
    }

    private static void zeroBlob(Call call) {
        int length = Limits.valueBytes(Math.max(0, call.integer(0)));
        Arrays.fill(call.out().reserve(Value.BLOB, length), 0, length, (byte) 0);
    }

    private static void randomBlob(Call call) {
        int length = Limits.valueBytes(Math.max(1, call.integer(0)));
        ThreadLocalRandom.current().nextBytes(call.out().reserve(Value.BLOB, length));
    }
}
