package dev.gemel.sql.ddl;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.catalog.VirtualDefinition;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.table.VirtualModule;
import dev.gemel.sql.table.VirtualTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Defines virtual tables, and guards the tables that they follow. */
final class VirtualTables {
    private VirtualTables() {}

    static Table table(String name, VirtualDefinition definition, String sql, SchemaId schemaId, long treeId) {
        List<Column> columns = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (List<String> some : List.of(definition.columns(), definition.parameters())) {
            for (String column : some) {
                if (!names.add(Names.fold(column))) {
                    throw SqlException.error("duplicate column name: " + column);
                }
                columns.add(Column.plain(column, ""));
            }
        }
        if (columns.size() > Limits.COLUMNS) {
            throw SqlException.limit("too many columns on " + name);
        }
        return new Table(
                name,
                schemaId,
                treeId,
                List.copyOf(columns),
                -1,
                false,
                false,
                List.of(),
                null,
                null,
                null,
                List.of(),
                List.of(),
                List.of(),
                optionsOf(definition.parts().get(0)),
                sql,
                definition);
    }

    private static TreeOptions optionsOf(VirtualDefinition.Part part) {
        return new TreeOptions(part.writeMode(), TreeOptions.DEFAULT.compression(), null, 0);
    }

    static void create(Schemas schemas, SchemaId schemaId, CreateVirtualTable syntax, String sql) {
        String name = syntax.name().name().text();
        VirtualTable definition = VirtualModule.define(syntax);
        List<VirtualDefinition.Part> parts = definition.parts();
        long first = schemas.createTree(schemaId, optionsOf(parts.get(0)));
        for (int i = 1; i < parts.size(); i++) {
            if (schemas.createTree(schemaId, optionsOf(parts.get(i))) != first + i) {
                throw new IllegalStateException("the ids of new trees are not consecutive");
            }
        }
        Table table = table(name, definition, sql, schemaId, first);
        StoredSchema stored = schemas.stored(schemaId);
        stored.add(Entry.TABLE, name, name, first, sql);
        stored.changes().created(table);
        checkFollowed(schemas.publish(schemaId), table);
        definition.create(schemas.state().engine().context().virtualHost(), table);
    }

    /** Fails if a change to a table, or its loss, has taken away what a virtual table follows. */
    static void checkFollowers(Schema schema, String tableName) {
        for (Table follower : schema.followersOf(tableName)) {
            try {
                checkFollowed(schema, follower);
            } catch (SqlException e) {
                throw SqlException.error(follower.name() + " follows " + tableName + " and would break ("
                        + e.getMessage() + "); drop " + follower.name() + " first");
            }
        }
    }

    private static void checkFollowed(Schema schema, Table follower) {
        VirtualDefinition.Followed followed = VirtualTable.of(follower).followed();
        if (followed == null) {
            return;
        }
        Table table = schema.table(followed.table());
        if (table == null && schema.view(followed.table()) == null) {
            throw Placement.noSuchTable(followed.table());
        } else if (table == null || table.withoutRowid() || table.virtual() != null || Names.isReserved(table.name())) {
            throw SqlException.error("only an ordinary table with a rowid can be followed, not " + followed.table());
        }
        int rowid = table.columnIndex(followed.rowid());
        if (rowid < 0 ? !Names.isRowid(followed.rowid()) : rowid != table.rowidAlias()) {
            throw SqlException.error(followed.rowid() + " is not the rowid or INTEGER PRIMARY KEY of " + table.name());
        }
        for (String column : followed.columns()) {
            if (table.columnIndex(column) < 0) {
                throw new SqlException(
                        SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + table.name() + "." + column);
            }
        }
    }
}
