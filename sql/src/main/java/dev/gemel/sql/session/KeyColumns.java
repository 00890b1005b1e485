package dev.gemel.sql.session;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The generated keys that a command collects. They are got by giving its INSERT a RETURNING clause. */
record KeyColumns(List<String> names, int[] positions) {
    boolean isSame(@Nullable KeyColumns other) {
        return other != null && names.equals(other.names) && Arrays.equals(positions, other.positions);
    }

    /** Returns the statement with that clause; null unless it inserts into a table and has no such clause of its own. */
    @Nullable
    Statement addTo(Statement statement, Catalog catalog) {
        if (!(statement instanceof Change.Insert insert) || !insert.returning().isEmpty()) {
            return null;
        }
        QualifiedName target = insert.target().name();
        Table table = catalog.table(target.databaseText(), target.name().text());
        if (table == null) {
            return null;
        }
        List<Select.Item> items = new ArrayList<>();
        for (String column : columnsOf(table)) {
            items.add(new Select.Result(Expression.ColumnName.of(column), null, column));
        }
        return new Change.Insert(
                insert.with(),
                insert.hint(),
                insert.conflict(),
                insert.target(),
                insert.columns(),
                insert.source(),
                insert.upserts(),
                items);
    }

    private List<String> columnsOf(Table table) {
        List<String> columns = new ArrayList<>(names);
        for (int position : positions) {
            if (position < 1 || position > table.columns().size()) {
                throw new SqlException(SqlException.Kind.RANGE, "table " + table.name() + " has no column " + position);
            }
            columns.add(table.columns().get(position - 1).name());
        }
        if (!columns.isEmpty()) {
            return columns;
        }
        if (table.rowidAlias() < 0 && !table.withoutRowid()) {
            return List.of(table.columnIndex("rowid") < 0 ? "rowid" : "_rowid_");
        }
        for (IndexColumn term : table.primaryKey()) {
            columns.add(table.columns().get(term.column()).name());
        }
        return columns;
    }
}
