package dev.gemel.sql.table;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a search reads: leading terms that are each fixed, listed or skipped, and then perhaps a range.
 *
 * @param equal by term; null for one that is skipped, by trying each value that it has
 * @param least the parts of the lower bound, in SQL's order, on the terms after those; {@code greatest} likewise
 * @param other PREFIX or NOT_NULL on the next term, where there are no such bounds
 */
record KeyBounds(
        @Nullable ColumnConstraint[] equal,
        List<ColumnConstraint> least,
        List<ColumnConstraint> greatest,
        @Nullable ColumnConstraint other) {
    boolean hasRange() {
        return !least.isEmpty() || !greatest.isEmpty() || other != null;
    }

    boolean isSearch() {
        return equal.length > 0 || hasRange();
    }

    /** Whether a term has one value throughout the search. */
    boolean isFixed(int term) {
        ColumnConstraint constraint = term < equal.length ? equal[term] : null;
        return constraint != null && constraint.kind() != ColumnConstraint.Kind.IN;
    }

    boolean hasList() {
        for (ColumnConstraint constraint : equal) {
            if (constraint != null && constraint.kind() == ColumnConstraint.Kind.IN) {
                return true;
            }
        }
        return false;
    }

    boolean skipsTerms() {
        return equal.length > 0 && equal[0] == null;
    }

    boolean excludesNull(int term) {
        ColumnConstraint constraint = term < equal.length ? equal[term] : null;
        return constraint != null ? constraint.kind() != ColumnConstraint.Kind.IS : term == equal.length && hasRange();
    }

    /** How many combinations of listed values it searches for. */
    double listedValues() {
        double product = 1;
        for (int term = 0; term < equal.length; term++) {
            ColumnConstraint constraint = equal[term];
            product *= constraint == null || continuesList(term) ? 1 : constraint.values();
        }
        return product;
    }

    /** Whether a term takes its values from the same rows as the term before it. */
    boolean continuesList(int term) {
        ColumnConstraint own = equal[term];
        ColumnConstraint before = term == 0 ? null : equal[term - 1];
        return own != null
                && before != null
                && own.kind() == ColumnConstraint.Kind.IN
                && own.argument() == before.argument();
    }

    List<ColumnConstraint> constraints() {
        List<ColumnConstraint> all = new ArrayList<>();
        for (ColumnConstraint constraint : equal) {
            if (constraint != null) {
                all.add(constraint);
            }
        }
        all.addAll(least);
        all.addAll(greatest);
        if (other != null) {
            all.add(other);
        }
        return all;
    }
}
