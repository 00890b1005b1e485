package dev.gemel.sql.function.text;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;
import static dev.gemel.sql.function.SqlFunction.scalar;
import static dev.gemel.sql.function.SqlFunction.strict;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The functions that measure, cut, search and join text. */
public final class TextFunctions {

    private TextFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "length" -> strict(1, 1, TextFunctions::length);
            case "octet_length" ->
                strict(1, 1, call -> call.setInteger(call.text(0).length()));
            case "substr", "substring" -> strict(2, 3, TextFunctions::substring);
            case "instr" -> strict(2, 2, TextFunctions::instr);
            case "lower" -> strict(1, 1, call -> changeCase(call, false));
            case "upper" -> strict(1, 1, call -> changeCase(call, true));
            case "trim" -> strict(1, 2, call -> trim(call, true, true));
            case "ltrim" -> strict(1, 2, call -> trim(call, true, false));
            case "rtrim" -> strict(1, 2, call -> trim(call, false, true));
            case "replace" -> scalar(3, 3, TextFunctions::replace);
            case "concat" -> scalar(1, MAX_ARGUMENTS, call -> concat(call, false));
            case "concat_ws" -> scalar(2, MAX_ARGUMENTS, call -> concat(call, true));
            case "like" -> new SqlFunction.OfScalar(2, 3, true, site -> new Call(site, false, new PatternMatch(false)));
            case "glob" -> new SqlFunction.OfScalar(2, 2, true, site -> new Call(site, false, new PatternMatch(true)));
            case "match" ->
                scalar(2, 2, call -> {
                    throw SqlException.error("unable to use function MATCH in the requested context");
                });
            case "printf", "format" ->
                new SqlFunction.OfScalar(0, MAX_ARGUMENTS, true, site -> new Call(site, false, new Printf()));
            default -> EncodingFunctions.find(name);
        };
    }

    private static void length(Call call) {
        Value text = call.text(0);
        call.setInteger(call.isBlob(0) ? text.length() : characters(text));
    }

    /** Counts up to the first NUL. */
    private static int characters(Value text) {
        byte[] bytes = text.array();
        int end = text.end();
        int plain = Utf8.plainEnd(bytes, text.offset(), end);
        return plain == end
                ? text.length()
                : plain - text.offset() + Utf8.count(bytes, plain, Utf8.endAtNul(bytes, plain, end));
    }

    private static void substring(Call call) {
        Value text = call.text(0);
        boolean blob = call.isBlob(0);
        if (blob && text.length() == 0) {
            return;
        }
        byte[] bytes = text.array();

        // Narrowing the range keeps the sums below from overflowing, and is still beyond any value's length.
        long position = Math.max(Long.MIN_VALUE / 4, Math.min(Long.MAX_VALUE / 4, call.integer(1)));
        long count = call.count() == 2
                ? Long.MAX_VALUE / 2
                : Math.max(Long.MIN_VALUE / 4, Math.min(Long.MAX_VALUE / 4, call.integer(2)));
        long anchor = position >= 0 ? position - 1 : position + (blob ? text.length() : characters(text));
        long first = Math.max(0, Math.min(anchor, anchor + count));
        long last = Math.max(0, Math.max(anchor, anchor + count));
        int from = text.offset() + (int) Math.min(text.length(), first);
        int to = text.offset() + (int) Math.min(text.length(), last);
        if (!blob && Utf8.plainEnd(bytes, text.offset(), to) < to) {
            int end = Utf8.endAtNul(text);
            from = Utf8.skip(bytes, text.offset(), end, first);
            to = Utf8.skip(bytes, from, end, last - first);
        }
        call.out().point(blob ? Value.BLOB : Value.TEXT, bytes, from, to - from);
    }

    private static void instr(Call call) {
        Value text = call.text(0);
        int found = Utf8.indexOf(text, text.offset(), call.text(1));
        if (found < 0) {
            call.setInteger(0);
        } else {
            boolean blobs = call.isBlob(0) && call.isBlob(1);
            call.setInteger(1L + (blobs ? found - text.offset() : Utf8.count(text.array(), text.offset(), found)));
        }
    }

    private static void changeCase(Call call, boolean upper) {
        Value text = call.text(0);
        byte[] from = text.array();
        byte[] to = call.out().reserve(Value.TEXT, text.length());
        int i = 0;
        for (; i < text.length() && Words.fits(from, text.offset() + i) && Words.fits(to, i); i += Long.BYTES) {
            Words.set(to, i, Words.swapCase(Words.get(from, text.offset() + i), upper ? 'a' : 'A'));
        }
        for (; i < text.length(); i++) {
            byte c = from[text.offset() + i];
            to[i] = (byte) (upper ? Utf8.upper(c) : Utf8.lower(c));
        }
    }

    private static void trim(Call call, boolean left, boolean right) {
        Value text = call.text(0);
        byte[] bytes = text.array();
        int start = text.offset();
        int end = text.end();
        if (call.count() == 1) {
            while (left && start < end && bytes[start] == ' ') {
                start++;
            }
            while (right && start < end && bytes[end - 1] == ' ') {
                end--;
            }
        } else {
            Value set = call.text(1);
            while (left && start < end && Utf8.isAmong(bytes, start, Utf8.next(bytes, start, end), set)) {
                start = Utf8.next(bytes, start, end);
            }
            while (right && start < end && Utf8.isAmong(bytes, Utf8.previous(bytes, start, end), end, set)) {
                end = Utf8.previous(bytes, start, end);
            }
        }
        call.out().point(Value.TEXT, bytes, start, end - start);
    }

    private static void replace(Call call) {
        if (call.isNull(0) || call.isNull(1)) {
            return;
        }
        Value text = call.text(0);
        Value pattern = call.text(1);
        if (pattern.length() == 0 || pattern.array()[pattern.offset()] == 0) {
            call.out().point(Value.TEXT, text.array(), text.offset(), text.length());
        } else if (!call.isNull(2)) {
            Value replacement = call.text(2);
            ByteSink out = call.builder();
            int at = text.offset();
            for (int found = Utf8.indexOf(text, at, pattern); found >= 0; found = Utf8.indexOf(text, at, pattern)) {
                out.appendRange(text.array(), at, found).append(replacement);
                at = found + pattern.length();
            }
            call.setText(out.appendRange(text.array(), at, text.end()));
        }
    }

    private static void concat(Call call, boolean separated) {
        if (separated && call.isNull(0)) {
            return;
        }
        ByteSink out = call.builder();
        boolean any = false;
        for (int i = separated ? 1 : 0; i < call.count(); i++) {
            if (!call.isNull(i)) {
                if (any && separated) {
                    out.append(call.argument(0));
                }
                out.append(call.argument(i));
                any = true;
            }
        }
        call.setText(out);
    }
}
