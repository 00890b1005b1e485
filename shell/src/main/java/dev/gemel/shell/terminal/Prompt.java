package dev.gemel.shell.terminal;

import dev.gemel.shell.Shell;
import dev.gemel.shell.text.Splitter;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The interactive shell. A statement of several lines is edited, and kept in the history, as one. */
public final class Prompt {
    private final Shell shell;
    private final Vocabulary vocabulary;

    public Prompt(Shell shell, Connection connection) throws SQLException {
        this.shell = shell;
        this.vocabulary = new Vocabulary(shell, connection.getMetaData());
    }

    public void run(String greeting) throws IOException {
        try (Terminal terminal =
                TerminalBuilder.builder().system(true).dumb(true).build()) {
            String history = System.getenv("GEMEL_HISTORY");
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new StatementParser())
                    .completer(vocabulary)
                    .highlighter(new Colours(vocabulary))
                    .variable(
                            LineReader.HISTORY_FILE,
                            history != null
                                    ? Path.of(history)
                                    : Path.of(System.getProperty("user.home"), ".gemel_history"))
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ...> ")
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .build();
            terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
            terminal.writer().println(greeting);
            while (!shell.isFinished()) {
                try {
                    shell.runTyped(reader.readLine("gemel> "));
                } catch (UserInterruptException e) {
                    // Ctrl-C at the prompt drops what was typed.
                } catch (EndOfFileException e) {
                    return;
                }
            }
        }
    }

    /** Enter runs the text only once its last statement is complete. */
    private static final class StatementParser extends DefaultParser {
        StatementParser() {
            setEscapeChars(null);
            setQuoteChars(new char[0]);
        }

        @Override
        public ParsedLine parse(String text, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE) {
                Splitter splitter = new Splitter();
                text.lines().forEach(splitter::add);
                if (!splitter.isBetweenStatements()) {
                    throw new EOFError(-1, -1, "incomplete statement");
                }
            }
            return super.parse(text, cursor, context);
        }

        @Override
        public boolean isDelimiterChar(CharSequence text, int at) {
            char c = text.charAt(at);
            return Character.isWhitespace(c) || "(),;=<>+*|".indexOf(c) >= 0;
        }
    }
}
