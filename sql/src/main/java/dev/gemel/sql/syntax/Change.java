package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** INSERT, UPDATE or DELETE. */
public sealed interface Change extends Statement {
    With with();

    /** The text of a {@code /*+ ... *}{@code /} comment after the first keyword, trimmed. */
    @Nullable
    String hint();

    Target target();

    List<Select.Item> returning();

    /** The table that is changed. */
    record Target(
            QualifiedName name,
            @Nullable Name alias,
            @Nullable Name indexedBy,
            boolean notIndexed) {}

    /** With several columns, the value is a row or a subquery. */
    record Assignment(List<Name> columns, Expression value) {}

    /** An ON CONFLICT clause. {@code target} may be empty, and DO NOTHING has no assignments. */
    record Upsert(
            List<Ordering> target,
            @Nullable Expression targetWhere,
            List<Assignment> assignments,
            @Nullable Expression where) {}

    /** ORDER BY and LIMIT of an UPDATE or DELETE. */
    record Limit(
            List<Ordering> orderBy,
            Expression count,
            @Nullable Expression offset) {}

    /** {@code source} is null for DEFAULT VALUES. */
    record Insert(
            With with,
            @Nullable String hint,
            @Nullable ConflictAction conflict,
            Target target,
            List<Name> columns,
            @Nullable Select source,
            List<Upsert> upserts,
            List<Select.Item> returning)
            implements Change {}

    record Update(
            With with,
            @Nullable String hint,
            @Nullable ConflictAction conflict,
            Target target,
            List<Assignment> assignments,
            List<From> from,
            @Nullable Expression where,
            List<Select.Item> returning,
            @Nullable Limit limit)
            implements Change {}

    record Delete(
            With with,
            @Nullable String hint,
            Target target,
            @Nullable Expression where,
            List<Select.Item> returning,
            @Nullable Limit limit)
            implements Change {}
}
