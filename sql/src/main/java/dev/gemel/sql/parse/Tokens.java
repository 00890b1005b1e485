package dev.gemel.sql.parse;

import java.util.Arrays;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenSource;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.Interval;
import org.jspecify.annotations.Nullable;

/** The tokens of a statement, as ANTLR reads them. None is made until it is looked at, so none past the statement's end. */
final class Tokens implements TokenStream {
    private final Tokenizer tokenizer;
    private Lexeme[] read = new Lexeme[32];
    private int count;

    /** The index of the next token to be consumed. */
    int position;

    Tokens(Tokenizer tokenizer) {
        this.tokenizer = tokenizer;
    }

    @Override
    public Lexeme get(int index) {
        while (index >= count) {
            if (count == read.length) {
                read = Arrays.copyOf(read, 2 * count);
            }
            read[count++] = tokenizer.next();
        }
        return read[index];
    }

    @Override
    public Lexeme LT(int ahead) {
        int index = ahead < 0 ? position + ahead : position + ahead - 1;
        return index < count ? read[index] : get(index);
    }

    @Override
    public int LA(int ahead) {
        return (ahead == 1 && position < count ? read[position] : LT(ahead)).getType();
    }

    /** The token that was consumed last, or null. */
    @Nullable
    Lexeme previous() {
        return position == 0 ? null : read[position - 1];
    }

    @Override
    public void consume() {
        position++;
    }

    @Override
    public int index() {
        return position;
    }

    @Override
    public void seek(int index) {
        position = index;
    }

    @Override
    public int size() {
        return count;
    }

    @Override
    public int mark() {
        return 0;
    }

    @Override
    public void release(int marker) {}

    @Override
    public String getSourceName() {
        return "SQL";
    }

    // ANTLR asks for the rest only to recover from an error or to describe one, and does neither here.

    @Override
    public TokenSource getTokenSource() {
        throw new UnsupportedOperationException();
    }

    @Override
    public String getText(Interval interval) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String getText() {
        throw new UnsupportedOperationException();
    }

    @Override
    public String getText(RuleContext context) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String getText(Token start, Token stop) {
        throw new UnsupportedOperationException();
    }
}
