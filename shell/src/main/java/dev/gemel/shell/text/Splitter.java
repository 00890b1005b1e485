package dev.gemel.shell.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers lines into statements and dot commands. A semicolon ends a statement, but a trigger only after END. */
public final class Splitter {
    /** A statement or a dot command, and where it starts, counting from 1. */
    public record Piece(String text, boolean isCommand, int line, int column) {}

    private enum State {
        BEFORE,
        EXPLAIN,
        CREATE,
        PLAIN,
        TRIGGER,
        TRIGGER_SEMICOLON,
        TRIGGER_END
    }

    private final SqlScanner scanner = new SqlScanner();
    private final StringBuilder pending = new StringBuilder();
    private State state = State.BEFORE;
    private int line;
    private int startLine;
    private int startColumn;

    /** Returns what this line completes. */
    public List<Piece> add(String text) {
        line++;
        if (isBetweenStatements() && text.stripLeading().startsWith(".")) {
            return List.of(new Piece(text.strip(), true, line, 1));
        }
        List<Piece> done = new ArrayList<>();
        int from = 0;
        for (scanner.feed(text); scanner.next(); ) {
            if (scanner.isBlank() || (state == State.BEFORE && scanner.is(";"))) {
                continue;
            }
            if (state == State.BEFORE) {
                from = scanner.start();
                startLine = line;
                startColumn = from + 1;
            }
            state = following();
            if (state == State.BEFORE) {
                done.add(take(pending.append(text, from, scanner.end())));
            }
        }
        if (state != State.BEFORE) {
            pending.append(text, from, text.length()).append('\n');
        }
        return done;
    }

    private State following() {
        if (scanner.is(";")) {
            return state == State.TRIGGER || state == State.TRIGGER_SEMICOLON ? State.TRIGGER_SEMICOLON : State.BEFORE;
        }
        return switch (state) {
            case BEFORE, EXPLAIN ->
                scanner.is("CREATE")
                        ? State.CREATE
                        : scanner.is("EXPLAIN") || scanner.is("QUERY") || scanner.is("PLAN")
                                ? State.EXPLAIN
                                : State.PLAIN;
            case CREATE ->
                scanner.is("TRIGGER")
                        ? State.TRIGGER
                        : scanner.is("TEMP") || scanner.is("TEMPORARY") ? State.CREATE : State.PLAIN;
            case PLAIN -> State.PLAIN;
            case TRIGGER_SEMICOLON -> scanner.is("END") ? State.TRIGGER_END : State.TRIGGER;
            case TRIGGER, TRIGGER_END -> State.TRIGGER;
        };
    }

    public boolean isBetweenStatements() {
        return state == State.BEFORE && !scanner.isOpen();
    }

    /** The last statement, if the input ended without its semicolon. */
    public @Nullable Piece finish() {
        if (state == State.BEFORE) {
            return null;
        }
        state = State.BEFORE;
        pending.setLength(pending.length() - 1);
        return take(pending);
    }

    private Piece take(StringBuilder text) {
        Piece piece = new Piece(text.toString(), false, startLine, startColumn);
        text.setLength(0);
        return piece;
    }
}
