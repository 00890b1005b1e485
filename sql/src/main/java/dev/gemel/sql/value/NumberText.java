package dev.gemel.sql.value;

import java.nio.charset.StandardCharsets;

/** Numbers to and from text, by SQLite's rules. */
public final class NumberText {
    private static final int EXACT_DIGITS = 15;
    private static final int MAX_EXACT_POWER = 22;
    private static final double[] POWERS = new double[MAX_EXACT_POWER + 1];

    static {
        POWERS[0] = 1;
        for (int i = 1; i < POWERS.length; i++) {
            POWERS[i] = 10 * POWERS[i - 1];
        }
    }

    private NumberText() {}

    /**
     * Sets {@code into}, which may be {@code text}, to the number that the text starts with, or to 0. It is an integer
     * if it is written as one and fits. Returns whether that number, with spaces around it, is the whole text. A NUL ends the text, and
     * makes the number before it a real.
     */
    public static boolean parse(Value text, Value into) {
        byte[] bytes = text.array();
        int end = text.offset() + text.length();
        int start = skipSpaces(bytes, text.offset(), end);
        int stop = endOfNumber(bytes, start, end);
        int digits = skipSign(bytes, start, end);
        long integer = leadingInteger(bytes, start, stop);
        int rest = skipSpaces(bytes, stop, end);
        boolean cut = rest < end && bytes[rest] == 0;
        if (stop == start || (!cut && skipDigits(bytes, digits, stop) == stop && fits(integer, bytes, digits, stop))) {
            into.setLong(integer);
        } else {
            into.setDouble(real(bytes, start, stop));
        }
        return stop > start && (cut || rest == end);
    }

    private static boolean fits(long saturated, byte[] bytes, int start, int end) {
        if (saturated != Long.MAX_VALUE && saturated != Long.MIN_VALUE) {
            return true;
        }
        int first = start;
        while (bytes[first] == '0') {
            first++;
        }
        return new String(bytes, first, end - first, StandardCharsets.US_ASCII)
                .equals(Long.toUnsignedString(saturated));
    }

    /** The integer that the text starts with, held within the range of a long. */
    static long leadingInteger(byte[] bytes, int from, int end) {
        int start = skipSpaces(bytes, from, end);
        boolean negative = start < end && bytes[start] == '-';
        long value = 0;
        for (int at = skipSign(bytes, start, end); at < end && isDigit(bytes[at]); at++) {
            int digit = bytes[at] - '0';
            if (value > (Long.MAX_VALUE - digit) / 10) {
                return negative ? Long.MIN_VALUE : Long.MAX_VALUE;
            }
            value = 10 * value + digit;
        }
        return negative ? -value : value;
    }

    static double leadingReal(byte[] bytes, int from, int end) {
        int start = skipSpaces(bytes, from, end);
        int stop = endOfNumber(bytes, start, end);
        return stop == start ? 0 : real(bytes, start, stop);
    }

    /** Few digits and no exponent take one exact division. */
    private static double real(byte[] bytes, int start, int end) {
        long digits = 0;
        int point = end - 1;
        int at = skipSign(bytes, start, end);
        for (; at < end && end - start <= EXACT_DIGITS && (bytes[at] | 0x20) != 'e'; at++) {
            if (bytes[at] == '.') {
                point = at;
            } else {
                digits = 10 * digits + bytes[at] - '0';
            }
        }
        if (at < end) {
            return Double.parseDouble(new String(bytes, start, end - start, StandardCharsets.US_ASCII));
        }
        double value = (double) digits / POWERS[end - 1 - point];
        return bytes[start] == '-' ? -value : value;
    }

    /** Returns {@code start} if no number is there. */
    private static int endOfNumber(byte[] bytes, int start, int end) {
        int first = skipSign(bytes, start, end);
        int at = skipDigits(bytes, first, end);
        int digits = at - first;
        if (at < end && bytes[at] == '.') {
            int point = at;
            at = skipDigits(bytes, point + 1, end);
            digits += at - point - 1;
        }
        if (digits == 0) {
            return start;
        }
        if (at < end && (bytes[at] | 0x20) == 'e') {
            int exponent = skipSign(bytes, at + 1, end);
            int stop = skipDigits(bytes, exponent, end);
            return stop > exponent ? stop : at;
        }
        return at;
    }

    private static int skipSign(byte[] bytes, int at, int end) {
        return at < end && (bytes[at] == '-' || bytes[at] == '+') ? at + 1 : at;
    }

    private static int skipDigits(byte[] bytes, int from, int end) {
        int at = from;
        while (at < end && isDigit(bytes[at])) {
            at++;
        }
        return at;
    }

    private static int skipSpaces(byte[] bytes, int from, int end) {
        int at = from;
        while (at < end && (bytes[at] == ' ' || (bytes[at] >= '\t' && bytes[at] <= '\r'))) {
            at++;
        }
        return at;
    }

    private static boolean isDigit(byte c) {
        return c >= '0' && c <= '9';
    }

    /** The real nearest to {@code digits} times ten to the {@code exponent}. */
    static double scale(long digits, int exponent) {
        if (digits >= 1L << 53 || Math.abs(exponent) > MAX_EXACT_POWER) {
            return Double.parseDouble(digits + "e" + exponent);
        }
        return exponent < 0 ? (double) digits / POWERS[-exponent] : (double) digits * POWERS[exponent];
    }

    /** The bytes that an integer takes as text. */
    static int length(long integer) {
        int length = integer < 0 ? 2 : 1;
        for (long rest = integer / 10; rest != 0; rest /= 10) {
            length++;
        }
        return length;
    }

    /** Fills {@code length} bytes with the integer, padded with zeros. */
    static void write(long integer, byte[] into, int at, int length) {
        long rest = integer;
        for (int i = at + length - 1; i >= at; i--, rest /= 10) {
            into[i] = (byte) ('0' + Math.abs(rest % 10));
        }
        if (integer < 0) {
            into[at] = '-';
        }
    }

    /** A real as text that reads back the same. It always has a decimal point. */
    public static String format(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        Decimal decimal = new Decimal();
        decimal.setSignificant(value, Decimal.ROUND_TRIP_DIGITS, Decimal.ROUND_TRIP_DIGITS);
        int exponent = decimal.point() - 1;
        boolean scientific = exponent < -4 || exponent >= Decimal.ROUND_TRIP_DIGITS;
        int point = scientific ? 1 : decimal.point();
        StringBuilder text = new StringBuilder(24).append(value < 0 ? "-" : "");
        for (int i = Math.min(0, point - 1); i < Math.max(decimal.count(), point + 1); i++) {
            text.append(i == point ? "." : "").append((char) decimal.digit(i));
        }
        if (scientific) {
            text.append(exponent < 0 ? "e-" : "e+")
                    .append(Math.abs(exponent) < 10 ? "0" : "")
                    .append(Math.abs(exponent));
        }
        return text.toString();
    }
}
