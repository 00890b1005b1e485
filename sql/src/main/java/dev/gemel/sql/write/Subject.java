package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.bind.Output;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The table or view that a statement changes. Its columns are numbered from 0, and their count stands for the rowid.
 *
 * @param table null for a view
 */
record Subject(
        String name,
        SchemaId schema,
        List<Column> columns,
        @Nullable Table table) {
    static Subject of(Table table) {
        return new Subject(table.name(), table.schema(), table.columns(), table);
    }

    static Subject find(WriteRun execution, @Nullable String database, String name) {
        Table table = execution.catalog.table(database, name);
        View view = execution.catalog.view(database, name);
        if (table != null && !table.readOnly()) {
            return of(table);
        } else if (view != null) {
            return ofView(execution, view);
        } else if (table != null || execution.context.systemTable(name) != null) {
            throw SqlException.error("table " + (table == null ? name : table.name()) + " may not be modified");
        }
        throw new SqlException(
                SqlException.Kind.NO_SUCH_TABLE, "no such table: " + (database == null ? "" : database + ".") + name);
    }

    private static Subject ofView(WriteRun execution, View view) {
        From source = From.of(new From.Named(qualify(view.name(), view.schema()), null, null, false), null);

        List<Column> columns = new ArrayList<>();
        for (Output output : Binding.of(execution, execution.run).outputsOf(Select.allOf(List.of(source)))) {
            ResultColumn shown = output.description();
            columns.add(new Column(
                    shown.label(),
                    shown.declaredType(),
                    output.affinity(),
                    output.collationOrBinary().name(),
                    false,
                    null,
                    null,
                    null,
                    null,
                    true));
        }
        return new Subject(view.name(), view.schema(), columns, null);
    }

    private static QualifiedName qualify(String name, SchemaId schema) {
        return new QualifiedName(Name.of(schema.name()), Name.of(name));
    }

    /** A name that no common table expression or temporary table can hide. */
    QualifiedName qualifiedName() {
        return qualify(name, schema);
    }

    boolean isAmong(List<Table> tables) {
        for (Table other : tables) {
            if (other.schema().equals(schema) && other.name().equals(name)) {
                return true;
            }
        }
        return false;
    }

    /** How many columns {@code *} means. */
    int visibleColumns() {
        return table == null ? columns.size() : table.visibleColumns();
    }

    int rowid() {
        return columns.size();
    }

    boolean hasRowid() {
        return table != null && !table.withoutRowid();
    }

    /** The position of the INTEGER PRIMARY KEY, or -1. */
    int rowidAlias() {
        return table == null ? -1 : table.rowidAlias();
    }

    /** The column that a name means, where the INTEGER PRIMARY KEY is {@link #rowid}; -1 if there is none. */
    int position(String column) {
        for (int i = 0; i < columns.size(); i++) {
            if (Names.same(columns.get(i).name(), column)) {
                return canonical(i);
            }
        }
        return hasRowid() && Names.isRowid(column) ? rowid() : -1;
    }

    int canonical(int column) {
        return column >= 0 && column == rowidAlias() ? rowid() : column;
    }

    boolean isGenerated(int column) {
        return column < rowid() && columns.get(column).generated() != null;
    }

    /** A column, or the rowid, for a query that a writer makes up. */
    Expression columnName(String alias, int column) {
        return column == rowid()
                ? Scope.rowidOf(alias)
                : new Expression.ColumnName(
                        null, Name.of(alias), Name.of(columns.get(column).name()));
    }

    /** As messages show it. */
    String columnLabel(int column) {
        int shown = column == rowid() ? rowidAlias() : column;
        return name + "." + (shown < 0 ? "rowid" : columns.get(shown).name());
    }
}
