package dev.gemel.sql.function;

import dev.gemel.sql.value.Collation;
import org.jspecify.annotations.Nullable;

/**
 * One place in a statement where a function is called.
 *
 * @param collation that of the leftmost argument that has one, else BINARY; min, max and nullif compare by it
 * @param storedIn null in a query. Where the result is stored, and so may not depend on the clock or the time zone:
 *     "an index", "a CHECK constraint" or "a generated column"
 */
public record CallSite(
        FunctionContext context,
        int argumentCount,
        Collation collation,
        @Nullable String storedIn) {}
