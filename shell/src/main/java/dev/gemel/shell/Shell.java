package dev.gemel.shell;

import dev.gemel.shell.output.Display;
import dev.gemel.shell.output.Progress;
import dev.gemel.shell.text.Lines;
import dev.gemel.shell.text.RawBytes;
import dev.gemel.shell.text.Splitter;
import dev.gemel.shell.text.Splitter.Piece;
import dev.gemel.shell.text.TextInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs statements and dot commands on one connection. */
public final class Shell implements AutoCloseable {
    private static final int MAX_SCRIPT_DEPTH = 25;

    /** The samples of SQLite's ANALYZE, which are in that engine's record format. */
    private static final Pattern SQLITE_SAMPLES = Pattern.compile("INSERT INTO \"?sqlite_stat[234]\"? VALUES");

    final Connection connection;
    final Progress progress;
    final @Nullable Charset encoding;
    boolean bail = true;
    boolean timer;
    boolean finished;

    private final Display display;
    private final Commands commands;
    private final Writer screen;
    private final PrintWriter err;
    private Writer out;
    private boolean redirectedOnce;
    private boolean notedRawBytes;
    private int depth;
    private int errors;
    private volatile boolean cancelled;
    private volatile @Nullable Statement running;

    Shell(Connection connection, Display display, Streams streams, @Nullable Charset encoding) {
        this.connection = connection;
        this.display = display;
        this.screen = streams.out();
        this.out = screen;
        this.err = streams.err();
        this.encoding = encoding;
        this.progress = new Progress(err, streams.showsProgress());
        this.commands = new Commands(this, display);
    }

    /** Runs what was typed at the prompt or given as an argument. */
    public void runTyped(String text) throws IOException {
        cancelled = false;
        runScript(new StringReader(text), null);
    }

    /** A file is decoded once before it runs, so that a wrong encoding does not leave it half done. */
    void runFile(String file, @Nullable Charset charset) throws IOException {
        if (depth >= MAX_SCRIPT_DEPTH) {
            throw new ShellException("scripts are nested more than " + MAX_SCRIPT_DEPTH + " deep");
        }
        if (Files.isRegularFile(Path.of(file))) {
            try (Reader in = TextInput.open(file, charset)) {
                in.transferTo(Writer.nullWriter());
            }
        }
        try (Reader in = TextInput.open(file, charset)) {
            runScript(in, file);
        }
    }

    /** For {@code source}, see {@link ErrorReport#of}. */
    void runScript(Reader in, @Nullable String source) throws IOException {
        int errorsBefore = errors;
        Lines lines = new Lines(in);
        Splitter splitter = new Splitter();
        depth++;
        try {
            for (String line = lines.next(); line != null; line = lines.next()) {
                for (Piece piece : splitter.add(line)) {
                    run(piece, source);
                    if (finished || cancelled || (bail && errors > errorsBefore)) {
                        return;
                    }
                }
            }
            Piece last = splitter.finish();
            if (last != null) {
                run(last, source);
            }
        } finally {
            depth--;
            progress.hide();
        }
    }

    private void run(Piece piece, @Nullable String source) throws IOException {
        boolean lastForFile = redirectedOnce;
        redirectedOnce = false;
        progress.show(() -> source == null ? "running; Ctrl-C cancels" : (source + " line " + piece.line()).strip());
        try {
            if (piece.isCommand()) {
                commands.run(piece.text());
            } else {
                execute(fromDump(piece));
            }
        } catch (SQLException | ShellException | InvalidPathException e) {
            errors++;
            out.flush();
            note(ErrorReport.of(source, piece, String.valueOf(e.getMessage())));
        } finally {
            running = null;
        }
        out.flush();
        if (lastForFile) {
            redirect("", false);
        }
    }

    /** Mends the two things that sqlite3's dumps can hold and Gemel cannot run. */
    private String fromDump(Piece piece) {
        if (SQLITE_SAMPLES.matcher(piece.text()).lookingAt()) {
            return "";
        }
        String sql = RawBytes.asCasts(piece.text());
        if (sql == null) {
            throw new ShellException(
                    "this is not valid UTF-8; name the file's encoding, such as --encoding windows-1252");
        } else if (!sql.equals(piece.text()) && !notedRawBytes) {
            notedRawBytes = true;
            note("Note: line " + piece.line() + " has text that is not UTF-8, which keeps its bytes. If the dump was"
                    + " saved in another encoding, load it again with --encoding.");
        }
        return sql;
    }

    private void execute(String sql) throws SQLException, IOException {
        long start = System.nanoTime();
        try (Statement statement = statement()) {
            if (statement.execute(sql)) {
                try (ResultSet rows = statement.getResultSet()) {
                    display.print(rows, out, this::beforeOutput);
                }
            }
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                note("Warning: " + warning.getMessage());
            }
        }
        if (timer) {
            out.flush();
            progress.hide();
            screen.write(String.format(Locale.ROOT, "Run Time: real %.3f\n", (System.nanoTime() - start) / 1e9));
            screen.flush();
        }
    }

    /** A statement that {@link #cancel} reaches. */
    Statement statement() throws SQLException {
        Statement statement = connection.createStatement();
        running = statement;
        return statement;
    }

    /** Runs a statement with text parameters and returns all its rows, with "" for NULL. */
    public List<List<String>> query(String sql, String... parameters) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            running = statement;
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            ResultSet result = statement.execute() ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(Objects.requireNonNullElse(result.getString(i), ""));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    /** Stops the running statement, and the script that it is in. Any thread may call it. */
    public void cancel() {
        cancelled = true;
        Statement statement = running;
        try {
            if (statement != null) {
                statement.cancel();
            }
        } catch (SQLException e) {
            // It has just finished.
        }
    }

    boolean isCancelled() {
        return cancelled;
    }

    public boolean isFinished() {
        return finished;
    }

    boolean hadErrors() {
        return errors > 0;
    }

    /** An empty name is the screen. */
    void redirect(String file, boolean once) throws IOException {
        Writer next;
        try {
            next = file.isEmpty() ? screen : Files.newBufferedWriter(Path.of(file));
        } catch (IOException e) {
            throw new ShellException("cannot write to " + file + ": check its folder and permissions", e);
        }
        Writer old = out;
        out = next;
        redirectedOnce = once;
        if (!old.equals(screen)) {
            old.close();
        }
    }

    Writer out() {
        beforeOutput();
        return out;
    }

    private void beforeOutput() {
        if (out.equals(screen)) {
            progress.hide();
        }
    }

    void println(String line) throws IOException {
        out().write(line + "\n");
    }

    void note(String line) {
        progress.hide();
        err.println(line);
        err.flush();
    }

    @Override
    public void close() throws IOException {
        progress.close();
        redirect("", false);
        screen.flush();
    }
}
