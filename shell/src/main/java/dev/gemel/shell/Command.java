package dev.gemel.shell;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The dot commands, with their help. */
public enum Command {
    BACKUP("FILE", 1, 1, "Write a consistent copy of the database to a new file"),
    BAIL("on|off", 1, 1, "Stop a script at its first error (default on)"),
    DUMP(
            "[--sqlite] [PATTERN...]",
            0,
            Integer.MAX_VALUE,
            "Print the database as SQL; --sqlite leaves out Gemel's options"),
    EXIT("", 0, 0, "Leave the shell"),
    HEADERS("on|off", 1, 1, "Print column names in list and csv mode"),
    HELP("", 0, 1, "Show this list"),
    IMPORT("[OPTIONS] FILE TABLE", 0, Integer.MAX_VALUE, "Load a CSV file; --encoding, --separator, --skip, --decimal"),
    INDEXES("[PATTERN]", 0, 1, "List the indexes of matching tables"),
    MODE("[box|list|csv|json]", 0, 2, "Set the output format; csv takes --escape-formulas"),
    NULLVALUE("TEXT", 1, 1, "Print NULL as this text"),
    ONCE("FILE", 1, 1, "Send the next command's output to a file"),
    OUTPUT("[FILE]", 0, 1, "Send output to a file, or back to the screen"),
    PRINT("TEXT...", 0, Integer.MAX_VALUE, "Print the text"),
    QUIT("", 0, 0, "Leave the shell"),
    READ("[--encoding NAME] FILE", 1, 3, "Run a script"),
    SCHEMA("[PATTERN]", 0, 1, "Show the CREATE statements of matching tables"),
    SEPARATOR("TEXT", 1, 1, "Set the separator of list mode"),
    STORAGE("", 0, 0, "Draw the log's regions and the merge-tree's levels"),
    TABLES("[PATTERN]", 0, 1, "List tables and views"),
    TIMER("on|off", 1, 1, "Show how long each statement takes");

    private final String arguments;
    private final int minArguments;
    private final int maxArguments;
    private final String help;

    Command(String arguments, int minArguments, int maxArguments, String help) {
        this.arguments = arguments;
        this.minArguments = minArguments;
        this.maxArguments = maxArguments;
        this.help = help;
    }

    public String word() {
        return "." + name().toLowerCase(Locale.ROOT);
    }

    /** Any unambiguous start of a name will do. */
    static Command named(String word) {
        String start = word.equals(".indices") ? INDEXES.word() : word.toLowerCase(Locale.ROOT);
        List<Command> matches = Arrays.stream(values())
                .filter(command -> command.word().startsWith(start))
                .toList();
        if (matches.size() != 1) {
            throw new ShellException(
                    (matches.isEmpty() ? "unknown" : "ambiguous") + " command " + word + "; see .help");
        }
        return matches.get(0);
    }

    void checkCount(List<String> given) {
        if (given.size() < minArguments || given.size() > maxArguments) {
            throw misuse();
        }
    }

    ShellException misuse() {
        return new ShellException(("usage: " + word() + " " + arguments).strip());
    }

    String helpLine() {
        return String.format(Locale.ROOT, "%-31s %s", word() + " " + arguments, help);
    }
}
