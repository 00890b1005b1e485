package dev.gemel.fulltext.token;

import java.util.Arrays;
import java.util.List;

/** Looks characters up in {@link UnicodeData}. Text that is all ASCII never loads it. */
final class Unicode {
    /** A category's number is its position here. */
    static final List<String> CATEGORIES = List.of(
            "--", "Cc", "Cf", "Cn", "Co", "Cs", "Ll", "Lm", "Lo", "Lt", "Lu", "Mc", "Me", "Mn", "Nd", "Nl", "No", "Pc",
            "Pd", "Pe", "Pf", "Pi", "Po", "Ps", "Sc", "Sk", "Sm", "So", "Zl", "Zp", "Zs");

    private static final int PLANE = 0x10000;
    private static final int DROPPED = '-';
    private static final int[] RUN_STARTS;
    private static final byte[] RUN_CATEGORIES;
    private static final byte[] FIRST_PLANE = new byte[PLANE];

    /** The low 16 bits of each character's folded form, or 0. None leaves its plane. */
    private static final char[] FOLDED = new char[0x10500];

    /** The letter under a character's diacritics, negated if there are several; or 0. */
    private static final byte[] BASES = new byte[0x2000];

    static {
        List<String> runs = words(UnicodeData.CATEGORIES);
        RUN_STARTS = new int[runs.size()];
        RUN_CATEGORIES = new byte[runs.size()];
        for (int i = runs.size() - 1, end = PLANE; i >= 0; i--) {
            String run = runs.get(i);
            RUN_STARTS[i] = Integer.parseInt(run, 0, run.length() - 2, 16);
            RUN_CATEGORIES[i] = (byte) CATEGORIES.indexOf(run.substring(run.length() - 2));
            if (RUN_STARTS[i] < PLANE) {
                Arrays.fill(FIRST_PLANE, RUN_STARTS[i], end, RUN_CATEGORIES[i]);
                end = RUN_STARTS[i];
            }
        }
        for (String run : words(UnicodeData.CASES)) {
            String[] fields = run.split(",", -1);
            int first = Integer.parseInt(fields[0], 16);
            for (int c = first; c <= Integer.parseInt(fields[1], 16); c += Integer.parseInt(fields[2])) {
                FOLDED[c] = (char) (Integer.parseInt(fields[3], 16) + c - first);
            }
        }
        readBases(UnicodeData.ONE_DIACRITIC, 1);
        readBases(UnicodeData.MORE_DIACRITICS, -1);
    }

    private Unicode() {}

    private static List<String> words(String text) {
        return List.of(text.replace('\n', ' ').split(" ", -1));
    }

    private static void readBases(String text, int sign) {
        int base = 0;
        for (String word : words(text)) {
            if (word.endsWith(":")) {
                base = word.charAt(0);
            } else {
                BASES[Integer.parseInt(word, 16)] = (byte) (sign * base);
            }
        }
    }

    static int category(int c) {
        if (c >= 0 && c < PLANE) {
            return FIRST_PLANE[c];
        }
        int run = Arrays.binarySearch(RUN_STARTS, c);
        return c < 0 ? 0 : RUN_CATEGORIES[run >= 0 ? run : -run - 2];
    }

    /** Whether it is a combining mark that can be removed. */
    static boolean isDiacritic(int c) {
        return c >= 0 && c < BASES.length && BASES[c] == DROPPED;
    }

    /**
     * Folds the case of a character that is not ASCII. Returns 0 if nothing is left of it.
     *
     * @param diacritics 0 to keep them, 1 to remove single ones, 2 to remove all
     */
    static int fold(int c, int diacritics) {
        int folded = c >= 0 && c < FOLDED.length && FOLDED[c] != 0 ? (c & PLANE) | FOLDED[c] : c;
        int base = diacritics > 0 && folded >= 0 && folded < BASES.length ? BASES[folded] : 0;
        return base == DROPPED ? 0 : base > 0 ? base : base < 0 && diacritics == 2 ? -base : folded;
    }
}
