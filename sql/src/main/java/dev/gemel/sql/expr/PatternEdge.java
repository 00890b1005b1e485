package dev.gemel.sql.expr;

import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;

/** A bound on the text that a LIKE or GLOB pattern can match, from the characters before its first wildcard. */
public final class PatternEdge extends Expr {
    private final Expr pattern;
    private final boolean glob;
    private final boolean foldsCase;
    private final boolean upper;
    private final Value text = new Value();
    private final Value result = new Value();

    /** The lower edge is inclusive and the upper exclusive. */
    public PatternEdge(Expr pattern, boolean glob, boolean foldsCase, boolean upper) {
        super(pattern);
        this.pattern = pattern;
        this.glob = glob;
        this.foldsCase = foldsCase;
        this.upper = upper;
    }

    @Override
    public Value eval() {
        Value value = pattern.eval().withBytes(text);
        if (value.isNull()) {
            return value;
        }
        int length = 0;
        // Matching decodes characters leniently, so only ASCII is sure to match just its own byte.
        while (length < value.length() && isLiteral(value.array()[value.offset() + length])) {
            length++;
        }
        byte[] bytes = result.reserve(upper && length == 0 ? Value.BLOB : Value.TEXT, length);
        for (int i = 0; i < length; i++) {
            byte b = value.array()[value.offset() + i];
            bytes[i] = (byte) ((foldsCase ? Collation.lower(b) : b) + (upper && i == length - 1 ? 1 : 0));
        }
        return result;
    }

    private boolean isLiteral(byte b) {
        return b > 0 && (glob ? "*?[" : "%_").indexOf(b) < 0;
    }

    @Override
    protected Object signature() {
        return List.of(glob, foldsCase, upper);
    }
}
