package dev.gemel.sql;

/** The documented limits. Input past one gets {@link SqlException.Kind#LIMIT}. */
public final class Limits {
    public static final int TEXT_CHARS = 64 << 20;
    public static final int NESTING = 1000;
    public static final int COLUMNS = 2000;
    public static final int JOINED_TABLES = 64;
    public static final int PARAMETERS = 250_000;
    public static final int VALUE_BYTES = 1_000_000_000;
    public static final int TRIGGER_DEPTH = 1000;
    public static final int COMPOUND_TERMS = 500;
    public static final int ATTACHED = 10;

    private Limits() {}

    public static SqlException tooDeep() {
        return SqlException.limit("Expression tree is too large (maximum depth " + NESTING + ")");
    }

    /** Returns the size of a value that is about to be made, if it is within the limit and the heap could hold it. */
    public static int valueBytes(long bytes) {
        if (bytes > VALUE_BYTES) {
            throw SqlException.limit("string or blob too big");
        }
        if (bytes > 1 << 20 && bytes > Runtime.getRuntime().maxMemory() / 2) {
            throw SqlException.limit("string or blob too big: " + bytes + " bytes is more than half of the JVM's heap");
        }
        return (int) bytes;
    }
}
