package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.nio.charset.StandardCharsets;

/** See {@link Op.PatternEdge}. It is made of the bytes before the pattern's first wildcard. */
final class PatternEdge extends Evaluator {
    private final Op.PatternEdge op;
    private final Evaluator[] operands;
    private final Value text = new Value();
    private final Value escapeText = new Value();
    private final Value result = new Value();

    PatternEdge(Op.PatternEdge op, Evaluator[] operands) {
        this.op = op;
        this.operands = operands;
    }

    @Override
    public Value eval() {
        Value pattern = operands[0].eval().withBytes(text);
        if (pattern.isNull()) {
            return pattern;
        }
        int escape = escape();
        byte[] bytes = result.reserve(Value.TEXT, pattern.length());
        int length = 0;
        for (int at = pattern.offset(); at < pattern.end() && escape >= 0; at++) {
            boolean escaped = escape > 0 && pattern.array()[at] == escape && at + 1 < pattern.end();
            byte b = pattern.array()[escaped ? ++at : at];
            if (b == 0 || b == -1 || (!escaped && (b == escape || (op.glob() ? "*?[" : "%_").indexOf(b) >= 0))) {
                break;
            }
            bytes[length++] = op.foldsCase() ? (byte) Collation.lower(b) : b;
        }
        length = wholeCharacters(bytes, length);
        if (op.upper() && length > 0) {
            bytes[length - 1]++;
        }
        return result.point(op.upper() && length == 0 ? Value.BLOB : Value.TEXT, bytes, 0, length);
    }

    /** The escape character, 0 if there is none, or -1 if it is one that leaves no prefix to be sure of. */
    private int escape() {
        Value escape = operands.length > 1 ? operands[1].eval().withBytes(escapeText) : null;
        if (escape == null) {
            return 0;
        }
        return !escape.isNull() && escape.length() == 1 && escape.array()[escape.offset()] > 0
                ? escape.array()[escape.offset()]
                : -1;
    }

    /** Matching takes all malformed sequences for one character, so a prefix ends before the first of them. */
    private static int wholeCharacters(byte[] bytes, int length) {
        for (int at = 0; at < length; at++) {
            if (bytes[at] < 0) {
                String rest = new String(bytes, at, length - at, StandardCharsets.UTF_8);
                int end = 0;
                while (end < rest.length() && rest.charAt(end) < '\uFFFD') {
                    end++;
                }
                return at + rest.substring(0, end).getBytes(StandardCharsets.UTF_8).length;
            }
        }
        return length;
    }
}
