package dev.gemel.sql.function.text;

import static dev.gemel.sql.function.SqlFunction.scalar;
import static dev.gemel.sql.function.SqlFunction.strict;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The text functions that sqlite-jdbc adds to SQLite's. A NULL count or position is 0. */
final class ExtraTextFunctions {
    private ExtraTextFunctions() {}

    static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "reverse" -> strict(1, 1, ExtraTextFunctions::reverse);
            case "proper" -> strict(1, 1, ExtraTextFunctions::proper);
            case "strfilter" -> strict(2, 2, ExtraTextFunctions::filter);
            case "charindex" -> scalar(2, 3, ExtraTextFunctions::charIndex);
            case "leftstr" -> strict(2, 2, call -> cut(call, true));
            case "rightstr" -> strict(2, 2, call -> cut(call, false));
            case "replicate" -> counted(ExtraTextFunctions::replicate);
            case "padl" -> counted(call -> pad(call, 2));
            case "padc" -> counted(call -> pad(call, 1));
            case "padr" -> counted(call -> pad(call, 0));
            default -> null;
        };
    }

    /** A function of a text and a count that must not be negative. */
    private static SqlFunction counted(Call.Body body) {
        return scalar(2, 2, call -> {
            if (!call.isNull(0)) {
                if (call.integer(1) < 0) {
                    throw SqlException.data("domain error");
                }
                body.apply(call);
            }
        });
    }

    private static void reverse(Call call) {
        Value text = call.text(0);
        ByteSink out = call.builder();
        for (int end = Utf8.endAtNul(text), start; end > text.offset(); end = start) {
            start = Utf8.previous(text.array(), text.offset(), end);
            out.appendRange(text.array(), start, end);
        }
        call.setText(out);
    }

    private static void proper(Call call) {
        Value text = call.text(0);
        ByteSink out = call.builder();
        int before = ' ';
        for (int at = text.offset(), end = Utf8.endAtNul(text); at < end; before = text.array()[at++]) {
            out.append(before == ' ' || before == '\t' ? Utf8.upper(text.array()[at]) : Utf8.lower(text.array()[at]));
        }
        call.setText(out);
    }

    private static void filter(Call call) {
        Value text = call.text(0);
        ByteSink out = call.builder();
        for (int at = text.offset(), end = Utf8.endAtNul(text), next; at < end; at = next) {
            next = Utf8.next(text.array(), at, end);
            if (Utf8.isAmong(text.array(), at, next, call.text(1))) {
                out.appendRange(text.array(), at, next);
            }
        }
        call.setText(out);
    }

    private static void charIndex(Call call) {
        if (call.isNull(0) || call.isNull(1)) {
            return;
        }
        Value text = call.text(1);
        long skipped = call.count() == 3 ? Math.max(1, call.integer(2)) - 1 : 0;
        int from = Utf8.skip(text.array(), text.offset(), text.end(), skipped);
        int found = call.text(0).length() == 0 ? -1 : Utf8.indexOf(text, from, call.text(0));
        call.setInteger(found < 0 ? 0 : 1L + Utf8.count(text.array(), text.offset(), found));
    }

    private static void cut(Call call, boolean left) {
        Value text = call.text(0);
        byte[] bytes = text.array();
        int end = Utf8.endAtNul(text);
        long count = Math.max(0, call.integer(1));
        int middle = Utf8.skip(bytes, text.offset(), end, left ? count : Utf8.count(bytes, text.offset(), end) - count);
        call.out()
                .point(Value.TEXT, bytes, left ? text.offset() : middle, left ? middle - text.offset() : end - middle);
    }

    private static void replicate(Call call) {
        Value text = call.text(0);
        long count = text.length() == 0 ? 0 : Math.min(call.integer(1), Integer.MAX_VALUE);
        byte[] out = call.out().reserve(Value.TEXT, Limits.valueBytes(count * text.length()));
        for (int i = 0; i < count; i++) {
            System.arraycopy(text.array(), text.offset(), out, i * text.length(), text.length());
        }
    }

    /** Puts that many halves of the missing spaces on the left, and the rest on the right. */
    private static void pad(Call call, int halvesLeft) {
        Value text = call.text(0);
        int end = Utf8.endAtNul(text);
        long missing = Limits.valueBytes(Math.max(0, call.integer(1) - Utf8.count(text.array(), text.offset(), end)));
        long left = missing * halvesLeft / 2;
        call.setText(call.builder()
                .repeat(' ', left)
                .appendRange(text.array(), text.offset(), end)
                .repeat(' ', missing - left));
    }
}
