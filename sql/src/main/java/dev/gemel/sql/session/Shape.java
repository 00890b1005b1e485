package dev.gemel.sql.session;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/**
 * Finds the end of a SELECT, INSERT, UPDATE or DELETE without parsing it, and replaces its literals by parameters, so
 * that statements which differ only in those share a plan.
 *
 * <p>A literal is lifted only where a parameter must mean the same: as an element of an INSERT's VALUES, and as the
 * right side of a comparison or assignment in the outermost SET and WHERE. Everywhere else it may be a column's label, a
 * position, a name or a pattern that the planner reads.
 */
final class Shape {
    private static final int MAX_LITERALS = 2000;
    private static final int MAX_EXACT_DIGITS = 18;

    private enum Clause {
        OTHER,
        VALUES,
        SET,
        WHERE,
        /** From ON CONFLICT or RETURNING on, nothing is lifted. */
        TAIL
    }

    private final StringBuilder lifted = new StringBuilder();
    private int[] spans = new int[32];
    private int literals;
    private String text = "";
    private int position;
    private int copied;
    private int depth;
    private Clause clause = Clause.OTHER;
    private boolean inserting;
    private boolean inBetween;
    private boolean operandDue;

    /**
     * Scans the statement at {@code offset}.
     *
     * @param liftWhere false when an index is partial or on an expression, for the planner matches those by their literals
     * @return whether it is of a kind that can be lifted, has no parameters of its own, and has literals to lift
     */
    @CompiledAlone
    boolean scan(String sql, int offset, boolean liftWhere) {
        text = sql;
        position = offset;
        skipBlanks();
        copied = position;
        literals = 0;
        depth = 0;
        clause = Clause.OTHER;
        inBetween = false;
        operandDue = false;
        lifted.setLength(0);
        if (!firstWord()) {
            return false;
        }
        for (skipBlanks(); position < text.length() && peek(0) != ';'; skipBlanks()) {
            if (!token(liftWhere) || literals > MAX_LITERALS) {
                return false;
            }
        }
        lifted.append(text, copied, position);
        return literals > 0;
    }

    /** Lets go of a long text. */
    void forget() {
        if (text.length() > TextCache.MAX_TEXT_CHARS) {
            text = "";
            lifted.setLength(0);
            lifted.trimToSize();
        }
    }

    /** The scanned statement with a {@code ?} for each lifted literal. */
    String liftedText() {
        return lifted.toString();
    }

    /** The offset just past the statement and its semicolon. */
    int end() {
        return Math.min(position + 1, text.length());
    }

    /** Sets one parameter for each lifted literal. */
    void bind(Value[] parameters) {
        for (int i = 0; i < literals; i++) {
            int start = spans[2 * i];
            int end = spans[2 * i + 1];
            if (text.charAt(start) == '\'') {
                parameters[i].setText(text.substring(start + 1, end - 1).replace("''", "'"));
            } else if (isInteger(start, end)) {
                parameters[i].setLong(Long.parseLong(text, start, end, 10));
            } else {
                NumberText.parse(parameters[i].setText(text.substring(start, end)), parameters[i]);
            }
        }
    }

    private boolean firstWord() {
        int start = position;
        skipWord();
        inserting = is(start, "INSERT") || is(start, "REPLACE");
        return inserting || is(start, "SELECT") || is(start, "UPDATE") || is(start, "DELETE");
    }

    /** Consumes one token; false if the statement is not to be lifted. */
    @CompiledAlone
    private boolean token(boolean liftWhere) {
        int start = position;
        char c = peek(0);
        boolean operand = operandDue;
        operandDue = false;
        if (c == '\'' || c == '"' || c == '`' || c == '[') {
            if (!skipQuoted(c == '[' ? ']' : c)) {
                return false;
            }
            if (c == '\'' && operand) {
                lift(start);
            }
        } else if (isDigit(c) || (c == '-' && operand && isDigit(peek(1)))) {
            if (skipNumber() && operand) {
                lift(start);
            }
        } else if (c == '?' || c == ':' || c == '@' || c == '$' || c == '#' || c == 0) {
            return false;
        } else if (isWordPart(c)) {
            skipWord();
            keyword(start, liftWhere);
        } else {
            position++;
            punctuation(c);
        }
        return true;
    }

    private void punctuation(char c) {
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        if (clause == Clause.VALUES) {
            operandDue = depth == 1 && (c == '(' || c == ',');
        } else {
            operandDue = comparing() && (c == '=' || c == '<' || c == '>');
        }
    }

    private boolean comparing() {
        return clause == Clause.SET || clause == Clause.WHERE;
    }

    @CompiledAlone
    private void keyword(int start, boolean liftWhere) {
        if (clause == Clause.TAIL) {
            return;
        }
        if (is(start, "BETWEEN") || (inBetween && is(start, "AND"))) {
            inBetween = position - start > 3;
            operandDue = comparing();
        } else if (is(start, "CONFLICT") || is(start, "RETURNING")) {
            clause = Clause.TAIL;
        } else if (depth == 0 && is(start, "WHERE")) {
            clause = liftWhere ? Clause.WHERE : Clause.OTHER;
        } else if (depth == 0 && is(start, "SET")) {
            clause = Clause.SET;
        } else if (depth == 0 && inserting && is(start, "VALUES")) {
            clause = Clause.VALUES;
        } else if (clause != Clause.OTHER && startsOtherClause(start)) {
            clause = Clause.OTHER;
        }
    }

    private boolean startsOtherClause(int start) {
        return is(start, "SELECT")
                || is(start, "FROM")
                || is(start, "GROUP")
                || is(start, "HAVING")
                || is(start, "WINDOW")
                || is(start, "ORDER")
                || is(start, "LIMIT");
    }

    /** Lifts the literal that ends here, unless it is a table's name or only the start of an element of VALUES. */
    private void lift(int start) {
        int end = position;
        skipBlanks();
        char next = peek(0);
        if (clause == Clause.VALUES ? next != ',' && next != ')' : next == '.') {
            return;
        }
        if (2 * literals == spans.length) {
            spans = Arrays.copyOf(spans, 2 * spans.length);
        }
        spans[2 * literals] = start;
        spans[2 * literals + 1] = end;
        literals++;
        lifted.append(text, copied, start).append("? ");
        copied = end;
    }

    /** Returns whether the number is plain: digits with at most a fraction, and few enough to fit a long. */
    private boolean skipNumber() {
        int start = position++;
        skipDigits();
        if (peek(0) == '.') {
            position++;
            skipDigits();
        }
        boolean plain = !isWordPart(peek(0)) && position - start <= MAX_EXACT_DIGITS;
        skipWord();
        return plain;
    }

    private boolean isInteger(int start, int end) {
        for (int i = start; i < end; i++) {
            if (text.charAt(i) == '.') {
                return false;
            }
        }
        return true;
    }

    private boolean skipQuoted(char closer) {
        do {
            position = text.indexOf(closer, position + 1) + 1;
        } while (position > 0 && closer != ']' && peek(0) == closer);
        return position > 0;
    }

    /** Skips blanks and comments. Both stay in the lifted text, and with them any hint. */
    private void skipBlanks() {
        while (true) {
            char c = peek(0);
            if (c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f') {
                position++;
            } else if (c == '-' && peek(1) == '-') {
                skipPast("\n");
            } else if (c == '/' && peek(1) == '*') {
                skipPast("*/");
            } else {
                return;
            }
        }
    }

    private void skipPast(String closer) {
        int found = text.indexOf(closer, position + 2);
        position = found < 0 ? text.length() : found + closer.length();
    }

    private void skipDigits() {
        while (isDigit(peek(0))) {
            position++;
        }
    }

    private void skipWord() {
        while (isWordPart(peek(0))) {
            position++;
        }
    }

    /** Whether the word from {@code start} to here is this keyword. */
    private boolean is(int start, String keyword) {
        if (position - start != keyword.length()) {
            return false;
        }
        for (int i = 0; i < keyword.length(); i++) {
            if ((text.charAt(start + i) & ~0x20) != keyword.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private char peek(int ahead) {
        return position + ahead < text.length() ? text.charAt(position + ahead) : 0;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isWordPart(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isDigit(c) || c == '_' || c == '$' || c >= 0x80;
    }
}
