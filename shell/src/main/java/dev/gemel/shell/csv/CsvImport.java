package dev.gemel.shell.csv;

import dev.gemel.shell.ShellException;
import dev.gemel.shell.csv.Target.Column;
import dev.gemel.shell.text.Quoting;
import dev.gemel.shell.text.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** {@code .import}: streams a CSV file into a table, all or nothing. */
public final class CsvImport {
    private static final int SAMPLE_CHARS = 1 << 18;

    private final Connection connection;
    private final ImportOptions options;
    private final Consumer<String> notes;
    private final BooleanSupplier cancelled;
    private final Numbers numbers;
    private final Strays strays = new Strays();
    private long skippedLines;
    private volatile long line;

    public CsvImport(
            Connection connection,
            List<String> arguments,
            @Nullable Charset encoding,
            Consumer<String> notes,
            BooleanSupplier cancelled) {
        this.connection = connection;
        this.options = ImportOptions.parse(arguments, encoding);
        this.notes = notes;
        this.cancelled = cancelled;
        this.numbers = new Numbers(options.decimals());
    }

    /** How far it has got; any thread may ask. */
    public String place() {
        return options.file() + ", line " + line;
    }

    public void run() throws IOException, SQLException {
        try (BufferedReader in = new BufferedReader(TextInput.open(options.file(), options.encoding()));
                Statement control = connection.createStatement()) {
            control.execute("SAVEPOINT gemel_import");
            try {
                load(in, control);
                control.execute("RELEASE gemel_import");
            } catch (IOException | SQLException | RuntimeException e) {
                undo(control, e);
                throw e;
            }
        }
    }

    private static void undo(Statement control, Exception failure) {
        try {
            control.execute("ROLLBACK TO gemel_import");
            control.execute("RELEASE gemel_import");
        } catch (SQLException e) {
            // The failure has already rolled back the whole transaction.
            failure.addSuppressed(e);
        }
    }

    private void load(BufferedReader in, Statement control) throws IOException, SQLException {
        List<Column> table = Target.describe(connection, options.table());
        Sample sample = sample(in, table.size());
        boolean findTitle = options.skip() == null;
        Target target = table.isEmpty()
                ? Target.fresh(sample, findTitle, options.file())
                : Target.existing(table, sample, findTitle, options.file());
        if (target.headingRows() > 1) {
            notes.accept(options.file() + ": skipped the title \""
                    + sample.rows().get(0).get(0) + "\"; --skip 0 keeps it");
        }
        List<List<String>> data =
                sample.rows().subList(target.headingRows(), sample.rows().size());
        for (int i = 0; i < target.columns().size(); i++) {
            if (target.columns().get(i).numeric()) {
                numbers.learn(Target.valuesOf(data, i));
            }
        }
        String name = Quoting.name(options.table());
        if (target.isNew()) {
            control.execute("CREATE TABLE " + name + columnList(target, " TEXT"));
        }
        String insert = "INSERT OR ABORT INTO " + name + columnList(target, "") + " VALUES(?"
                + ",?".repeat(target.columns().size() - 1) + ")";
        try (PreparedStatement statement = connection.prepareStatement(insert)) {
            copy(Sample.parser(in, sample.separator()), sample.separator(), target, statement);
        }
        strays.report(options.file(), notes);
    }

    /** Looks at the start of the file, and leaves {@code in} after the lines that are not CSV. */
    private Sample sample(BufferedReader in, int tableWidth) throws IOException {
        while (options.skip() != null && skippedLines < options.skip() && in.readLine() != null) {
            skippedLines++;
        }
        Character separator = options.separator();
        String text = peek(in);
        // Excel names the separator on a line of its own.
        if (text.matches("(?is)sep=[^\"\\r\\n][\\r\\n].*") && in.readLine() != null) {
            separator = separator != null ? separator : Character.valueOf(text.charAt(4));
            skippedLines++;
            text = peek(in);
        }
        boolean whole = text.length() < SAMPLE_CHARS;
        return separator != null
                ? Sample.of(text, whole, separator)
                : Sample.detect(text, whole, tableWidth, options.file());
    }

    private static String peek(BufferedReader in) throws IOException {
        char[] chars = new char[SAMPLE_CHARS];
        in.mark(SAMPLE_CHARS + 1);
        int length = 0;
        for (int count = 0;
                count >= 0 && length < chars.length;
                count = in.read(chars, length, chars.length - length)) {
            length += count;
        }
        in.reset();
        return new String(chars, 0, length);
    }

    private void copy(CSVParser parser, char separator, Target target, PreparedStatement insert) {
        int heading = target.headingRows();
        line = skippedLines + 1;
        try {
            for (CSVRecord record : parser) {
                List<String> row = record.toList();
                if (cancelled.getAsBoolean()) {
                    throw failure("interrupted");
                }
                if (!Sample.isEmpty(row) && !row.equals(List.of("\u001a"))) {
                    if (heading > 0) {
                        heading--;
                    } else {
                        bind(row, separator, target, insert);
                        insert.executeUpdate();
                    }
                }
                line = skippedLines + parser.getCurrentLineNumber() + 1;
            }
        } catch (UncheckedIOException e) {
            throw new ShellException(
                    place() + ": a quoted field is not closed, or has text after its closing quote; nothing was"
                            + " imported",
                    e);
        } catch (SQLException e) {
            throw new ShellException(place() + ": " + e.getMessage() + "; nothing was imported", e);
        }
    }

    private void bind(List<String> row, char separator, Target target, PreparedStatement insert) throws SQLException {
        List<Column> columns = target.columns();
        if (row.size() < columns.size() || Target.withoutEmptyTail(row).size() > columns.size()) {
            throw failure("expected " + columns.size() + " fields separated by " + Sample.show(separator)
                    + " but found " + row.size() + " (see --separator and --skip)");
        }
        for (int i = 0; i < columns.size(); i++) {
            String value = columns.get(i).numeric() ? numbers.normalize(row.get(i), separator == ';') : row.get(i);
            if (value == null) {
                throw failure("cannot tell the decimal mark of " + row.get(i) + " in column "
                        + columns.get(i).name() + " (say --decimal comma, point or keep)");
            }
            if (columns.get(i).onlyNumbers()) {
                strays.check(columns.get(i).name(), value, line);
            }
            insert.setString(i + 1, value);
        }
    }

    private ShellException failure(String problem) {
        return new ShellException(place() + ": " + problem + "; nothing was imported");
    }

    private static String columnList(Target target, String suffix) {
        return target.columns().stream()
                .map(column -> Quoting.name(column.name()) + suffix)
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
