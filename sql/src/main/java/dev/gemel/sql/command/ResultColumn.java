package dev.gemel.sql.command;

import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes a column of a result.
 *
 * @param label the alias, else the column's name, else the expression's text
 * @param declaredType the declared type of the column that it shows; empty when there is none
 * @param table the table that it comes straight from, if any
 * @param column the column that it comes straight from; null for an expression or a bare rowid
 */
public record ResultColumn(
        String label,
        String declaredType,
        @Nullable Table table,
        @Nullable Column column) {
    /** A column that comes from no table. */
    public static ResultColumn named(String label) {
        return new ResultColumn(label, "", null, null);
    }

    public static List<ResultColumn> named(List<String> labels) {
        List<ResultColumn> columns = new ArrayList<>();
        for (String label : labels) {
            columns.add(named(label));
        }
        return columns;
    }
}
