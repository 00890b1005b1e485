package dev.gemel.fulltext.token;

import java.util.Arrays;

/** {@code porter}: Martin Porter's stemmer for English, over the tokens of another tokenizer. */
final class PorterStemmer implements Tokenizer {
    private static final int MIN_BYTES = 3;
    private static final int MAX_BYTES = 64;

    // Suffixes, each with what replaces it, by their last letter. Only the first that fits is tried.
    private static final String[][] STEP_2 =
            rules("ational>ate tional>tion enci>ence anci>ance izer>ize logi>log bli>ble"
                    + " alli>al entli>ent eli>e ousli>ous ization>ize ation>ate ator>ate alism>al iveness>ive fulness>ful"
                    + " ousness>ous aliti>al iviti>ive biliti>ble");
    private static final String[][] STEP_3 = rules("ical>ic ness> icate>ic iciti>ic ful> ative> alize>al");
    private static final String[][] STEP_4 = rules(
            "al> ance> ence> er> ic> able> ible> ant> ement> ment> ent> ion> ou>" + " ism> ate> iti> ous> ive> ize>");

    private final Tokenizer words;
    private final byte[] word = new byte[MAX_BYTES + 1];
    private int length;

    PorterStemmer(Tokenizer words) {
        this.words = words;
    }

    private static String[][] rules(String text) {
        String[][] byLetter = new String[26][0];
        for (String rule : text.split(" ", -1)) {
            String[] pair = rule.split(">", -1);
            int letter = pair[0].charAt(pair[0].length() - 1) - 'a';
            int known = byLetter[letter].length;
            byLetter[letter] = Arrays.copyOf(byLetter[letter], known + 2);
            System.arraycopy(pair, 0, byLetter[letter], known, 2);
        }
        return byLetter;
    }

    @Override
    public void tokenize(byte[] text, int from, int to, boolean query, Sink sink) {
        words.tokenize(text, from, to, query, (token, count, start, end) -> {
            if (count < MIN_BYTES || count > MAX_BYTES) {
                sink.token(token, count, start, end);
            } else {
                System.arraycopy(token, 0, word, 0, count);
                length = count;
                stem();
                sink.token(word, length, start, end);
            }
        });
    }

    private void stem() {
        if (endsWith("sses") || endsWith("ies")) {
            length -= 2;
        } else if (endsWith("s") && word[length - 2] != 's') {
            length--;
        }
        removeTense();
        if (endsWith("y") && hasVowel(length - 1)) {
            word[length - 1] = 'i';
        }
        apply(STEP_2, 1);
        apply(STEP_3, 1);
        apply(STEP_4, 2);
        if (endsWith("e") && measure(length - 1) > (endsShort(length - 1) ? 1 : 0)) {
            length--;
        }
        if (endsWith("ll") && measure(length - 1) > 1) {
            length--;
        }
    }

    private void removeTense() {
        if (endsWith("eed")) {
            length -= measure(length - 3) > 0 ? 1 : 0;
            return;
        }
        int stem = length - (endsWith("ed") ? 2 : endsWith("ing") ? 3 : 0);
        if (stem == length || !hasVowel(stem)) {
            return;
        }
        length = stem;
        byte last = word[length - 1];
        if (endsWith("at") || endsWith("bl") || endsWith("iz")) {
            word[length++] = 'e';
        } else if (length > 1 && last == word[length - 2] && "aeioulsz".indexOf(last) < 0) {
            length--;
        } else if (measure(length) == 1 && endsShort(length)) {
            word[length++] = 'e';
        }
    }

    private void apply(String[][] step, int leastMeasure) {
        int letter = word[length - 1] - 'a';
        for (int i = 0; letter >= 0 && letter < step.length && i < step[letter].length; i += 2) {
            String suffix = step[letter][i];
            if (endsWith(suffix)) {
                int stem = length - suffix.length();
                if (measure(stem) >= leastMeasure
                        && (!suffix.equals("ion") || word[stem - 1] == 's' || word[stem - 1] == 't')) {
                    String replacement = step[letter][i + 1];
                    for (length = stem; length < stem + replacement.length(); length++) {
                        word[length] = (byte) replacement.charAt(length - stem);
                    }
                }
                return;
            }
        }
    }

    /** Something must be left before the suffix. */
    private boolean endsWith(String suffix) {
        int stem = length - suffix.length();
        boolean ends = stem > 0;
        for (int i = suffix.length() - 1; ends && i >= 0; i--) {
            ends = word[stem + i] == suffix.charAt(i);
        }
        return ends;
    }

    /** A bit for each vowel among the first letters, with the last letter lowest. A y after a consonant is one. */
    private long vowels(int count) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            byte c = word[i];
            boolean vowel =
                    c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u' || (c == 'y' && i > 0 && (bits & 1) == 0);
            bits = bits << 1 | (vowel ? 1 : 0);
        }
        return bits;
    }

    private boolean hasVowel(int count) {
        return vowels(count) != 0;
    }

    /** How often a consonant follows a vowel. */
    private int measure(int count) {
        long vowels = vowels(count);
        return Long.bitCount(vowels >>> 1 & ~vowels);
    }

    /** Whether the letters end in a consonant, a vowel, and a consonant other than w, x and y. */
    private boolean endsShort(int count) {
        return count >= 3 && (vowels(count) & 0b111) == 0b010 && "wxy".indexOf(word[count - 1]) < 0;
    }
}
