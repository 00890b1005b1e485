package dev.gemel.sql.pragma;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The pragmas that describe the schema, with SQLite's columns and order. A name that means nothing gives no rows. */
final class SchemaPragmas {
    private static final int ROWID = -1;
    private static final int EXPRESSION = -2;

    private SchemaPragmas() {}

    static @Nullable Pragma find(String name) {
        return switch (name) {
            case "table_info" -> Pragma.query("cid name type notnull dflt_value pk", call -> tableInfo(call, false));
            case "table_xinfo" ->
                Pragma.query("cid name type notnull dflt_value pk hidden", call -> tableInfo(call, true));
            case "table_list" -> Pragma.query("schema name type ncol wr strict", SchemaPragmas::tableList);
            case "index_list" -> Pragma.query("seq name unique origin partial", SchemaPragmas::indexList);
            case "index_info" -> Pragma.query("seqno cid name", call -> indexInfo(call, false));
            case "index_xinfo" -> Pragma.query("seqno cid name desc coll key", call -> indexInfo(call, true));
            case "foreign_key_list" ->
                Pragma.query("id seq table from to on_update on_delete match", SchemaPragmas::foreignKeyList);
            case "database_list" -> Pragma.query("seq name file", SchemaPragmas::databaseList);
            case "collation_list" -> Pragma.query("seq name", SchemaPragmas::collationList);
            default -> null;
        };
    }

    private static @Nullable Table table(Pragma.Call call) {
        String name = call.argument();
        return name == null ? null : call.catalog().table(call.database(), name);
    }

    private static void tableInfo(Pragma.Call call, boolean extended) {
        Table table = table(call);
        List<Column> columns = table != null ? table.columns() : columnsOfOther(call);
        int shown = 0;
        for (int i = 0; i < columns.size(); i++) {
            Column column = columns.get(i);
            int key = table == null ? 0 : table.primaryKeyPosition(i) + 1;
            int hidden = table != null && i >= table.visibleColumns()
                    ? 1
                    : column.generated() == null ? 0 : column.stored() ? 3 : 2;
            if (extended) {
                call.rows()
                        .add(
                                i,
                                column.name(),
                                column.declaredType(),
                                column.notNull(),
                                column.defaultText(),
                                key,
                                hidden);
            } else if (hidden == 0) {
                call.rows()
                        .add(
                                shown++,
                                column.name(),
                                column.declaredType(),
                                column.notNull(),
                                column.defaultText(),
                                key);
            }
        }
    }

    private static List<Column> columnsOfOther(Pragma.Call call) {
        String name = call.argument();
        if (name == null) {
            return List.of();
        }
        View view = call.catalog().view(call.database(), name);
        if (view != null) {
            return columnsOf(call, view);
        }
        TableFunction function = call.state().engine().tableFunction(name);
        return function == null
                ? List.of()
                : function.columns().stream()
                        .map(column -> Column.plain(column, ""))
                        .toList();
    }

    private static List<Column> columnsOf(Pragma.Call call, View view) {
        QualifiedName name = new QualifiedName(Name.of(view.schema().name()), Name.of(view.name()));
        Select all = Select.allOf(List.of(From.of(new From.Named(name, null, null, false), null)));
        Program query = call.state().engine().compile(call.catalog(), all, new Value[0]);
        List<Column> columns = new ArrayList<>();
        for (ResultColumn column : query.columns()) {
            Affinity affinity = query.affinity(columns.size());
            String type = Affinity.of(column.declaredType()) == affinity
                            && !column.declaredType().isEmpty()
                    ? column.declaredType()
                    : switch (affinity) {
                        case NONE -> "";
                        case NUMERIC -> "NUM";
                        case INTEGER -> "INT";
                        case BLOB, TEXT, REAL -> affinity.name();
                    };
            columns.add(Column.plain(column.label(), type));
        }
        return columns;
    }

    private static void tableList(Pragma.Call call) {
        String only = call.argument();
        for (Schema schema : call.schemas()) {
            for (Table table : schema.tables()) {
                if (only == null || Names.same(only, table.name())) {
                    call.rows()
                            .add(
                                    schema.name(),
                                    table.name(),
                                    table.virtual() == null ? "table" : "virtual",
                                    table.columns().size(),
                                    table.withoutRowid(),
                                    table.strict());
                }
            }
            for (View view : schema.views()) {
                if (only == null || Names.same(only, view.name())) {
                    call.rows().add(schema.name(), view.name(), "view", width(call, view), 0, 0);
                }
            }
            if (only == null || Names.same(only, schema.master().name())) {
                call.rows()
                        .add(
                                schema.name(),
                                schema.id().isTemp() ? "sqlite_temp_schema" : "sqlite_schema",
                                "table",
                                schema.master().columns().size(),
                                0,
                                0);
            }
        }
    }

    /** A view that does not compile is listed with no columns. */
    private static int width(Pragma.Call call, View view) {
        try {
            return columnsOf(call, view).size();
        } catch (SqlException e) {
            return 0;
        }
    }

    private static void indexList(Pragma.Call call) {
        Table table = table(call);
        List<Index> indexes = table == null ? new ArrayList<>() : new ArrayList<>(table.indexes());
        Index clustered = table == null ? null : table.clusteredIndex();
        if (clustered != null) {
            int place = 0;
            while (place < indexes.size() && isNewer(indexes.get(place), clustered)) {
                place++;
            }
            indexes.add(place, clustered);
        }
        for (int i = 0; i < indexes.size(); i++) {
            Index index = indexes.get(i);
            String origin = index.origin() == Index.Origin.CREATE_INDEX
                    ? "c"
                    : index.origin() == Index.Origin.UNIQUE ? "u" : "pk";
            call.rows().add(i, index.name(), index.unique(), origin, index.where() != null);
        }
    }

    /** The indexes of one table's constraints differ in name only by the numbers that end them. */
    private static boolean isNewer(Index index, Index automatic) {
        int longer = index.name().length() - automatic.name().length();
        return index.sql() != null || longer > 0 || (longer == 0 && index.name().compareTo(automatic.name()) > 0);
    }

    private static void indexInfo(Pragma.Call call, boolean extended) {
        String name = call.argument();
        for (Schema schema : name == null ? List.<Schema>of() : call.catalog().searchPath(call.database())) {
            Index index = schema.index(Objects.requireNonNull(name));
            Table table = schema.table(index == null ? name : index.tableName());
            index = index == null && table != null ? table.clusteredIndex() : index;
            if (index != null && table != null) {
                addTerms(call.rows(), table, index, extended);
                return;
            }
        }
    }

    private static void addTerms(StoredRows rows, Table table, Index index, boolean extended) {
        List<IndexColumn> terms = new ArrayList<>(index.columns());
        if (extended) {
            terms.addAll(carried(table, index));
        }
        for (int i = 0; i < terms.size(); i++) {
            IndexColumn term = terms.get(i);
            int column = term.expression() != null ? EXPRESSION : term.column();
            String name = column < 0 ? null : table.columns().get(column).name();
            if (extended) {
                rows.add(
                        i,
                        column,
                        name,
                        term.descending(),
                        term.collation(),
                        i < index.columns().size());
            } else {
                rows.add(i, column, name);
            }
        }
    }

    /** What an entry holds after its key: the rowid or the primary key, or in a table's own tree the other columns. */
    private static List<IndexColumn> carried(Table table, Index index) {
        if (!table.withoutRowid()) {
            return List.of(new IndexColumn(ROWID, null, "BINARY", false));
        }
        List<IndexColumn> carried = new ArrayList<>();
        for (int column = 0;
                index.treeId() == table.treeId() && column < table.columns().size();
                column++) {
            if (table.primaryKeyPosition(column) < 0
                    && table.columns().get(column).stored()) {
                carried.add(new IndexColumn(column, null, "BINARY", false));
            }
        }
        for (IndexColumn key : table.primaryKey()) {
            if (index.columns().stream()
                    .noneMatch(
                            term -> term.column() == key.column() && Names.same(term.collation(), key.collation()))) {
                carried.add(
                        new IndexColumn(key.column(), null, key.collation(), key.descending() && index.sql() != null));
            }
        }
        return carried;
    }

    private static void foreignKeyList(Pragma.Call call) {
        Table table = table(call);
        for (int id = 0; table != null && id < table.foreignKeys().size(); id++) {
            ForeignKey key = table.foreignKeys().get(table.foreignKeys().size() - 1 - id);
            for (int i = 0; i < key.columns().size(); i++) {
                call.rows()
                        .add(
                                id,
                                i,
                                key.parentTable(),
                                table.columns().get(key.columns().get(i)).name(),
                                key.parentColumns().isEmpty()
                                        ? null
                                        : key.parentColumns().get(i),
                                key.onUpdate().name().replace('_', ' '),
                                key.onDelete().name().replace('_', ' '),
                                "NONE");
            }
        }
    }

    private static void databaseList(Pragma.Call call) {
        Stores stores = call.state().stores();
        for (int place = 0; place < stores.ids().size(); place++) {
            SchemaId id = stores.ids().get(place);
            if (stores.ifOpen(id) != null) {
                call.rows()
                        .add(
                                place,
                                id.name(),
                                stores.hasFile(id) ? stores.get(id).name() : "");
            }
        }
    }

    private static void collationList(Pragma.Call call) {
        for (String name : call.state().functions().collationNames()) {
            call.rows().add(call.rows().size(), name);
        }
    }
}
