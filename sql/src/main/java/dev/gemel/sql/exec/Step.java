package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;

/** A part of a query that moves the {@link Registers} which the query's expressions read. */
public interface Step {
    void open();

    boolean next();

    void explain(Explanation out, int parent);
}
