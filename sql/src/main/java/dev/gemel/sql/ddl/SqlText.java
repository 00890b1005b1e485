package dev.gemel.sql.ddl;

import dev.gemel.sql.syntax.Span;

/** Small steps through, and edits of, the text of a definition that is known to parse. */
final class SqlText {
    private SqlText() {}

    static String replace(String sql, Span span, String replacement) {
        return sql.substring(0, span.start()) + replacement + sql.substring(span.end());
    }

    static String insert(String sql, int offset, String addition) {
        return replace(sql, new Span(offset, offset), addition);
    }

    /** Widens a span over the spaces before it. A line break stays, since it may end a comment. */
    static Span withBlanksBefore(String sql, Span span) {
        int start = span.start();
        while (start > 0 && (sql.charAt(start - 1) == ' ' || sql.charAt(start - 1) == '\t')) {
            start--;
        }
        return new Span(start, span.end());
    }

    /** Returns the offset of the next token. */
    static int skipBlanks(String sql, int offset) {
        int at = offset;
        while (at < sql.length()) {
            if (sql.startsWith("--", at)) {
                at = past(sql, "\n", at + 2);
            } else if (sql.startsWith("/*", at)) {
                at = past(sql, "*/", at + 2);
            } else if (sql.charAt(at) <= ' ') {
                at++;
            } else {
                break;
            }
        }
        return at;
    }

    /** Returns the offset past the parenthesis that closes the one at {@code offset}. */
    static int skipParentheses(String sql, int offset) {
        int depth = 0;
        int at = offset;
        do {
            at = skipBlanks(sql, at);
            char c = sql.charAt(at++);
            if (c == '\'' || c == '"' || c == '`' || c == '[') {
                at = past(sql, c == '[' ? "]" : String.valueOf(c), at);
            }
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        } while (depth > 0);
        return at;
    }

    private static int past(String sql, String closer, int from) {
        int found = sql.indexOf(closer, from);
        return found < 0 ? sql.length() : found + closer.length();
    }
}
