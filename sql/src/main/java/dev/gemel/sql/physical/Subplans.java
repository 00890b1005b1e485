package dev.gemel.sql.physical;

import dev.gemel.sql.logical.Subquery;

/** The plans of a statement's subqueries. */
public interface Subplans {
    Plan of(Subquery subquery);
}
