package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;

/** One term of an order. */
public record SortKey(Expr value, Collation collation, boolean descending, boolean nullsFirst) {
    public static SortKey ascending(Expr value) {
        return new SortKey(value, value.collationOrBinary(), false, true);
    }

    public static SortKey of(Expr value, Collation collation, Ordering term) {
        Boolean nullsFirst = term.nullsFirst();
        return new SortKey(value, collation, term.descending(), nullsFirst != null ? nullsFirst : !term.descending());
    }

    public void write(Value current, KeyWriter key) {
        key.add(current, collation, descending, nullsFirst);
    }

    /** Appends the current value of each term. */
    public static void writeAll(SortKey[] terms, KeyWriter key) {
        for (SortKey term : terms) {
            term.write(term.value.eval(), key);
        }
    }

    public boolean isSame(SortKey other) {
        return value.core().isSame(other.value.core())
                && collation.isSame(other.collation)
                && descending == other.descending
                && nullsFirst == other.nullsFirst;
    }
}
