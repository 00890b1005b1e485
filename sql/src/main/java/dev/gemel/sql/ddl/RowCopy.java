package dev.gemel.sql.ddl;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;

/** Copies a table's rows into its new definition, with an INSERT that sees only the two. */
final class RowCopy {
    private static final String DISGUISE = "sqlite_copy";

    private RowCopy() {}

    /** The table's rows under a reserved name, without its indexes and constraints. */
    static Table disguised(Table t) {
        return new Table(
                DISGUISE,
                t.schema(),
                t.treeId(),
                t.columns(),
                t.rowidAlias(),
                false,
                t.strict(),
                t.primaryKey(),
                null,
                null,
                t.clusteredIndex(),
                List.of(),
                List.of(),
                List.of(),
                t.options(),
                t.sql(),
                null);
    }

    static QualifiedName nameOf(Table table) {
        return new QualifiedName(Name.of(table.schema().name()), Name.of(table.name()));
    }

    static List<From> from(Table table) {
        return List.of(From.of(new From.Named(nameOf(table), null, null, true), null));
    }

    static Change insert(Table target, List<Name> columns, Select source) {
        return new Change.Insert(
                With.NONE,
                null,
                ConflictAction.ABORT,
                new Change.Target(nameOf(target), null, null, false),
                columns,
                source,
                List.of(),
                List.of());
    }

    /** Fills the empty trees of {@code to}. Rowids are kept, and a column that {@code from} lacks gets its default. */
    static void copy(Schemas schemas, Table from, Table to) {
        List<Name> columns = new ArrayList<>();
        for (Column column : to.columns()) {
            if (column.generated() == null && from.columnIndex(column.name()) >= 0) {
                columns.add(Name.of(column.name()));
            }
        }
        for (String rowid : List.of("rowid", "oid", "_rowid_")) {
            if (!to.withoutRowid() && to.rowidAlias() < 0 && from.columnIndex(rowid) < 0) {
                columns.add(Name.of(rowid));
                break;
            }
        }
        List<Select.Item> items = new ArrayList<>();
        for (Name column : columns) {
            items.add(new Select.Result(new Expression.ColumnName(null, null, column), null, column.text()));
        }
        Table source = disguised(from);
        Table target = new Table(
                to.name(),
                to.schema(),
                to.treeId(),
                to.columns(),
                to.rowidAlias(),
                false,
                to.strict(),
                to.primaryKey(),
                null,
                null,
                to.clusteredIndex(),
                to.indexes(),
                to.checks(),
                List.of(),
                to.options(),
                to.sql(),
                null);
        Catalog catalog = schemas.catalog().withoutTriggers();
        Schema both =
                new Schema(catalog.schema(to.schema()).master()).with(source).with(target);
        Select rows = Select.of(new Select.Simple(false, items, from(source), null, List.of(), null, List.of()));
        schemas.state().runWithin(catalog.with(both), insert(target, columns, rows));
    }
}
