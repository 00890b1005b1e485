package dev.gemel.sql.parse;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The grammar's keywords: the tokens whose names start with K_. */
final class Keywords {
    private static final int MASK = 511;
    private static final String[] WORDS = new String[MASK + 1];
    private static final int[] TYPES = new int[MASK + 1];

    static {
        for (int type = 1; type <= SqlGrammar.VOCABULARY.getMaxTokenType(); type++) {
            String name = SqlGrammar.VOCABULARY.getSymbolicName(type);
            if (name != null && name.startsWith("K_")) {
                int slot = hash(name, 2, name.length());
                while (TYPES[slot] != 0) {
                    slot = (slot + 1) & MASK;
                }
                WORDS[slot] = name.substring(2);
                TYPES[slot] = type;
            }
        }
    }

    private Keywords() {}

    /** The token type of a word: its keyword's, or that of an identifier. */
    static int typeOf(String text, int start, int end) {
        for (int slot = hash(text, start, end); TYPES[slot] != 0; slot = (slot + 1) & MASK) {
            if (matches(WORDS[slot], text, start, end)) {
                return TYPES[slot];
            }
        }
        return SqlGrammar.ID;
    }

    private static boolean matches(String word, String text, int start, int end) {
        if (word.length() != end - start) {
            return false;
        }
        for (int i = 0; i < word.length(); i++) {
            if ((text.charAt(start + i) & ~0x20) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static int hash(String text, int start, int end) {
        return ((text.charAt(start) & 31) * 67 + (text.charAt(end - 1) & 31) * 13 + (end - start) * 131) & MASK;
    }

    static List<String> all() {
        Set<String> words = new TreeSet<>();
        for (int slot = 0; slot <= MASK; slot++) {
            if (TYPES[slot] != 0) {
                words.add(WORDS[slot]);
            }
        }
        return List.copyOf(words);
    }
}
