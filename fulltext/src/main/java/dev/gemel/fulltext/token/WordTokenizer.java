package dev.gemel.fulltext.token;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** {@code unicode61} and {@code ascii}: a token is a run of token characters, with its case folded. */
final class WordTokenizer implements Tokenizer {
    private static final String USUAL_CATEGORIES = "L* N* Co";

    /** To {@code ascii}, every other byte is a token character, and stays as it is. */
    private final boolean onlyAscii;

    /** The folded form of each ASCII token character, and 0 for a separator. */
    private final byte[] ascii = new byte[128];

    /** The other characters that are not what their category says. */
    private final BitSet exceptions = new BitSet(0);

    private String categoryNames = USUAL_CATEGORIES;

    /** A bit for each category of token characters, or 0 until that is needed. */
    private int categories;

    private int diacritics = 1;
    private byte[] token = new byte[64];

    WordTokenizer(boolean onlyAscii, List<String> arguments) {
        this.onlyAscii = onlyAscii;
        List<Option> options = Option.of(arguments);
        for (Option option : options) {
            categoryNames = !onlyAscii && option.key().equals("categories") ? option.value() : categoryNames;
        }
        boolean usual = categoryNames.equals(USUAL_CATEGORIES);
        for (int c = 1; c < ascii.length; c++) {
            setAscii(c, usual ? Character.isLetterOrDigit(c) : isInCategories(c));
        }
        for (Option option : options) {
            if (option.key().equals("tokenchars") || option.key().equals("separators")) {
                option.value().codePoints().forEach(c -> except(c, option.key().equals("tokenchars")));
            } else if (!onlyAscii && option.key().equals("remove_diacritics")) {
                diacritics = option.digit(2);
            } else if (onlyAscii || !option.key().equals("categories")) {
                throw option.bad();
            }
        }
    }

    private void setAscii(int c, boolean isToken) {
        ascii[c] = (byte) (isToken ? Character.toLowerCase(c) : 0);
    }

    private void except(int c, boolean isToken) {
        if (c < ascii.length) {
            setAscii(c, isToken);
        } else if (!onlyAscii && isInCategories(c) != isToken && !Unicode.isDiacritic(c)) {
            exceptions.set(c);
        }
    }

    private boolean isInCategories(int c) {
        if (categories == 0) {
            // A character that has no category always belongs to a token.
            categories = 1;
            for (String name : categoryNames.replace('\t', ' ').split(" ", -1)) {
                categories |= name.isEmpty() ? 0 : bitsOf(name);
            }
        }
        return (categories >>> Unicode.category(c) & 1) != 0;
    }

    private static int bitsOf(String name) {
        int bits = 0;
        for (int i = 1; i < Unicode.CATEGORIES.size(); i++) {
            String category = Unicode.CATEGORIES.get(i);
            bits |= category.equals(name) || name.equals(category.charAt(0) + "*") ? 1 << i : 0;
        }
        if (bits == 0) {
            throw new Option("categories", name).bad();
        }
        return bits;
    }

    @Override
    public void tokenize(byte[] text, int from, int to, boolean query, Sink sink) {
        int start = -1;
        int length = 0;
        byte[] out = token;
        for (int at = from, next; at < to; at = next) {
            if (length + 4 > out.length) {
                out = Arrays.copyOf(out, 2 * out.length);
                token = length < 1 << 16 ? out : token;
            }
            byte b = text[at];
            next = at + 1;
            boolean inToken;
            if (b >= 0 || onlyAscii) {
                byte folded = b >= 0 ? ascii[b] : b;
                inToken = folded != 0;
                out[length] = folded;
                length += inToken ? 1 : 0;
            } else {
                next = Utf8.end(text, at, to);
                int c = Utf8.read(text, at, next);
                inToken = isInCategories(c) != (c >= 0 && exceptions.get(c)) || (start >= 0 && Unicode.isDiacritic(c));
                int folded = inToken ? Unicode.fold(c, diacritics) : 0;
                length = folded == 0 ? length : Utf8.write(folded, out, length);
            }
            if (inToken) {
                start = start < 0 ? at : start;
            } else if (start >= 0) {
                sink.token(out, length, start, at);
                start = -1;
                length = 0;
            }
        }
        if (start >= 0) {
            sink.token(out, length, start, to);
        }
    }
}
