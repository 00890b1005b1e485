package dev.gemel.sql.exec;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** LIMIT and OFFSET. A negative limit is none. */
public final class Slice implements RowSource {
    private final RowSource input;
    private final Expr count;
    private final @Nullable Expr offset;
    private final Value scratch = new Value();
    private long toSkip;
    private long left;

    public Slice(RowSource input, Expr count, @Nullable Expr offset) {
        this.input = input;
        this.count = count;
        this.offset = offset;
    }

    @Override
    public void open() {
        long wanted = integer(count);
        left = wanted < 0 ? Long.MAX_VALUE : wanted;
        toSkip = offset == null || left == 0 ? 0 : Math.max(0, integer(offset));
        if (left > 0) {
            input.open();
            limit(left);
        }
    }

    private long integer(Expr expression) {
        Value value = Affinity.INTEGER.apply(expression.eval(), scratch);
        if (value.type() != Value.INTEGER) {
            throw new SqlException(SqlException.Kind.MISMATCH, "datatype mismatch: LIMIT and OFFSET take integers");
        }
        return value.integer();
    }

    @Override
    public void limit(long rows) {
        long total = Math.min(rows, left) + toSkip;
        if (left > 0 && total > 0) {
            input.limit(total);
        }
    }

    @Override
    public boolean next() {
        for (; toSkip > 0; toSkip--) {
            if (!input.next()) {
                left = 0;
                toSkip = 0;
                return false;
            }
        }
        return left-- > 0 && input.next();
    }

    @Override
    public Value column(int index) {
        return input.column(index);
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
    }
}
