package dev.gemel.shell;

import dev.gemel.shell.text.Splitter.Piece;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words an error: where in the script it is, and if the place in the statement is known, a pointer to it. */
final class ErrorReport {
    /** The driver counts from the start of the statement. */
    private static final Pattern PLACE = Pattern.compile(" ?\\(?(?:at )?line (\\d{1,9}), column (\\d{1,9})\\)?$");

    private static final int CONTEXT_CHARS = 50;

    private ErrorReport() {}

    /** {@code source} is a file's name, "" for standard input, or null for what was just typed. */
    static String of(@Nullable String source, Piece piece, String message) {
        Matcher place = PLACE.matcher(message);
        List<String> lines = piece.text().lines().toList();
        if (piece.isCommand() || !place.find() || Integer.parseInt(place.group(1)) > lines.size()) {
            return heading(source, piece.line()) + message;
        }
        int line = Math.max(0, Integer.parseInt(place.group(1)) - 1);
        String text = lines.get(line).replace('\t', ' ');
        int column = Math.max(0, Math.min(text.length(), Integer.parseInt(place.group(2)) - 1));
        int from = Math.max(0, column - CONTEXT_CHARS);
        return heading(source, piece.line() + line) + message.substring(0, place.start()) + "\n  "
                + text.substring(from, Math.min(text.length(), column + CONTEXT_CHARS)) + "\n  "
                + " ".repeat(column - from) + "^";
    }

    private static String heading(@Nullable String source, int line) {
        return source == null
                ? "Error: "
                : "Error " + (source.isEmpty() ? "" : "in " + source + " ") + "near line " + line + ": ";
    }
}
