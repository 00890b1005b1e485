package dev.gemel.sql.plan;

import dev.gemel.sql.expr.Expr;
import org.jspecify.annotations.Nullable;

/** One of the conditions that a join's rows must all meet. */
final class Term {
    final Expr condition;

    /** The relation in whose ON clause it stands, or null for WHERE. */
    final @Nullable Relation on;

    /** Whether it follows from another term, and is there only for an index to use. */
    final boolean derived;

    /** The term of which it is one relation's share, checked early. */
    @Nullable
    Term whole;

    /** The relations that must have a row before it is checked. */
    long needs;

    /** The share of rows that it is expected to let through. */
    double selectivity = 1;

    Term(Expr condition, @Nullable Relation on, boolean derived) {
        this.condition = condition;
        this.on = on;
        this.derived = derived;
    }

    /** The relation whose rows it matches, if it belongs to an outer join. */
    @Nullable
    Relation outerJoin() {
        return on != null && on.isOuter() ? on : null;
    }

    /** Whether rows of the relation that fail it may be passed over unread. */
    boolean mayLimit(Relation relation) {
        Relation outer = outerJoin();
        return outer != null ? outer.equals(relation) : !relation.isOuter();
    }
}
