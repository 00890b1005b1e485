package dev.gemel.sql.function.text;

import dev.gemel.sql.function.Call;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** The function printf, also called format. A missing argument counts as NULL; an unknown conversion ends the output. */
final class Printf implements Call.Body {
    private final FormatSpec spec = new FormatSpec();
    private final RealFormat reals = new RealFormat();
    private byte[] format = {};
    private int at;
    private int end;
    private int nextArgument;

    @Override
    public void apply(Call call) {
        if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        Value span = call.text(0);
        format = span.array();
        at = span.offset();
        end = Utf8.endAtNul(span);
        nextArgument = 1;
        ByteSink out = call.builder();
        while (at < end) {
            byte c = format[at++];
            if (c != '%' || at == end) {
                out.append(c);
                continue;
            }
            readSpec(call);
            if (!substitute(call, out)) {
                break;
            }
        }
        call.setText(out);
    }

    private int peek() {
        return at < end ? format[at] : 0;
    }

    private boolean take(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private void readSpec(Call call) {
        spec.reset();
        while (spec.setFlag(peek())) {
            at++;
        }
        int width = take('*') ? (int) nextInteger(call) : readNumber();
        spec.leftJustified |= width < 0;
        spec.width = width == Integer.MIN_VALUE ? 0 : Math.abs(width);
        if (take('.')) {
            int precision = take('*') ? (int) nextInteger(call) : readNumber();
            spec.precision =
                    precision == Integer.MIN_VALUE ? -1 : Math.min(Math.abs(precision), Integer.MAX_VALUE - 2000);
        }
        if (take('l')) {
            take('l');
        }
        spec.conversion = peek();
        at++;
    }

    private int readNumber() {
        int number = 0;
        while (Utf8.isDigit(peek())) {
            number = number * 10 + (format[at++] - '0');
        }
        return number & Integer.MAX_VALUE;
    }

    /** The index of the next argument, or -1 if it is NULL or missing. */
    private int next(Call call) {
        int index = nextArgument++;
        return index < call.count() && !call.isNull(index) ? index : -1;
    }

    private long nextInteger(Call call) {
        int index = next(call);
        return index < 0 ? 0 : call.integer(index);
    }

    private boolean substitute(Call call, ByteSink out) {
        int start = out.length();
        switch (spec.conversion) {
            case 'd', 'i', 'u', 'x', 'X', 'o', 'p', 'r' -> integer(nextInteger(call), out);
            case 'f', 'e', 'E', 'g', 'G' -> {
                int index = next(call);
                reals.append(index < 0 ? 0 : call.real(index), spec, out);
            }
            case 's', 'z', 'q', 'Q', 'w', 'j', 'J' -> text(call, out);
            case 'c' -> character(call, out);
            case '%' -> out.append('%');
            case 'n' -> spec.width = 0;
            default -> {
                return false;
            }
        }
        if (spec.width > 0) {
            boolean inCharacters = spec.extended || spec.conversion == 'c';
            int length = inCharacters ? Utf8.count(out.array(), start, out.length()) : out.length() - start;
            out.insert(spec.leftJustified ? out.length() : start, ' ', (long) spec.width - length);
        }
        return true;
    }

    private void integer(long number, ByteSink out) {
        int conversion = spec.conversion;
        boolean signed = conversion == 'd' || conversion == 'i' || conversion == 'r';
        int radix = signed || conversion == 'u' ? 10 : conversion == 'o' ? 8 : 16;
        String sign = !signed ? "" : number < 0 ? "-" : spec.positiveSign;
        long magnitude = signed && number < 0 ? -number : number;
        if (spec.alternate && number != 0 && radix != 10) {
            out.append(radix == 8 ? "0" : conversion == 'X' ? "0X" : "0x");
        }
        int start = out.append(sign).length();
        String digits = conversion == 'x' ? "0123456789abcdef" : "0123456789ABCDEF";
        long rest = magnitude;
        do {
            out.insert(start, digits.charAt((int) Long.remainderUnsigned(rest, radix)), 1);
            rest = Long.divideUnsigned(rest, radix);
        } while (rest != 0);
        if (conversion == 'r') {
            out.append(ordinalSuffix((int) Long.remainderUnsigned(magnitude, 100)));
        }
        int precision = Math.max(spec.precision, spec.zeroPadded ? spec.width - sign.length() : 0);
        out.insert(start, '0', (long) precision - (out.length() - start));
        if (spec.grouped && radix == 10 && conversion != 'r') {
            group(start, out);
        }
    }

    private static String ordinalSuffix(int lastTwo) {
        return switch (lastTwo / 10 == 1 ? 0 : lastTwo % 10) {
            case 1 -> "st";
            case 2 -> "nd";
            case 3 -> "rd";
            default -> "th";
        };
    }

    /** Puts commas between the thousands of the digits from {@code start} on. */
    private static void group(int start, ByteSink out) {
        int from = out.length();
        out.insert(from, ',', (from - start - 1) / 3);
        byte[] bytes = out.array();
        for (int to = out.length(), moved = 1; to > from; moved++) {
            bytes[--to] = bytes[--from];
            if (moved % 3 == 0) {
                bytes[--to] = ',';
            }
        }
    }

    private void character(Call call, ByteSink out) {
        int index = next(call);
        if (index < 0 || call.text(index).length() == 0) {
            out.repeat(0, Math.max(spec.precision, 1));
            return;
        }
        Value text = call.text(index);
        int stop = Utf8.next(text.array(), text.offset(), text.end());
        out.ensure((long) spec.precision * (stop - text.offset()));
        for (int i = Math.max(spec.precision, 1); i > 0; i--) {
            out.appendRange(text.array(), text.offset(), stop);
        }
    }

    private void text(Call call, ByteSink out) {
        int index = next(call);
        if (index < 0) {
            String word = switch (spec.conversion) {
                case 'Q' -> "NULL";
                case 'q', 'w' -> "(NULL)";
                case 'J' -> "null";
                default -> "";
            };
            boolean cut = spec.precision >= 0 && spec.precision < word.length() && spec.conversion != 'J';
            out.append(cut ? word.substring(0, spec.precision) : word);
            return;
        }
        Value text = call.text(index);
        byte[] bytes = text.array();
        int start = text.offset();
        int stop = Utf8.endAtNul(text);
        if (spec.precision >= 0) {
            stop = spec.extended
                    ? Utf8.skip(bytes, start, stop, spec.precision)
                    : start + Math.min(spec.precision, stop - start);
        }
        switch (spec.conversion) {
            case 'q' -> Literals.escape(bytes, start, stop, '\'', spec.alternate, out);
            case 'w' -> Literals.escape(bytes, start, stop, '"', false, out);
            case 'Q' -> Literals.quote(bytes, start, stop, spec.alternate, out);
            case 'j' -> Literals.escapeJson(bytes, start, stop, out);
            case 'J' -> Literals.escapeJson(bytes, start, stop, out.append('"')).append('"');
            default -> out.appendRange(bytes, start, stop);
        }
    }
}
