package dev.gemel.sql.logical;

/** Numbers the sources of one statement. */
public final class SourceIds {
    private int next;

    public int next() {
        return next++;
    }
}
