package dev.gemel.sql.syntax;

/** What a write does when it would break a constraint. */
public enum ConflictAction {
    ROLLBACK,
    ABORT,
    FAIL,
    IGNORE,
    REPLACE
}
