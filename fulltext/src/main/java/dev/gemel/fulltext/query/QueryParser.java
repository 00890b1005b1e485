package dev.gemel.fulltext.query;

import dev.gemel.fulltext.index.Terms;
import dev.gemel.fulltext.token.Tokenizer;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses the text of a MATCH.
 *
 * <pre>
 * or      = and (OR and)*             operand = [columns :] ( or )  |  ([columns :] group)+
 * and     = not (AND not)*            group   = [^] phrase  |  NEAR ( phrase+ [, digits] )
 * not     = operand (NOT operand)*    phrase  = string [*] (+ string [*])*
 * columns = [-] string  |  [-] { string+ }
 * </pre>
 */
public final class QueryParser {
    private static final int MAX_DEPTH = 256;
    private static final int USUAL_DISTANCE = 10;

    // A token's kind is one of these, or its one character.
    private static final char END = 0;
    private static final char STRING = 's';
    private static final char AND = '&';
    private static final char OR = '|';
    private static final char NOT = '!';

    private final List<String> columns;
    private final Detail detail;
    private final Tokenizer tokenizer;
    private byte[] text = {};
    private int start;
    private int end;
    private char kind;
    private int depth;

    public QueryParser(List<String> columns, Detail detail, Tokenizer tokenizer) {
        this.columns = columns;
        this.detail = detail;
        this.tokenizer = tokenizer;
    }

    /** {@code column} is the one to search in, or -1. */
    public Query parse(byte[] query, int column) {
        text = query;
        end = 0;
        depth = 0;
        if (text.length > 0 && text[0] == '*') {
            throw SqlException.error(
                    "unknown special query: " + string(1, text.length).strip());
        }
        advance();
        Query whole = chain(OR);
        expect(END);
        return column < 0 ? whole : within(only(column), whole);
    }

    /** The rows that may match a LIKE or GLOB pattern, given a tokenizer of trigrams; null for all rows. */
    public @Nullable Query pattern(byte[] pattern, boolean glob, int column) {
        String wildcards = glob ? "*?[" : "%_";
        int length = 0;
        while (length < pattern.length && pattern[length] != 0) {
            length++;
        }
        List<Query> parts = new ArrayList<>();
        for (int from = 0, at = 0; at <= length; at++) {
            if (at == length || wildcards.indexOf(pattern[at]) >= 0) {
                List<Query.Word> words = new ArrayList<>();
                addWords(pattern, from, at, words);
                for (int i = 0, step = detail == Detail.FULL ? words.size() : 1; i < words.size(); i += step) {
                    parts.add(new Query.Phrase(words.subList(i, i + step), false));
                }
                if (at < length && pattern[at] == '[') {
                    // The first character of a set is a member, even if it is the closing bracket.
                    at += at + 1 < length && pattern[at + 1] == '^' ? 3 : 2;
                    while (at < length && pattern[at] != ']') {
                        at++;
                    }
                }
                from = at + 1;
            }
        }
        Query all = new Query.And(parts);
        return parts.isEmpty() ? null : detail == Detail.NONE ? all : new Query.Columns(only(column), all);
    }

    private static BitSet only(int column) {
        BitSet one = new BitSet();
        one.set(column);
        return one;
    }

    private Query within(@Nullable BitSet filter, Query operand) {
        if (filter != null && detail == Detail.NONE) {
            throw SqlException.error("fts5: column queries are not supported (detail=none)");
        }
        return filter == null ? operand : new Query.Columns(filter, operand);
    }

    private Query chain(char operator) {
        List<Query> operands = new ArrayList<>();
        do {
            operands.add(operator == OR ? chain(AND) : operator == AND ? chain(NOT) : operand());
        } while (take(operator));
        return operands.size() == 1
                ? operands.get(0)
                : operator == OR
                        ? new Query.Or(operands)
                        : operator == AND ? new Query.And(operands) : new Query.Not(operands);
    }

    private Query operand() {
        BitSet filter = filter();
        if (take('(')) {
            if (++depth > MAX_DEPTH) {
                throw SqlException.limit("fts5 expression tree is too large (maximum depth " + MAX_DEPTH + ")");
            }
            Query inner = chain(OR);
            expect(')');
            depth--;
            return within(filter, inner);
        }
        List<Query> groups = new ArrayList<>();
        while (true) {
            Query group = group();
            Query filtered = within(filter, group);
            // Only among neighbours is a phrase without tokens left out.
            if (!(group instanceof Query.Phrase phrase && phrase.words().isEmpty())) {
                groups.add(filtered);
            }
            if (kind != STRING && kind != '^' && kind != '-' && kind != '{') {
                return groups.isEmpty() ? group : groups.size() == 1 ? groups.get(0) : new Query.And(groups);
            }
            filter = filter();
        }
    }

    private @Nullable BitSet filter() {
        if (kind != '-' && kind != '{' && !isBefore(':')) {
            return null;
        }
        BitSet named = new BitSet();
        boolean excluded = take('-');
        boolean several = take('{');
        do {
            require(STRING);
            named.set(column(new String(unquoted(), StandardCharsets.UTF_8)));
            advance();
        } while (several && !take('}'));
        expect(':');
        if (excluded) {
            named.flip(0, columns.size());
        }
        return named;
    }

    private int column(String name) {
        for (int i = 0; i < columns.size(); i++) {
            if (Names.same(columns.get(i), name)) {
                return i;
            }
        }
        throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + name);
    }

    private Query group() {
        if (!isBefore('(')) {
            return supported(phrase(take('^')));
        } else if (!string(start, end).equals("NEAR")) {
            throw syntaxError();
        }
        advance();
        advance();
        List<Query.Phrase> phrases = new ArrayList<>();
        do {
            phrases.add(phrase(false));
        } while (kind == STRING);
        int distance = take(',') ? distance() : USUAL_DISTANCE;
        expect(')');
        phrases.removeIf(phrase -> phrase.words().isEmpty());
        if (phrases.size() > 1 && detail != Detail.FULL) {
            throw needsDetail("NEAR");
        }
        return phrases.size() > 1
                ? new Query.Near(phrases, distance)
                : phrases.isEmpty() ? new Query.Phrase(List.of(), false) : supported(phrases.get(0));
    }

    private Query supported(Query.Phrase phrase) {
        if (detail != Detail.FULL && phrase.words().size() > (phrase.initial() ? 0 : 1)) {
            throw needsDetail("phrase");
        }
        return phrase;
    }

    private static SqlException needsDetail(String form) {
        return SqlException.error("fts5: " + form + " queries are not supported (detail!=full)");
    }

    private int distance() {
        require(STRING);
        long distance = 0;
        for (int i = start; i < end; i++) {
            if (text[i] < '0' || text[i] > '9') {
                throw SqlException.error("expected integer, got \"" + string(start, end) + "\"");
            }
            distance = Math.min(Integer.MAX_VALUE, 10 * distance + text[i] - '0');
        }
        advance();
        return (int) distance;
    }

    private Query.Phrase phrase(boolean initial) {
        List<Query.Word> words = new ArrayList<>();
        do {
            require(STRING);
            byte[] string = unquoted();
            addWords(string, 0, string.length, words);
            advance();
            boolean prefix = take('*');
            if (!words.isEmpty()) {
                words.add(new Query.Word(words.remove(words.size() - 1).term(), prefix));
            }
        } while (take('+'));
        return new Query.Phrase(words, initial);
    }

    private void addWords(byte[] string, int from, int to, List<Query.Word> into) {
        tokenizer.tokenize(
                string,
                from,
                to,
                true,
                (token, length, first, last) -> into.add(new Query.Word(Terms.of(token, length), false)));
    }

    private byte[] unquoted() {
        if (text[start] != '"') {
            return Arrays.copyOfRange(text, start, end);
        }
        byte[] string = new byte[end - start];
        int length = 0;
        for (int i = start + 1; i < end - 1; i += text[i] == '"' ? 2 : 1) {
            string[length++] = text[i];
        }
        return Arrays.copyOf(string, length);
    }

    private boolean take(char wanted) {
        boolean there = kind == wanted;
        if (there) {
            advance();
        }
        return there;
    }

    private void expect(char wanted) {
        require(wanted);
        advance();
    }

    private void require(char wanted) {
        if (kind != wanted) {
            throw syntaxError();
        }
    }

    /** Whether this token is a string, and the next is that character. */
    private boolean isBefore(char next) {
        return kind == STRING && at(afterBlanks(end)) == next;
    }

    private SqlException syntaxError() {
        return new SqlException(
                SqlException.Kind.SYNTAX,
                "fts5: syntax error near \"" + string(start, Math.min(end, start + 100)) + "\"");
    }

    private String string(int from, int to) {
        return new String(text, from, to - from, StandardCharsets.UTF_8);
    }

    /** As in SQLite, a NUL ends the text. */
    private int at(int index) {
        return index < text.length ? text[index] & 0xFF : END;
    }

    private int afterBlanks(int from) {
        int index = from;
        while (" \t\n\r".indexOf(at(index)) >= 0) {
            index++;
        }
        return index;
    }

    private void advance() {
        start = afterBlanks(end);
        int first = at(start);
        end = first == END ? start : start + 1;
        if (first == END || "(){}:,+*-^".indexOf(first) >= 0) {
            kind = (char) first;
        } else if (first == '"') {
            for (; at(end) != '"' || at(end + 1) == '"'; end += at(end) == '"' ? 2 : 1) {
                if (at(end) == END) {
                    throw new SqlException(SqlException.Kind.SYNTAX, "unterminated string");
                }
            }
            end++;
            kind = STRING;
        } else if (isBare(first)) {
            while (isBare(at(end))) {
                end++;
            }
            kind = switch (end - start > 3 ? "" : string(start, end)) {
                case "AND" -> AND;
                case "OR" -> OR;
                case "NOT" -> NOT;
                default -> STRING;
            };
        } else {
            throw syntaxError();
        }
    }

    private static boolean isBare(int c) {
        return c >= 0x80 || c == '_' || c == 0x1A || Character.isLetterOrDigit(c);
    }
}
