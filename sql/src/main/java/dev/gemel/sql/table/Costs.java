package dev.gemel.sql.table;

/** What reading costs, in about nanoseconds. Only the ratios matter. */
public final class Costs {
    /** Handing one row from an operator to the next. */
    public static final double ROW = 10;

    /** Finding a key in the leaf of the last one, or close to it. */
    static final double NEAR_SEEK = 80;

    private Costs() {}

    /** Finding a key among that many. Past the processor's caches each level of a tree costs a miss. */
    public static double seek(double entries) {
        return Math.max(100, 58 * Math.log(entries) - 200);
    }

    /** Stepping to the next entry of a scan. */
    static double entry(double bytes) {
        return 8 + bytes / 8;
    }
}
