package dev.gemel.sql.plan;

import dev.gemel.sql.exec.SortKey;
import java.util.List;

/**
 * What the rest of a query would like of its join.
 *
 * @param order the order that would save work; may be empty
 * @param stopsEarly whether only the first few rows in that order will be read
 * @param costPerRow what each row costs later if it does not come in that order
 */
record Demand(List<SortKey> order, boolean stopsEarly, double costPerRow) {}
