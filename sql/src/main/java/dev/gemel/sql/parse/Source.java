package dev.gemel.sql.parse;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Span;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The text being parsed: names, spans and errors, for the classes that build the tree. */
final class Source {
    private final String text;
    private final int origin;

    Source(String text, int origin) {
        this.text = text;
        this.origin = origin;
    }

    Span span(Token first, Token last) {
        return new Span(first.getStartIndex() - origin, last.getStopIndex() + 1 - origin);
    }

    Span span(ParserRuleContext node) {
        return span(node.getStart(), node.getStop());
    }

    String text(ParserRuleContext node) {
        return text(node.getStart(), node.getStop());
    }

    String text(Token first, Token last) {
        return text.substring(first.getStartIndex(), last.getStopIndex() + 1);
    }

    String between(Token before, Token after) {
        return text.substring(before.getStopIndex() + 1, after.getStartIndex()).strip();
    }

    /** The name that is the node's one token. */
    Name name(ParserRuleContext node) {
        return name(node.getStart());
    }

    Name name(Token token) {
        int start = token.getStartIndex();
        int end = token.getStopIndex() + 1;
        char first = text.charAt(start);
        String raw = text.substring(start, end);
        Span span = new Span(start - origin, end - origin);
        return Literals.isQuote(first) ? new Name(Literals.unquote(raw), first, span) : new Name(raw, (char) 0, span);
    }

    @Nullable
    Name optionalName(@Nullable ParserRuleContext node) {
        return node == null ? null : name(node.getStop());
    }

    List<Name> names(SqlGrammar.@Nullable NamesContext node) {
        return nameList(node == null ? null : node.nameList());
    }

    List<Name> nameList(SqlGrammar.@Nullable NameListContext node) {
        if (node == null) {
            return List.of();
        }
        List<Name> names = new ArrayList<>();
        for (int i = 0; i < node.size; i += 2) {
            names.add(name(node.node(i)));
        }
        return names;
    }

    QualifiedName qualified(SqlGrammar.QualifiedContext node) {
        return new QualifiedName(node.size == 1 ? null : name(node.getStart()), name(node.getStop()));
    }

    SqlException syntaxError(Token token) {
        String shown = token.getType() == SqlGrammar.LITERAL_ROWS ? "(" : token.getText();
        shown = shown.length() > 100 ? shown.substring(0, 100) + "..." : shown;
        return switch (token.getType()) {
            case Token.EOF -> errorAt(token, "incomplete input");
            case SqlGrammar.ILLEGAL -> errorAt(token, "unrecognized token: \"" + shown + "\"");
            default -> errorAt(token, "near \"" + shown + "\": syntax error");
        };
    }

    SqlException errorAt(Token token, String message) {
        int offset = token.getStartIndex();
        int line = 1;
        for (int i = 0; i < offset; i++) {
            line += text.charAt(i) == '\n' ? 1 : 0;
        }
        int column = offset - text.lastIndexOf('\n', offset - 1);
        return new SqlException(SqlException.Kind.SYNTAX, message + " (line " + line + ", column " + column + ")");
    }
}
