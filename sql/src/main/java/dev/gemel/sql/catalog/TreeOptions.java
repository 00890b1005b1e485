package dev.gemel.sql.catalog;

import org.jspecify.annotations.Nullable;

/**
 * The options in force for a table or index: its WITH clause, over (for an index) its table's, over the defaults.
 *
 * @param writeMode the declared write mode
 * @param compression {@code none}, {@code lz4} or {@code zstd}
 * @param expireColumn the column that holds a row's time, in a table whose rows expire
 */
public record TreeOptions(
        ModeOption writeMode, String compression, @Nullable String expireColumn, long expireAfterSeconds) {
    public static final TreeOptions DEFAULT = new TreeOptions(ModeOption.AUTO, "none", null, 0);
}
