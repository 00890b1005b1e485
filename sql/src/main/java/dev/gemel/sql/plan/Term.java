package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the conditions that a join's rows must all meet. */
final class Term {
    final Expr condition;

    /** The input in whose ON clause it stands, or null for WHERE. */
    final @Nullable JoinInput on;

    /** Whether it follows from other terms, and is there only for a search to use. */
    final boolean implied;

    /** The term of which it is one input's share, checked early. */
    @Nullable
    Term whole;

    /** The inputs that must have a row before it is checked. */
    long needs;

    /** The share of rows that it is expected to let through. */
    double selectivity = 1;

    Term(Expr condition, @Nullable JoinInput on, boolean implied) {
        this.condition = condition;
        this.on = on;
        this.implied = implied;
    }

    /** Whether it decides which rows of that input an outer join matches. */
    boolean matches(JoinInput input) {
        return input.equals(on) && input.relation.isOuter();
    }

    /** Whether rows of the input that fail it may be passed over unread. */
    boolean mayLimit(JoinInput input) {
        return (on != null && on.relation.isOuter()) ? input.equals(on) : !input.relation.isOuter();
    }

    /** Whether adding the input to those of {@code outer} is what lets it be checked. */
    boolean isCompletedBy(JoinInput input, long outer) {
        return (needs & input.bit) != 0 && (needs & ~(outer | input.bit)) == 0;
    }

    static List<Expr> conditions(List<Term> terms) {
        List<Expr> cheap = new ArrayList<>();
        List<Expr> dear = new ArrayList<>();
        for (Term term : terms) {
            if (!term.implied) {
                (term.condition.hasCorrelatedSubquery() ? dear : cheap).add(term.condition);
            }
        }
        cheap.addAll(dear);
        return cheap;
    }
}
