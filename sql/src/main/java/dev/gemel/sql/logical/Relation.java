package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.From;
import dev.gemel.sql.table.TableSource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An element of a FROM clause. A subquery's columns are followed by one that numbers its rows.
 *
 * @param join how it joins all relations before it
 * @param on the conditions that must stay with it: those of an outer join, and all in a join that has a RIGHT or FULL
 */
public record Relation(int source, String alias, Content content, From.Join join, List<Expr> on) {
    /** Where its rows come from. */
    public sealed interface Content {}

    /**
     * A stored table or a table-valued function.
     *
     * @param definitions by column, the formula of a virtual one, or the default of one that an old row may lack
     * @param indexed the table's {@link TableSource#indexedExpressions}
     * @param partials the table's {@link TableSource#partialConditions}
     * @param arguments those of a function
     */
    public record TableRef(
            TableSource table,
            Map<Integer, Expr> definitions,
            List<Expr> indexed,
            List<Expr> partials,
            List<Expr> arguments)
            implements Content {}

    /** A subquery, view or common table expression. */
    public record Derived(Query query) implements Content {}

    /** A common table expression that is computed once for all its mentions. */
    public record Shared(Subquery subquery) implements Content {}

    /** Whether a row of NULLs stands in when none of its rows match: LEFT and FULL. */
    public boolean isOptional() {
        return join == From.Join.LEFT || join == From.Join.FULL;
    }

    /** Whether its unmatched rows are kept: RIGHT and FULL. */
    public boolean isPreserved() {
        return join == From.Join.RIGHT || join == From.Join.FULL;
    }

    public boolean isOuter() {
        return isOptional() || isPreserved();
    }

    /** The query of a derived relation, else null. */
    public @Nullable Query query() {
        return content instanceof Derived derived ? derived.query : null;
    }

    public Relation withQuery(Query query) {
        return new Relation(source, alias, new Derived(query), join, on);
    }

    public Relation joinedBy(From.Join kind, List<Expr> conditions) {
        return new Relation(source, alias, content, kind, List.copyOf(conditions));
    }

    Relation map(Expr.Mapping mapping) {
        Content mapped = content;
        if (content instanceof Derived derived) {
            mapped = new Derived(derived.query.map(mapping));
        } else if (content instanceof TableRef ref && !ref.arguments.isEmpty()) {
            mapped = new TableRef(
                    ref.table, ref.definitions, ref.indexed, ref.partials, Expr.mapAll(ref.arguments, mapping));
        }
        return new Relation(source, alias, mapped, join, Expr.mapAll(on, mapping));
    }

    /** What it evaluates in the scope of its block: its conditions and arguments. */
    public List<Expr> expressions() {
        return content instanceof TableRef ref ? Exprs.concat(on, ref.arguments) : on;
    }
}
