package dev.gemel.shell.text;

/**
 * Cuts SQL into just enough tokens to find where statements end and to colour them. It accepts any text, and can go on
 * inside a string or comment that an earlier line left open, so a long statement is scanned once.
 */
public final class SqlScanner {
    /** {@link #WORD} covers numbers too. */
    public enum Token {
        SPACE,
        COMMENT,
        STRING,
        QUOTED_NAME,
        WORD,
        SYMBOL
    }

    private String text = "";
    private int start;
    private int end;
    private Token token = Token.SPACE;

    /** What closes the token that the last text ended in, or "". */
    private String closer = "";

    /** Goes on with the next piece of text. */
    public SqlScanner feed(String more) {
        text = more;
        start = 0;
        end = 0;
        return this;
    }

    public boolean next() {
        start = end;
        if (start == text.length()) {
            return false;
        }
        char c = text.charAt(start);
        if (!closer.isEmpty()) {
            enclosed(token, closer, 0);
        } else if (c == '\'') {
            enclosed(Token.STRING, "'", 1);
        } else if (c == '"' || c == '`' || c == '[') {
            enclosed(Token.QUOTED_NAME, c == '[' ? "]" : String.valueOf(c), 1);
        } else if (text.startsWith("/*", start)) {
            enclosed(Token.COMMENT, "*/", 2);
        } else if (text.startsWith("--", start)) {
            enclosed(Token.COMMENT, "\n", 2);
            closer = "";
        } else {
            token = c <= ' ' || c == '\uFEFF' ? Token.SPACE : isWordPart(c) ? Token.WORD : Token.SYMBOL;
            end++;
            while (token == Token.WORD && end < text.length() && isWordPart(text.charAt(end))) {
                end++;
            }
        }
        return true;
    }

    private void enclosed(Token kind, String closing, int openerLength) {
        int at = text.indexOf(closing, start + openerLength);
        token = kind;
        closer = at < 0 ? closing : "";
        end = at < 0 ? text.length() : at + closing.length();
    }

    private static boolean isWordPart(char c) {
        return c >= 0x80 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
    }

    public Token token() {
        return token;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    public boolean isBlank() {
        return token == Token.SPACE || token == Token.COMMENT;
    }

    /** Whether the token is that word, in any case, or that symbol. */
    public boolean is(String word) {
        return (token == Token.WORD || token == Token.SYMBOL)
                && end - start == word.length()
                && text.regionMatches(true, start, word, 0, word.length());
    }

    /** Whether the text so far ends inside a string, a quoted name or a block comment. */
    public boolean isOpen() {
        return !closer.isEmpty();
    }
}
