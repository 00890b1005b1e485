package dev.gemel.shell;

import dev.gemel.jdbc.transfer.CopyListener;
import dev.gemel.jdbc.transfer.Transfer;
import dev.gemel.shell.output.Display;
import dev.gemel.shell.output.Progress;
import dev.gemel.shell.terminal.Prompt;
import dev.gemel.shell.text.TextInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code gemel} command. */
@CommandLine.Command(
        name = "gemel",
        sortOptions = false,
        description = "Runs SQL and dot commands on a Gemel database: from the arguments, else from standard input.",
        footer = "%nExit status: 0, 1 after an error, 2 for bad arguments. In the shell, .help lists the commands.")
public final class Main implements Callable<Integer> {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The database, created if missing; URL keys may follow, as in app.db?synchronous=normal."
                    + " Without it, one in memory.")
    private String file = ":memory:";

    @Parameters(index = "1..*", paramLabel = "SQL", description = "Statements or dot commands to run.")
    private List<String> statements = new ArrayList<>();

    @Option(
            names = {"--box", "-box"},
            description = "Print tables (the default on a terminal).")
    private boolean box;

    @Option(
            names = {"--list", "-list"},
            description = "Print rows as a|b (the default elsewhere).")
    private boolean list;

    @Option(
            names = {"--csv", "-csv"},
            description = "Print CSV.")
    private boolean csv;

    @Option(
            names = {"--json", "-json"},
            description = "Print JSON.")
    private boolean json;

    @Option(
            names = {"--header", "-header"},
            description = "Print column names in list and csv mode.")
    private boolean header;

    @Option(names = "--escape-formulas", description = "In CSV, put ' before text that a spreadsheet would run.")
    private boolean escapeFormulas;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Of scripts and CSV files with no byte-order mark.")
    private @Nullable String encoding;

    @Option(
            names = {"--readonly", "-readonly"},
            description = "Create and change nothing.")
    private boolean readOnly;

    @Option(
            names = "--import-sqlite",
            paramLabel = "SOURCE",
            description = "First make FILE, which must not exist, as a copy of this SQLite file.")
    private @Nullable String importFrom;

    @Option(
            names = "--export-sqlite",
            paramLabel = "TARGET",
            description = "Last, copy the database to this new SQLite file.")
    private @Nullable String exportTo;

    @Option(names = "--worker", description = "Only checkpoint and merge for other processes, until stopped.")
    private boolean worker;

    @Option(
            names = {"--version", "-version"},
            description = "Print the version.")
    private boolean version;

    @Option(
            names = {"-h", "--help", "-help"},
            usageHelp = true,
            description = "Show this help.")
    @SuppressWarnings("UnusedVariable") // picocli reads it.
    private boolean help;

    private final Streams streams;

    private Main(Streams streams) {
        this.streams = streams;
    }

    public static void main(String[] arguments) {
        Streams streams = Streams.system();
        try {
            System.exit(run(streams, Arguments.recover(arguments)));
        } catch (ShellException e) {
            streams.err().println("Error: " + e.getMessage());
            System.exit(2);
        }
    }

    static int run(Streams streams, String... arguments) {
        return new CommandLine(new Main(streams))
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(streams.out(), true))
                .setErr(streams.err())
                .execute(arguments);
    }

    @Override
    public Integer call() throws InterruptedException {
        if (worker && (readOnly || !statements.isEmpty() || file.equals(":memory:"))) {
            streams.err().println("Error: --worker takes a FILE that it can write, and no SQL");
            return 2;
        }
        Properties keys = new Properties();
        if (readOnly) {
            keys.setProperty("read_only", "true");
        }
        if (exportTo != null && statements.isEmpty()) {
            // sqlite-jdbc's flags for a database that must exist.
            keys.setProperty("open_mode", "2");
        }
        try {
            if (importFrom != null) {
                importSqlite(importFrom);
            }
            Charset charset = encoding == null ? null : TextInput.charset(encoding);
            try (Connection connection = DriverManager.getConnection("jdbc:gemel:" + file, keys);
                    Shell shell = new Shell(connection, display(), streams, charset)) {
                for (SQLWarning warning = connection.getWarnings();
                        warning != null;
                        warning = warning.getNextWarning()) {
                    shell.note("Warning: " + warning.getMessage());
                }
                dispatch(shell, connection);
                if (exportTo != null && !shell.hadErrors()) {
                    Transfer.exportSqlite(connection, exportTo, reporter(shell.progress));
                    shell.note("Exported to " + exportTo + ".");
                }
                return shell.hadErrors() && !isInteractive() ? 1 : 0;
            }
        } catch (SQLException | IOException | ShellException | InvalidPathException e) {
            streams.err().println("Error: " + e.getMessage());
            return 1;
        }
    }

    private void importSqlite(String source) throws SQLException {
        String[] parts = file.split("\\?", 2);
        if (parts[0].equals(":memory:") || parts[0].startsWith("mem:") || parts[0].startsWith("file:")) {
            throw new ShellException("--import-sqlite needs the path of the database to make, as in:"
                    + " gemel app.gemel --import-sqlite app.db");
        } else if (!Files.exists(Path.of(source))) {
            throw new ShellException("cannot read " + source + ": no such file");
        }
        try (Progress progress = new Progress(streams.err(), streams.showsProgress())) {
            Transfer.importSqlite(
                    source,
                    parts[0],
                    parts.length == 1 ? List.of() : List.of(parts[1].split("&", -1)),
                    reporter(progress));
        }
        streams.err().println("Imported " + source + ".");
    }

    private CopyListener reporter(Progress progress) {
        return new CopyListener() {
            @Override
            public void status(String text) {
                progress.show(() -> text);
            }

            @Override
            public void copied(String table, long rows) {
                progress.hide();
                streams.err().printf(Locale.ROOT, "%s: %,d %s%n", table, rows, rows == 1 ? "row" : "rows");
            }
        };
    }

    private void dispatch(Shell shell, Connection connection) throws IOException, SQLException, InterruptedException {
        String title = "Gemel " + connection.getMetaData().getDriverVersion();
        if (version) {
            shell.println(title);
        } else if (worker) {
            work(shell, connection);
        } else if (statements.isEmpty() && (importFrom != null || exportTo != null)) {
            // The copy is all that was asked for, so standard input is not waited for.
            return;
        } else if (isInteractive()) {
            new Prompt(shell, connection).run(title + " on " + file + ". Enter .help for commands.");
        } else if (statements.isEmpty()) {
            shell.runScript(new TextInput(streams.in(), "standard input", shell.encoding), "");
        } else {
            for (int i = 0; i < statements.size() && !shell.finished && !(shell.bail && shell.hadErrors()); i++) {
                shell.runTyped(statements.get(i));
            }
        }
    }

    /** An open connection is all it takes: its background threads serve every process. */
    private static void work(Shell shell, Connection connection) throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                connection.close();
            } catch (SQLException e) {
                shell.note("Error: " + e.getMessage());
            }
        }));
        shell.note("Checkpointing and merging; Ctrl-C stops.");
        new CountDownLatch(1).await();
    }

    private boolean isInteractive() {
        return streams.isTerminal() && statements.isEmpty();
    }

    private Display display() {
        Display display = new Display();
        if (json) {
            display.mode = Display.Mode.JSON;
        } else if (csv) {
            display.mode = Display.Mode.CSV;
        } else if (box || (!list && streams.isTerminal())) {
            display.mode = Display.Mode.BOX;
        }
        display.headers = header;
        display.escapeFormulas = escapeFormulas;
        return display;
    }
}
