package dev.gemel.jdbc.transfer;

/** Is told how a copy is going. */
public interface CopyListener {
    /** What is being done now, for a status line. */
    default void status(String text) {}

    /** A table has been copied and checked. */
    default void copied(String table, long rows) {}
}
