package dev.gemel.sql.function.time;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;

/** A cursor over the text of a time value or a modifier. */
final class TimeText {
    private final Value scratch = new Value();
    private byte[] bytes = {};
    private int start;
    private int end;

    int at;
    /** Set by {@link #clock}. */
    int millisOfDay;
    /** Set by {@link #clock}: how far the stated zone is ahead of UTC. */
    int zoneMillis;
    /** Set by {@link #clock}: whether a zone was stated. */
    boolean zoned;

    void reset(byte[] text, int offset, int length) {
        bytes = text;
        start = offset;
        at = offset;
        end = Utf8.endAtNul(text, offset, offset + length);
    }

    void rewind() {
        at = start;
    }

    /** The number that the text up to {@code stop} spells, without taking it; NaN if it is none. */
    double number(int stop) {
        return NumberText.parse(scratch.point(Value.TEXT, bytes, at, stop - at), scratch)
                ? scratch.asDouble()
                : Double.NaN;
    }

    int end() {
        return end;
    }

    /** The next byte; 0 at the end. */
    int peek() {
        return peek(0);
    }

    int peek(int ahead) {
        return at + ahead < end ? bytes[at + ahead] : 0;
    }

    boolean take(char wanted) {
        if (peek() != wanted) {
            return false;
        }
        at++;
        return true;
    }

    /** Takes {@code word}, which is in lower case, in any case. */
    boolean take(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (Utf8.lower(peek(i)) != word.charAt(i)) {
                return false;
            }
        }
        at += word.length();
        return true;
    }

    /** Whether {@code word} is all that is left. */
    boolean is(String word) {
        int from = at;
        boolean same = end - at == word.length() && take(word);
        at = from;
        return same;
    }

    void skipSpaces() {
        while (Utf8.isSpace(peek())) {
            at++;
        }
    }

    /** The two digits that far ahead, which must be before the end, as a number; negative if they are not digits. */
    int pair(int ahead) {
        int tens = bytes[at + ahead] - '0';
        int ones = bytes[at + ahead + 1] - '0';
        return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -1 : tens * 10 + ones;
    }

    /** Takes exactly {@code count} digits; -1 when they are not there, or pass {@code max}. */
    int digits(int count, int max) {
        int number = 0;
        for (int i = 0; i < count; i++) {
            if (!Utf8.isDigit(peek())) {
                return -1;
            }
            number = number * 10 + (bytes[at++] - '0');
        }
        return number <= max ? number : -1;
    }

    /** Reads all that is left as HH:MM[:SS[.SSS]] with an optional zone. */
    boolean clock() {
        int hour = digits(2, 24);
        int minute = hour >= 0 && take(':') ? digits(2, 59) : -1;
        int second = minute >= 0 && take(':') ? digits(2, 59) : 0;
        if (minute < 0 || second < 0) {
            return false;
        }
        double fraction = 0;
        boolean hasSeconds = at - start >= 6 && bytes[at - 6] == ':';
        if (hasSeconds && peek() == '.' && Utf8.isDigit(peek(1))) {
            double scale = 1;
            for (at++; Utf8.isDigit(peek()); at++) {
                if (scale < 1e18) {
                    fraction = fraction * 10 + (peek() - '0');
                    scale *= 10;
                }
            }
            fraction = Math.min(fraction / scale, 0.999);
        }
        millisOfDay = hour * 3_600_000 + minute * 60_000 + (int) ((second + fraction) * 1000 + 0.5);
        return zone();
    }

    private boolean zone() {
        skipSpaces();
        zoneMillis = 0;
        zoned = at < end;
        int sign = take('-') ? -1 : take('+') ? 1 : 0;
        if (sign != 0) {
            int hours = digits(2, 14);
            int minutes = hours >= 0 && take(':') ? digits(2, 59) : -1;
            if (minutes < 0) {
                return false;
            }
            zoneMillis = sign * (hours * 60 + minutes) * 60_000;
        } else {
            take("z");
        }
        skipSpaces();
        return at == end;
    }
}
