package dev.gemel.sql.vector;

/** A step of a pipeline, which yields batches. */
public interface Stage {
    /** Always the same object, which may also be that of the stage before. */
    Batch batch();

    /** Moves to the next batch that has a selected row. */
    boolean next();

    /** Forgets any rows that it has not yielded yet, for a new run. */
    void reset();
}
