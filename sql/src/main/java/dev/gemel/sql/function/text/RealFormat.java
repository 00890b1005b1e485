package dev.gemel.sql.function.text;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Decimal;

/** The conversions %f, %e and %g of SQLite's printf. */
public final class RealFormat {
    private static final int USUAL_DIGITS = 16;
    private static final int EXTENDED_DIGITS = 20;

    private final Decimal decimal = new Decimal();

    /** As {@code %.Ng}. */
    public void general(double real, int precision, ByteSink out) {
        FormatSpec spec = new FormatSpec();
        spec.conversion = 'g';
        spec.precision = precision;
        append(real, spec, out);
    }

    /** Appends the number, padded with zeros if the specification says so, but not with spaces. */
    void append(double real, FormatSpec spec, ByteSink out) {
        int precision = spec.precision < 0 ? 6 : spec.precision;
        int style = Utf8.lower(spec.conversion);
        int limit = spec.extended ? EXTENDED_DIGITS : USUAL_DIGITS;
        if (Double.isInfinite(real)) {
            if (!spec.zeroPadded) {
                out.append(real < 0 ? "-" : spec.positiveSign).append("Inf");
                return;
            }
            decimal.setInfinite();
        } else if (style == 'f') {
            decimal.setPlaces(real, precision, limit);
        } else {
            decimal.setSignificant(real, style == 'e' ? precision + 1 : Math.max(precision, 1), limit);
        }
        boolean showsAsZero = style == 'f' && decimal.point() <= -precision;
        boolean minus = real < 0 && !(spec.alternate && spec.positiveSign.isEmpty() && showsAsZero);
        int start = out.length();
        out.append(minus ? "-" : real < 0 ? "" : spec.positiveSign);
        int digitsStart = out.length();
        int exponent = decimal.point() - 1;
        boolean scientific = style == 'e';
        if (style == 'g') {
            precision = Math.max(precision - 1, 0);
            scientific = exponent < -4 || exponent > precision;
            precision -= scientific ? 0 : exponent;
        }
        appendDigits(
                scientific ? 1 : decimal.point(), precision, style == 'g' ? !spec.alternate : spec.extended, spec, out);
        if (scientific) {
            out.append(spec.conversion == style ? 'e' : 'E').append(exponent < 0 ? '-' : '+');
            out.appendNumber(Math.abs(exponent), 2);
        }
        if (spec.zeroPadded && !spec.leftJustified) {
            out.insert(digitsStart, '0', (long) spec.width - (out.length() - start));
        }
    }

    private void appendDigits(int point, int places, boolean trimmed, FormatSpec spec, ByteSink out) {
        if (point <= 0) {
            out.append('0');
        }
        for (int i = 0; i < point; i++) {
            out.append(decimal.digit(i));
            if (spec.grouped && i < point - 1 && (point - 1 - i) % 3 == 0) {
                out.append(',');
            }
        }
        int own = Math.max(0, Math.min(places, decimal.count() - point));
        while (trimmed && own > 0 && decimal.digit(point + own - 1) == '0') {
            own--;
        }
        int shown = !trimmed ? places : own == 0 && spec.extended ? 1 : own;
        if (shown > 0 || (spec.alternate && !trimmed)) {
            out.append('.');
        }
        for (int i = 0; i < own; i++) {
            out.append(decimal.digit(point + i));
        }
        out.repeat('0', shown - own);
    }
}
