package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query. {@code operators.get(i)} joins {@code cores.get(i + 1)} to all before it. */
public record Select(
        With with,
        List<Core> cores,
        List<Compound> operators,
        List<Ordering> orderBy,
        @Nullable Expression limit,
        @Nullable Expression offset)
        implements Statement {
    /** How two results are joined. */
    public enum Compound {
        UNION_ALL,
        UNION,
        INTERSECT,
        EXCEPT
    }

    /** One term of a compound query. */
    public sealed interface Core {}

    /** A VALUES list. */
    public record Values(List<List<Expression>> rows) implements Core {}

    /** One SELECT, up to its WINDOW clause. */
    public record Simple(
            boolean distinct,
            List<Item> items,
            List<From> from,
            @Nullable Expression where,
            List<Expression> groupBy,
            @Nullable Expression having,
            List<NamedWindow> windows)
            implements Core {}

    /** A definition of the WINDOW clause. */
    public record NamedWindow(String name, Window window) {}

    /** An element of a result list. */
    public sealed interface Item {}

    /** {@code *} or {@code table.*}. */
    public record Star(@Nullable Name table) implements Item {}

    /** {@code text} is the expression as written. */
    public record Result(Expression expression, @Nullable Name alias, String text) implements Item {}

    public static Select of(Core core) {
        return new Select(With.NONE, List.of(core), List.of(), List.of(), null, null);
    }

    /** {@code SELECT * FROM} these tables. */
    public static Select allOf(List<From> from) {
        return of(new Simple(false, List.of(new Star(null)), from, null, List.of(), null, List.of()));
    }
}
