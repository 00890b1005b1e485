package dev.gemel.shell.output;

import java.io.IOException;
import java.util.List;

/** Writes one result. Nothing is called for a result without rows. */
interface Format {
    void row(List<Cell> cells) throws IOException;

    default void end() throws IOException {}
}
