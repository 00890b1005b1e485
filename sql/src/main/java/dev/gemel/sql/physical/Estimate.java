package dev.gemel.sql.physical;

/**
 * What the planner expects of an operator and those below it. Costs are in about nanoseconds.
 *
 * @param rows how many it yields each time that it is opened, if all are read
 * @param setup paid once in an execution
 * @param cost paid each time that it is opened
 */
public record Estimate(double rows, double setup, double cost) {
    /** The estimate of an operator above this one that yields so many rows, for that further cost. */
    public Estimate then(double newRows, double moreCost) {
        return new Estimate(newRows, setup, cost + moreCost);
    }
}
