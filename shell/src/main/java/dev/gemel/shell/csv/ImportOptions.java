package dev.gemel.shell.csv;

import dev.gemel.shell.ShellException;
import dev.gemel.shell.text.TextInput;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code .import}. What is null is worked out from the file. */
record ImportOptions(
        String file,
        String table,
        @Nullable Charset encoding,
        @Nullable Character separator,
        @Nullable Integer skip,
        @Nullable Decimals decimals) {

    /** How numbers are written. */
    enum Decimals {
        COMMA,
        POINT,
        /** Leave every value as it is. */
        KEEP
    }

    static ImportOptions parse(List<String> words, @Nullable Charset defaultEncoding) {
        List<String> names = new ArrayList<>();
        Charset encoding = defaultEncoding;
        Character separator = null;
        Integer skip = null;
        Decimals decimals = null;
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            switch (word.startsWith("--") ? word.substring(1) : word) {
                case "-csv" -> {}
                case "-encoding" -> encoding = TextInput.charset(value(word, rest));
                case "-separator" -> separator = separator(value(word, rest));
                case "-skip" -> skip = count(value(word, rest));
                case "-decimal" -> decimals = decimals(value(word, rest));
                default -> names.add(word);
            }
        }
        if (names.size() != 2 || names.get(0).startsWith("-")) {
            throw new ShellException("usage: .import [--encoding NAME] [--separator CHAR] [--skip LINES]"
                    + " [--decimal comma|point|keep] FILE TABLE");
        }
        return new ImportOptions(names.get(0), names.get(1), encoding, separator, skip, decimals);
    }

    private static String value(String option, Iterator<String> rest) {
        if (!rest.hasNext()) {
            throw new ShellException(option + " needs a value");
        }
        return rest.next();
    }

    private static char separator(String text) {
        if (text.equals("\\t") || text.equalsIgnoreCase("tab")) {
            return '\t';
        }
        if (text.length() != 1 || text.equals("\"")) {
            throw new ShellException("--separator takes one character other than a quote, or tab");
        }
        return text.charAt(0);
    }

    private static int count(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new ShellException("--skip takes a number of lines, not " + text);
        }
        return Integer.parseInt(text);
    }

    private static Decimals decimals(String text) {
        try {
            return Decimals.valueOf(text.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new ShellException("--decimal takes comma, point or keep, not " + text, e);
        }
    }
}
