package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** CREATE INDEX. */
public record CreateIndex(
        boolean unique,
        boolean ifNotExists,
        QualifiedName name,
        Name table,
        List<Ordering> terms,
        @Nullable Expression where,
        @Nullable Options options)
        implements Statement {}
