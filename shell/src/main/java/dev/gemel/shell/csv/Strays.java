package dev.gemel.shell.csv;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Counts the values that stay text in columns declared as numbers, where a sum would silently get them wrong. */
final class Strays {
    private static final int MAX_SHOWN_CHARS = 40;
    private static final Pattern NUMBER = Pattern.compile("\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*");

    private static final class Found {
        final String first;
        long count;

        Found(String first) {
            this.first = first;
        }
    }

    private final Map<String, Found> byColumn = new LinkedHashMap<>();

    void check(String column, String value, long line) {
        if (!value.isBlank() && !NUMBER.matcher(value).matches()) {
            String shown = value.length() > MAX_SHOWN_CHARS ? value.substring(0, MAX_SHOWN_CHARS) + "..." : value;
            byColumn.computeIfAbsent(column, name -> new Found("\"" + shown + "\" on line " + line)).count++;
        }
    }

    void report(String file, Consumer<String> notes) {
        byColumn.forEach(
                (column, found) -> notes.accept(file + ": column " + column + " got text that is not a number: "
                        + found.first + (found.count > 1 ? ", and " + (found.count - 1) + " more" : "")));
    }
}
