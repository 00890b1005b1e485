package dev.gemel.pager;

/** What a commit survives. */
public enum Synchronous {
    /** Power loss. */
    FULL,
    /** A killed process. Power loss may drop the newest commits, and never corrupts. */
    NORMAL,
    /** A killed process. Power loss may corrupt the database. */
    OFF
}
