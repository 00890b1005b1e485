package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Query.Certainty;

/**
 * A column or an expression, with what the generators must know to use it in a query that has one right answer.
 *
 * @param origin the stored column whose affinity and collation it has, or empty
 */
record Term(String sql, Kind kind, String origin, Certainty certainty) {
    enum Kind {
        /** Integers too small to overflow. */
        INTEGER,
        /** Multiples of a quarter, whose sum is the same in any order. */
        REAL,
        TEXT,
        /** Text under a collation that takes different texts as equal. */
        FOLDED,
        /** Any value. */
        MIXED
    }

    static Term computed(String sql, Kind kind) {
        return new Term(sql, kind, "", Certainty.EXACT);
    }

    Term named(String name) {
        return new Term(name, kind, origin, certainty);
    }

    Term with(Certainty changed) {
        return new Term(sql, kind, origin, changed);
    }

    boolean isExact() {
        return certainty == Certainty.EXACT;
    }

    /** This term after an operator that keeps any one of equal values, or gives them in any order. */
    Term amongEquals() {
        return isExact() && (kind == Kind.FOLDED || kind == Kind.MIXED) ? with(Certainty.BLURRED) : this;
    }

    @Override
    public String toString() {
        return sql;
    }
}
