package dev.gemel.sql.function.text;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A compiled LIKE or GLOB pattern, matched against UTF-8 in place. Only the latest "any text" wildcard is ever backed
 * up to, so a match costs at most the pattern's length times the text's. Compiling again reuses the memory.
 */
final class Wildcards {
    static final int NO_ESCAPE = -1;

    // A step that is not negative is a code point to match.
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;
    private static final int NOTHING = -3;
    /** Followed by the number of ranges, and each one's low and high code point. */
    private static final int IN_SET = -4;

    private static final int NOT_IN_SET = -5;

    private int[] steps = new int[16];
    private int size;
    private boolean foldCase;
    /** By step, the ASCII characters that start there after an "any text", once they have been looked for. */
    private @Nullable Substring[] runs = {};

    void compileLike(byte[] pattern, int at, int end, int escape, boolean caseSensitive) {
        start(!caseSensitive);
        while (at < end) {
            int c = Utf8.codePoint(pattern, at, end);
            at = Utf8.next(pattern, at, end);
            if (c == escape) {
                if (at == end) {
                    add(NOTHING);
                    return;
                }
                c = Utf8.codePoint(pattern, at, end);
                at = Utf8.next(pattern, at, end);
            } else if (c == '%' || c == '_') {
                c = c == '%' ? ANY_TEXT : ANY_CHARACTER;
            }
            add(foldCase ? Utf8.lower(c) : c);
        }
    }

    void compileGlob(byte[] pattern, int at, int end) {
        start(false);
        while (at < end) {
            int c = Utf8.codePoint(pattern, at, end);
            at = Utf8.next(pattern, at, end);
            switch (c) {
                case '*' -> add(ANY_TEXT);
                case '?' -> add(ANY_CHARACTER);
                case '[' -> at = compileSet(pattern, at, end);
                default -> add(c);
            }
        }
    }

    private int compileSet(byte[] pattern, int at, int end) {
        int head = size;
        boolean inverted = at < end && pattern[at] == '^';
        at += inverted ? 1 : 0;
        add(inverted ? NOT_IN_SET : IN_SET);
        add(0);
        if (at < end && pattern[at] == ']') {
            add(']');
            add(']');
            at++;
        }
        int low = -1;
        while (at < end && pattern[at] != ']') {
            boolean range = pattern[at] == '-' && low >= 0 && at + 1 < end && pattern[at + 1] != ']';
            at += range ? 1 : 0;
            int c = Utf8.codePoint(pattern, at, end);
            at = Utf8.next(pattern, at, end);
            add(range ? low : c);
            add(c);
            low = range ? -1 : c;
        }
        if (at == end) {
            size = head;
            add(NOTHING);
            return end;
        }
        steps[head + 1] = (size - head - 2) / 2;
        return at + 1;
    }

    private void start(boolean fold) {
        size = 0;
        foldCase = fold;
        Arrays.fill(runs, null);
    }

    private void add(int step) {
        if (size == steps.length) {
            steps = Arrays.copyOf(steps, size * 2);
        }
        steps[size++] = step;
    }

    /** The text ends at its first NUL, if it has one. */
    boolean matches(byte[] text, int at, int end) {
        int step = 0;
        int retryStep = -1;
        int retryAt = 0;
        while (at < end && text[at] != 0) {
            if (step < size) {
                int wanted = steps[step];
                if (wanted == ANY_TEXT) {
                    if (++step == size) {
                        return true;
                    }
                    retryStep = step;
                    retryAt = at;
                    if (isAscii(steps[step])) {
                        Substring run = runAt(step);
                        retryAt = run.find(text, at, end);
                        if (retryAt < 0) {
                            return false;
                        }
                        at = retryAt + run.length();
                        step += run.length();
                    }
                    continue;
                }
                int c = text[at];
                int after = at + 1;
                if (c < 0) {
                    c = Utf8.codePoint(text, at, end);
                    after = Utf8.next(text, at, end);
                }
                if (wanted == (foldCase ? Utf8.lower(c) : c) || wanted == ANY_CHARACTER) {
                    step++;
                    at = after;
                    continue;
                }
                if (wanted <= IN_SET && inRanges(step, c) == (wanted == IN_SET)) {
                    step += 2 + 2 * steps[step + 1];
                    at = after;
                    continue;
                }
            }
            if (retryStep < 0) {
                return false;
            }
            step = retryStep - 1;
            at = Utf8.next(text, retryAt, end);
        }
        while (step < size && steps[step] == ANY_TEXT) {
            step++;
        }
        return step == size;
    }

    private Substring runAt(int step) {
        if (step >= runs.length) {
            runs = Arrays.copyOf(runs, size);
        }
        Substring run = runs[step];
        if (run == null) {
            int stop = step + 1;
            while (stop < size && isAscii(steps[stop])) {
                stop++;
            }
            run = new Substring(steps, step, stop, foldCase);
            runs[step] = run;
        }
        return run;
    }

    private static boolean isAscii(int step) {
        return step > 0 && step < 0x80;
    }

    private boolean inRanges(int step, int c) {
        for (int i = step + 2, stop = i + 2 * steps[step + 1]; i < stop; i += 2) {
            if (c >= steps[i] && c <= steps[i + 1]) {
                return true;
            }
        }
        return false;
    }
}
