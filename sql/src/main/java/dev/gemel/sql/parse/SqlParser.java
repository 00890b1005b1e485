package dev.gemel.sql.parse;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.Statement;
import java.util.List;
import java.util.Objects;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;

/** Turns text into syntax trees. No ANTLR type leaves this package. */
public final class SqlParser {
    private SqlParser() {}

    /** Parses the first statement at or after {@code offset}; null if only blanks, comments and semicolons are left. */
    public static @Nullable Parsed next(String text, int offset) {
        if (text.length() > Limits.TEXT_CHARS) {
            throw SqlException.limit("statement too long: the limit is " + Limits.TEXT_CHARS + " characters");
        }
        Parsed parsed = RepeatedTexts.find(text, offset);
        if (parsed == null) {
            Tokenizer tokens = new Tokenizer(text, offset);
            if (tokens.isAtEnd()) {
                return null;
            }
            parsed = parseAtAnyDepth(text, offset, tokens);
            RepeatedTexts.offer(text, offset, parsed);
        }
        return parsed;
    }

    private static Parsed parseAtAnyDepth(String text, int offset, Tokenizer tokens) {
        try {
            return parse(text, tokens, DeepStack.SHALLOW_LEVELS);
        } catch (TreeParser.TooDeep e) {
            return DeepStack.call(() -> {
                try {
                    return parse(text, new Tokenizer(text, offset), Limits.NESTING + 1);
                } catch (TreeParser.TooDeep again) {
                    throw Limits.tooDeep();
                }
            });
        }
    }

    private static Parsed parse(String text, Tokenizer tokens, int maxDepth) {
        try {
            SqlGrammar.SingleContext tree = new TreeParser(new Tokens(tokens), maxDepth).single();
            Source source = new Source(text, tree.getStart().getStartIndex());
            Statement statement = new Statements(source).statement(tree);
            int end = tree.end.getType() == Token.EOF ? text.length() : tree.end.getStopIndex() + 1;
            int last = tree.statement().getStop().getStopIndex() + 1;
            String own = text.substring(tree.getStart().getStartIndex(), last);
            String tail = text.substring(last, tree.end.getStartIndex());
            return new Parsed(statement, own, tail.isBlank() ? tail : "", end, tokens.parameterNames());
        } catch (ParseCancellationException e) {
            throw new Source(text, 0).syntaxError(offender(e));
        } catch (StackOverflowError e) {
            // This thread's stack is very small, or was nearly used up.
            throw Limits.tooDeep();
        }
    }

    /** Parses a text that must be one statement, such as a stored definition. */
    public static Parsed one(String text) {
        Parsed parsed = next(text, 0);
        if (parsed == null || !new Tokenizer(text, parsed.end()).isAtEnd()) {
            throw new SqlException(SqlException.Kind.SYNTAX, "expected exactly one statement");
        }
        return parsed;
    }

    /** All keywords, in upper case. */
    public static List<String> keywords() {
        return Keywords.all();
    }

    public static boolean isKeyword(String word) {
        return Keywords.typeOf(word, 0, word.length()) != SqlGrammar.ID;
    }

    private static Token offender(ParseCancellationException failure) {
        RecognitionException cause = (RecognitionException) Objects.requireNonNull(failure.getCause());
        return cause.getOffendingToken();
    }
}
