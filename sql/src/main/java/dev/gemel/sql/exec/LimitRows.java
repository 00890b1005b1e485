package dev.gemel.sql.exec;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** LIMIT and OFFSET. A negative limit is none. */
final class LimitRows extends Operator {
    private final Operator input;
    private final Evaluator count;
    private final @Nullable Evaluator offset;
    private final Value scratch = new Value();
    private long toSkip;
    private long left;

    LimitRows(Node.Limit node, Operators operators) {
        input = operators.of(node.input());
        count = operators.environment.evaluator(node.count());
        offset = node.offset() == null ? null : operators.environment.evaluator(node.offset());
    }

    @Override
    void open() {
        long wanted = integer(count);
        left = wanted < 0 ? Long.MAX_VALUE : wanted;
        toSkip = offset == null || left == 0 ? 0 : Math.max(0, integer(offset));
        if (left > 0) {
            input.open();
            limit(left);
        }
    }

    private long integer(Evaluator expression) {
        Value value = Affinity.INTEGER.apply(expression.eval(), scratch);
        if (value.type() != Value.INTEGER) {
            throw new SqlException(SqlException.Kind.MISMATCH, "datatype mismatch: LIMIT and OFFSET take integers");
        }
        return value.integer();
    }

    @Override
    void limit(long rows) {
        long total = Math.min(rows, left) + toSkip;
        if (left > 0 && total > 0) {
            input.limit(total);
        }
    }

    @Override
    boolean next() {
        if (toSkip > 0) {
            left = input.skip(toSkip) < toSkip ? 0 : left;
            toSkip = 0;
        }
        return left-- > 0 && input.next();
    }
}
