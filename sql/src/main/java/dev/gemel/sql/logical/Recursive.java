package dev.gemel.sql.logical;

import java.util.BitSet;
import java.util.List;

/**
 * A recursive common table expression. The first term of {@code body} starts a queue, which has the body's order. Each
 * row taken from it is a result, and is the current row of {@code source} while the other terms add to the queue.
 */
public record Recursive(int source, Compound body) implements Query {
    @Override
    public int width() {
        return body.width();
    }

    @Override
    public Recursive map(Expr.Mapping mapping) {
        return new Recursive(source, body.map(mapping));
    }

    @Override
    public void collect(List<Expr> expressions, BitSet defined) {
        defined.set(source);
        body.collect(expressions, defined);
    }
}
