package dev.gemel.sql.logical;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A bound query. */
public sealed interface Query permits Block, Compound, Recursive, Values {
    /** The number of its columns. */
    int width();

    /** Maps all its expressions, and those of the queries in its FROM clauses. */
    Query map(Expr.Mapping mapping);

    /** Adds all its expressions, and the sources that it defines. Both include the queries in its FROM clauses. */
    void collect(List<Expr> expressions, BitSet defined);

    /** The sources of enclosing queries that it reads. */
    default BitSet outerSources() {
        List<Expr> expressions = new ArrayList<>();
        BitSet defined = new BitSet();
        collect(expressions, defined);
        BitSet outer = new BitSet();
        for (Expr expression : expressions) {
            for (int i = 0; i < expression.sourceCount(); i++) {
                outer.set(expression.source(i));
            }
        }
        outer.andNot(defined);
        return outer;
    }

    default boolean isDeterministic() {
        List<Expr> expressions = new ArrayList<>();
        collect(expressions, new BitSet());
        for (Expr expression : expressions) {
            if (!expression.isDeterministic()) {
                return false;
            }
        }
        return true;
    }
}
