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

/** The functions between text and code points, hexadecimal digits and literals. */
final class EncodingFunctions {
    private EncodingFunctions() {}

    static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "char" -> scalar(0, MAX_ARGUMENTS, EncodingFunctions::characters);
            case "unicode" -> strict(1, 1, EncodingFunctions::unicode);
            case "hex" ->
                scalar(
                        1,
                        1,
                        call -> call.setText(
                                call.isNull(0) ? call.builder() : Literals.hex(call.text(0), call.builder())));
            case "unhex" -> strict(1, 2, EncodingFunctions::unhex);
            case "quote" -> scalar(1, 1, call -> call.setText(Literals.of(call.argument(0), false, call.builder())));
            case "unistr_quote" ->
                scalar(1, 1, call -> call.setText(Literals.of(call.argument(0), true, call.builder())));
            case "unistr" -> strict(1, 1, EncodingFunctions::unistr);
            default -> ExtraTextFunctions.find(name);
        };
    }

    private static void characters(Call call) {
        ByteSink out = call.builder();
        for (int i = 0; i < call.count(); i++) {
            long code = call.integer(i);
            Utf8.append(code < 0 || code > Character.MAX_CODE_POINT ? 0xFFFD : (int) code, out);
        }
        call.setText(out);
    }

    private static void unicode(Call call) {
        Value text = call.text(0);
        if (text.length() > 0 && text.array()[text.offset()] != 0) {
            call.setInteger(Utf8.codePoint(text.array(), text.offset(), text.end()));
        }
    }

    private static void unhex(Call call) {
        Value text = call.text(0);
        byte[] bytes = text.array();
        ByteSink out = call.builder();
        for (int at = text.offset(), end = Utf8.endAtNul(text); at < end; ) {
            long pair = Utf8.hex(bytes, at, end, 2);
            int next = pair >= 0 ? at + 2 : Utf8.next(bytes, at, end);
            if (pair >= 0) {
                out.append((int) pair);
            } else if (call.count() == 1
                    || Utf8.hex(bytes, at, end, 1) >= 0
                    || !Utf8.isAmong(bytes, at, next, call.text(1))) {
                return;
            }
            at = next;
        }
        call.out().point(Value.BLOB, out.array(), 0, out.length());
    }

    private static void unistr(Call call) {
        Value text = call.text(0);
        byte[] bytes = text.array();
        ByteSink out = call.builder();
        for (int at = text.offset(), end = text.end(); at < end; ) {
            byte c = bytes[at++];
            int marker = at < end ? bytes[at] : 0;
            if (c != '\\' || marker == '\\') {
                out.append(c);
                at += c == '\\' ? 1 : 0;
                continue;
            }
            int digits = marker == '+' ? 6 : marker == 'U' ? 8 : 4;
            at += digits > 4 || marker == 'u' ? 1 : 0;
            long code = Utf8.hex(bytes, at, end, digits);
            if (code < 0) {
                throw SqlException.data("invalid Unicode escape");
            }
            Utf8.append((int) code & 0x1FFFFF, out);
            at += digits;
        }
        call.setText(out);
    }
}
