package dev.gemel.sql.function;

/** What functions can learn of the connection that runs them. */
public interface FunctionContext {
    long changes();

    long totalChanges();

    long lastInsertRowid();

    /** Milliseconds since the Unix epoch; the same throughout one run of a statement. */
    long nowMillis();

    /** The setting of {@code PRAGMA case_sensitive_like}. */
    boolean caseSensitiveLike();
}
