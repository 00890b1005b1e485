package dev.gemel.sql.plan;

import dev.gemel.sql.exec.Slice;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** LIMIT and OFFSET. */
public record Limit(Expr count, @Nullable Expr offset) {
    static Query.Built apply(@Nullable Limit limit, RowSource rows, double estimate) {
        if (limit == null) {
            return new Query.Built(rows, estimate);
        }
        Value known = Constant.literalOf(limit.count);

        return new Query.Built(
                new Slice(rows, limit.count, limit.offset),
                known != null && known.asLong() >= 0 ? Math.min(estimate, known.asDouble()) : estimate);
    }
}
