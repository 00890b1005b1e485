package dev.gemel.sql.catalog;

/**
 * What ANALYZE found about a table or index: one row of {@code sqlite_stat1}.
 *
 * @param rowsPerPrefix element {@code i} is the average number of entries that agree in the first {@code i + 1} terms.
 *     Users can edit the statistics, so it may be of any length.
 */
public record Statistics(long rows, long[] rowsPerPrefix) {}
