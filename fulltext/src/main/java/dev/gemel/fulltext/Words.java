package dev.gemel.fulltext;

import org.jspecify.annotations.Nullable;

/** Reads bare and quoted words, as the arguments of a virtual table have them. */
final class Words {
    private final String text;
    private int at;

    Words(String text) {
        this.text = text;
    }

    /** An argument without its quotes, if it is one word. */
    static String unquoted(String argument) {
        Words words = new Words(argument);
        String word = words.next();
        return word != null && words.isAtEnd() ? word : argument;
    }

    boolean isAtEnd() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at == text.length();
    }

    boolean take(char c) {
        boolean there = !isAtEnd() && text.charAt(at) == c;
        at += there ? 1 : 0;
        return there;
    }

    /** Null if no word comes next. */
    @Nullable
    String next() {
        if (isAtEnd()) {
            return null;
        }
        int start = at;
        int quote = "'\"`[".indexOf(text.charAt(at));
        if (quote >= 0) {
            at++;
            return quoted("'\"`]".charAt(quote));
        }
        while (at < text.length()
                && (text.charAt(at) >= 0x80 || text.charAt(at) == '_' || Character.isLetterOrDigit(text.charAt(at)))) {
            at++;
        }
        return at == start ? null : text.substring(start, at);
    }

    private @Nullable String quoted(char closing) {
        StringBuilder word = new StringBuilder();
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c == closing && (at == text.length() || text.charAt(at) != closing)) {
                return word.toString();
            }
            at += c == closing ? 1 : 0;
            word.append(c);
        }
        return null;
    }
}
