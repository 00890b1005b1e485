package dev.gemel.sql.logical;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** LIMIT and OFFSET. */
public record Limit(Expr count, @Nullable Expr offset) {
    static @Nullable Limit map(@Nullable Limit limit, Expr.Mapping mapping) {
        return limit == null
                ? null
                : new Limit(mapping.apply(limit.count), limit.offset == null ? null : mapping.apply(limit.offset));
    }

    public static List<Expr> expressions(@Nullable Limit limit) {
        return limit == null
                ? List.of()
                : limit.offset == null ? List.of(limit.count) : List.of(limit.count, limit.offset);
    }
}
