package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Common table expressions. Any of them may be recursive, with or without the keyword. */
public record With(List<Definition> tables) {
    public static final With NONE = new With(List.of());

    /** {@code materialized} is null unless it was written. */
    public record Definition(
            Name name, List<Name> columns, @Nullable Boolean materialized, Select query) {}
}
