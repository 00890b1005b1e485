package dev.gemel.sql.spill;

/** Holds memory, files or results that must not outlast an execution. */
public interface Holder {
    /** Gives up all content. It can be used again afterwards. */
    void clear();
}
