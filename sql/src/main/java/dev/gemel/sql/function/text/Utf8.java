package dev.gemel.sql.function.text;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** Steps through UTF-8 as leniently as SQLite does: any bytes are accepted, and nothing past the end has any effect. */
public final class Utf8 {
    private static final int REPLACEMENT = 0xFFFD;

    private Utf8() {}

    /** The position after the character at {@code at}. */
    public static int next(byte[] bytes, int at, int end) {
        if ((bytes[at++] & 0xFF) >= 0xC0) {
            while (at < end && (bytes[at] & 0xC0) == 0x80) {
                at++;
            }
        }
        return at;
    }

    /** The position {@code characters} further on, or {@code end}. A negative count does not move. */
    public static int skip(byte[] bytes, int at, int end, long characters) {
        int plain = plainEnd(bytes, at, at + (int) Math.max(0, Math.min(characters, end - at)));
        characters -= plain - at;
        for (at = plain; characters > 0 && at < end; characters--) {
            at = next(bytes, at, end);
        }
        return at;
    }

    public static int count(byte[] bytes, int at, int end) {
        int plain = plainEnd(bytes, at, end);
        int characters = plain - at;
        for (at = plain; at < end; characters++) {
            at = next(bytes, at, end);
        }
        return characters;
    }

    /** The first byte that is NUL or not ASCII, or {@code end}. Up to there, each byte is a character. */
    static int plainEnd(byte[] bytes, int at, int end) {
        for (; at < end && Words.fits(bytes, at); at += Long.BYTES) {
            long word = Words.get(bytes, at);
            long found = Words.zeroBytes(word) | (word & Words.HIGH_BITS);
            if (found != 0) {
                return Math.min(end, at + Words.firstByte(found));
            }
        }
        while (at < end && bytes[at] > 0) {
            at++;
        }
        return Math.min(at, end);
    }

    public static int codePoint(byte[] bytes, int at, int end) {
        int first = bytes[at++] & 0xFF;
        if (first < 0xC0) {
            return first;
        }
        int code = first & (0xFF >> Integer.numberOfLeadingZeros(~(first << 24)));
        while (at < end && (bytes[at] & 0xC0) == 0x80) {
            code = (code << 6) | (bytes[at++] & 0x3F);
        }
        boolean invalid = code < 0x80 || (code & ~0x7FF) == 0xD800 || (code & ~1) == 0xFFFE;
        return invalid ? REPLACEMENT : code;
    }

    /** The first NUL, where many of SQLite's functions take text to end, or {@code end}. */
    public static int endAtNul(byte[] bytes, int at, int end) {
        return find(bytes, at, end, (byte) 0);
    }

    /** Where a byte first occurs, or {@code end}. */
    private static int find(byte[] bytes, int at, int end, byte wanted) {
        long repeated = Words.repeat(wanted);
        for (; at < end && Words.fits(bytes, at); at += Long.BYTES) {
            long found = Words.zeroBytes(Words.get(bytes, at) ^ repeated);
            if (found != 0) {
                return Math.min(end, at + Words.firstByte(found));
            }
        }
        while (at < end && bytes[at] != wanted) {
            at++;
        }
        return Math.min(at, end);
    }

    public static int endAtNul(Value text) {
        return endAtNul(text.array(), text.offset(), text.end());
    }

    public static ByteSink append(int code, ByteSink out) {
        if (code < 0x80) {
            return out.append(code);
        }
        int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
        out.append((0xFF80 >> following) | (code >> (6 * following)));
        while (following-- > 0) {
            out.append(0x80 | ((code >> (6 * following)) & 0x3F));
        }
        return out;
    }

    /** Where the bytes of {@code wanted} first occur from {@code at} on, or -1. */
    static int indexOf(Value text, int at, Value wanted) {
        if (wanted.length() == 0) {
            return at;
        }
        byte[] bytes = text.array();
        byte first = wanted.array()[wanted.offset()];
        int last = wanted.length() - 1;
        int stop = text.end() - last;
        long head = Words.repeat(first);
        long tail = Words.repeat(wanted.array()[wanted.end() - 1]);
        while (at < stop) {
            // Eight places at a time, by their first and last bytes together.
            if (Words.fits(bytes, at + last)) {
                long found = Words.zeroBytes((Words.get(bytes, at) ^ head) | (Words.get(bytes, at + last) ^ tail));
                at += Words.firstByte(found);
                if (found == 0 || at >= stop) {
                    continue;
                }
            }
            int same = 0;
            while (same <= last && bytes[at + same] == wanted.array()[wanted.offset() + same]) {
                same++;
            }
            if (same > last) {
                return at;
            }
            at++;
        }
        return -1;
    }

    /** Whether the character from {@code at} up to {@code end} is one of those in {@code set}. */
    static boolean isAmong(byte[] bytes, int at, int end, Value set) {
        for (int from = set.offset(), stop = endAtNul(set); from < stop; ) {
            int to = next(set.array(), from, stop);
            if (Arrays.equals(bytes, at, end, set.array(), from, to)) {
                return true;
            }
            from = to;
        }
        return false;
    }

    /** The start of the character that ends at {@code end}. */
    static int previous(byte[] bytes, int start, int end) {
        int at = end - 1;
        while (at > start && (bytes[at] & 0xC0) == 0x80) {
            at--;
        }
        return at;
    }

    /** The value of {@code count} hexadecimal digits, or -1 if they are not all there. */
    public static long hex(byte[] bytes, int at, int end, int count) {
        if (end - at < count) {
            return -1;
        }
        long number = 0;
        for (int i = at; i < at + count; i++) {
            int digit = bytes[i] < 0 ? -1 : Character.digit(bytes[i], 16);
            if (digit < 0) {
                return -1;
            }
            number = number << 4 | digit;
        }
        return number;
    }

    /** Folds ASCII letters only. */
    public static int lower(int c) {
        return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
    }

    public static int upper(int c) {
        return c >= 'a' && c <= 'z' ? c - ('a' - 'A') : c;
    }

    public static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    /** Whether {@code c} is an ASCII letter. */
    public static boolean isLetter(int c) {
        return lower(c) >= 'a' && lower(c) <= 'z';
    }

    public static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }
}
