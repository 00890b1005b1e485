package dev.gemel.sql.command;

import dev.gemel.sql.value.Value;
import java.util.List;

/**
 * The result of one execution of a {@link Command}, computed as it is read. It stays open across commits. The object
 * belongs to its command and is reused by the next execution.
 */
public interface Rows extends AutoCloseable {
    List<ResultColumn> columns();

    /** Moves to the next row. At the end, or on an error, the rows close themselves. */
    boolean next();

    /**
     * Returns a column (from 0) of the current row. The register must not be changed, and is valid until the next
     * call of {@link #next} or {@link #close}.
     */
    Value get(int column);

    /** Ends the execution and releases its snapshot. Harmless when already closed. */
    @Override
    void close();
}
