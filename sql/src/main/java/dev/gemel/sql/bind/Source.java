package dev.gemel.sql.bind;

import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A name that columns can be qualified with.
 *
 * @param database null unless it is a table or a view
 */
record Source(
        String name,
        @Nullable String database,
        List<Slot> columns,
        @Nullable Slot rowid) {
    /** {@code values} gives the expression of each column, and after the last that of the rowid. */
    static Source of(String name, Table table, IntFunction<Expr> values) {
        List<Slot> slots = slots(table.columns(), table, values);
        Slot rowid = table.withoutRowid()
                ? null
                : table.rowidAlias() >= 0
                        ? slots.get(table.rowidAlias())
                        : new Slot(
                                "rowid",
                                new Value(values, slots.size()),
                                new ResultColumn("rowid", "INTEGER", table, null),
                                true);
        return new Source(name, table.schema().name(), slots, rowid);
    }

    static List<Slot> slots(List<Column> columns, @Nullable Table table, IntFunction<Expr> values) {
        List<Slot> slots = new ArrayList<>();
        for (Column column : columns) {
            ResultColumn origin = new ResultColumn(column.name(), column.declaredType(), table, column);
            slots.add(new Slot(
                    column.name(),
                    new Value(values, slots.size()),
                    origin,
                    table != null && slots.size() >= table.visibleColumns()));
        }
        return slots;
    }

    /** One of a row's columns. */
    record Value(IntFunction<Expr> values, int index) implements Supplier<Expr> {
        @Override
        public Expr get() {
            return values.apply(index);
        }
    }

    boolean isNamed(@Nullable Name qualifier, Name table) {
        return Names.same(name, table.text())
                && (qualifier == null || (database != null && Names.same(database, qualifier.text())));
    }
}
