package dev.gemel.shell;

import dev.gemel.shell.csv.CsvImport;
import dev.gemel.shell.output.Display;
import dev.gemel.shell.text.Quoting;
import dev.gemel.shell.text.TextInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/** Carries out dot commands. */
final class Commands {
    private static final String ALL_OBJECTS = "(SELECT rowid AS place, 0 AS temporary, * FROM sqlite_master"
            + " UNION ALL SELECT rowid, 1, * FROM sqlite_temp_master)";

    private final Shell shell;
    private final Display display;

    Commands(Shell shell, Display display) {
        this.shell = shell;
        this.display = display;
    }

    void run(String line) throws SQLException, IOException {
        List<String> words =
                Quoting.words(line.endsWith(";") && !line.contains(" ;") ? line.substring(0, line.length() - 1) : line);
        Command command = Command.named(words.get(0));
        List<String> arguments = words.subList(1, words.size());
        command.checkCount(arguments);
        String first = arguments.isEmpty() ? "" : arguments.get(0);
        switch (command) {
            case BACKUP -> shell.query("VACUUM INTO " + Quoting.text(first));
            case BAIL -> shell.bail = isOn(command, first);
            case DUMP -> new Dump(shell, arguments).run();
            case EXIT, QUIT -> shell.finished = true;
            case HEADERS -> display.headers = isOn(command, first);
            case HELP -> help();
            case IMPORT -> load(arguments);
            case INDEXES -> list("name", "type = 'index'", "name", first);
            case MODE -> mode(arguments);
            case NULLVALUE -> display.nullText = first;
            case ONCE, OUTPUT -> shell.redirect(first.equals("stdout") ? "" : first, command == Command.ONCE);
            case PRINT -> shell.println(String.join(" ", arguments));
            case READ -> read(arguments);
            case SCHEMA -> list("sql || ';'", "sql IS NOT NULL", "temporary, place", first);
            case SEPARATOR -> display.separator = first.replace("\\t", "\t");
            case STORAGE -> new StoragePicture(shell).draw();
            case TABLES ->
                list("name", "type IN ('table', 'view') AND name NOT LIKE 'sqlite!_%' ESCAPE '!'", "name", first);
            case TIMER -> shell.timer = isOn(command, first);
        }
    }

    private void help() throws IOException {
        for (Command command : Command.values()) {
            shell.println(command.helpLine());
        }
    }

    private void list(String column, String condition, String order, String pattern) throws SQLException, IOException {
        String sql = "SELECT " + column + " FROM " + ALL_OBJECTS + " WHERE " + condition
                + " AND (tbl_name LIKE ?1 OR name LIKE ?1) ORDER BY " + order;
        for (List<String> row : shell.query(sql, pattern.isEmpty() ? "%" : pattern)) {
            shell.println(row.get(0));
        }
    }

    private void mode(List<String> arguments) throws IOException {
        if (arguments.isEmpty()) {
            shell.println("current output mode: " + display.mode.name().toLowerCase(Locale.ROOT));
            return;
        }
        for (Display.Mode mode : Display.Mode.values()) {
            boolean escape = mode == Display.Mode.CSV && arguments.contains("--escape-formulas");
            if (mode.name().equalsIgnoreCase(arguments.get(0)) && (escape || arguments.size() == 1)) {
                display.mode = mode;
                display.escapeFormulas = escape;
                return;
            }
        }
        throw Command.MODE.misuse();
    }

    private void load(List<String> arguments) throws SQLException, IOException {
        CsvImport load = new CsvImport(shell.connection, arguments, shell.encoding, shell::note, shell::isCancelled);
        shell.progress.show(load::place);
        load.run();
    }

    private void read(List<String> arguments) throws IOException {
        Charset encoding = shell.encoding;
        int option = arguments.indexOf("--encoding");
        if (arguments.size() == 3 && (option == 0 || option == 1)) {
            encoding = TextInput.charset(arguments.get(option + 1));
        } else if (arguments.size() != 1) {
            throw Command.READ.misuse();
        }
        shell.runFile(arguments.get(option == 0 ? 2 : 0), encoding);
    }

    private static boolean isOn(Command command, String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "on", "yes", "true", "1" -> true;
            case "off", "no", "false", "0" -> false;
            default -> throw command.misuse();
        };
    }
}
