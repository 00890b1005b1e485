package dev.gemel.fulltext.query;

/** The {@code detail} option. The index is the same for all, but queries are held to what FTS5 could answer. */
public enum Detail {
    FULL,
    COLUMN,
    NONE
}
