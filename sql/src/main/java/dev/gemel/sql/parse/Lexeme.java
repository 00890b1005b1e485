package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.PackedCells;
import org.antlr.v4.runtime.CommonToken;
import org.jspecify.annotations.Nullable;

/** A token. Its text is cut from the source only when asked for. */
final class Lexeme extends CommonToken {
    private final String whole;

    /** The text of a hint comment right after this token. */
    @Nullable
    String hint;

    /** The rows of {@code LITERAL_ROWS}. */
    PackedCells.@Nullable Rows rows;

    /** The index of a parameter. */
    int parameter;

    Lexeme(int type, String whole, int start, int end) {
        super(type);
        this.whole = whole;
        setStartIndex(start);
        setStopIndex(end - 1);
    }

    @Override
    public String getText() {
        return whole.substring(getStartIndex(), getStopIndex() + 1);
    }
}
