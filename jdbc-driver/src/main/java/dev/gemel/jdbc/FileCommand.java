package dev.gemel.jdbc;

import dev.gemel.jdbc.transfer.Transfer;
import dev.gemel.sql.session.LocalSession;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** sqlite-jdbc's two commands that are not SQL: {@code backup [DATABASE] to FILE} and {@code restore [DATABASE] from FILE}. */
final class FileCommand {
    private static final String WORD = "(\"[^\"]*\"|'[^']*'|\\S+)";
    private static final Pattern COMMAND = Pattern.compile(
            "(backup|restore)(?:\\s+" + WORD + ")?\\s+(to|from)\\s+" + WORD + "[\\s;]*", Pattern.CASE_INSENSITIVE);

    private FileCommand() {}

    /** Returns false, and does nothing, if the text is neither. */
    static boolean run(LocalSession session, String text) {
        Matcher command = COMMAND.matcher(text);
        if (!command.matches()) {
            return false;
        }
        boolean backup = command.group(1).equalsIgnoreCase("backup");
        if (backup != command.group(3).equalsIgnoreCase("to")) {
            return false;
        }
        String database = command.group(2) == null ? "main" : unquoted(command.group(2));
        if (backup) {
            Transfer.backup(session, database, unquoted(command.group(4)));
        } else {
            Transfer.restore(session, database, unquoted(command.group(4)));
        }
        return true;
    }

    private static String unquoted(String word) {
        boolean quoted = word.length() > 1 && "'\"".indexOf(word.charAt(0)) >= 0 && word.endsWith(word.substring(0, 1));
        return quoted ? word.substring(1, word.length() - 1) : word.replaceFirst(";+$", "");
    }
}
