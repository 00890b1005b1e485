package dev.gemel.shell.text;

import dev.gemel.shell.ShellException;
import java.util.ArrayList;
import java.util.List;

/** Quotes for SQL, and the quotes of dot commands. */
public final class Quoting {
    private Quoting() {}

    public static String name(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    public static String text(String text) {
        return '\'' + text.replace("'", "''") + '\'';
    }

    /** Splits a dot command at spaces outside quotes. Backslashes stay as they are, for Windows paths. */
    public static List<String> words(String command) {
        List<String> words = new ArrayList<>();
        int at = 0;
        while (at < command.length()) {
            char c = command.charAt(at);
            int end = at + 1;
            if (c == '"' || c == '\'') {
                end = command.indexOf(c, at + 1) + 1;
                if (end == 0) {
                    throw new ShellException("the quote " + c + " is never closed");
                }
                words.add(command.substring(at + 1, end - 1));
            } else if (!Character.isWhitespace(c)) {
                while (end < command.length() && !Character.isWhitespace(command.charAt(end))) {
                    end++;
                }
                words.add(command.substring(at, end));
            }
            at = end;
        }
        return words;
    }
}
