package dev.gemel.shell.terminal;

import dev.gemel.shell.text.SqlScanner;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Colours SQL as it is typed, unless NO_COLOR is set. */
final class Colours extends DefaultHighlighter {
    private final Vocabulary vocabulary;
    private final boolean enabled = System.getenv("NO_COLOR") == null;

    Colours(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    @Override
    public AttributedString highlight(LineReader reader, String text) {
        if (!enabled || reader.getSearchTerm() != null || text.stripLeading().startsWith(".")) {
            return super.highlight(reader, text);
        }
        AttributedStringBuilder coloured = new AttributedStringBuilder();
        for (SqlScanner scanner = new SqlScanner().feed(text); scanner.next(); ) {
            String token = text.substring(scanner.start(), scanner.end());
            coloured.append(token, styleOf(scanner.token(), token));
        }
        return coloured.toAttributedString();
    }

    private AttributedStyle styleOf(SqlScanner.Token kind, String token) {
        AttributedStyle plain = AttributedStyle.DEFAULT;
        return switch (kind) {
            case COMMENT -> plain.faint();
            case STRING -> plain.foreground(AttributedStyle.GREEN);
            case WORD ->
                Character.isDigit(token.charAt(0))
                        ? plain.foreground(AttributedStyle.YELLOW)
                        : vocabulary.isKeyword(token) ? plain.bold().foreground(AttributedStyle.CYAN) : plain;
            case SPACE, QUOTED_NAME, SYMBOL -> plain;
        };
    }
}
