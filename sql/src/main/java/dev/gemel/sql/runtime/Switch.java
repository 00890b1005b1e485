package dev.gemel.sql.runtime;

/** The pragmas of a session that are on or off, and start off. */
public enum Switch {
    CASE_SENSITIVE_LIKE,
    /** Goes off by itself at the end of each transaction. */
    DEFER_FOREIGN_KEYS,
    IGNORE_CHECK_CONSTRAINTS,
    LEGACY_ALTER_TABLE,
    QUERY_ONLY,
    RECURSIVE_TRIGGERS
}
