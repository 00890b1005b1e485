package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * CREATE TABLE.
 *
 * @param query that of CREATE TABLE AS, which has no columns
 * @param closingParenthesis the offset of the one that ends the definitions, or -1
 */
public record CreateTable(
        boolean temporary,
        boolean ifNotExists,
        QualifiedName name,
        List<ColumnDefinition> columns,
        List<Constraint> constraints,
        int closingParenthesis,
        boolean withoutRowid,
        boolean strict,
        @Nullable Options options,
        @Nullable Select query)
        implements Statement {}
