package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.Statement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs DROP. */
final class Removal {
    private final Schemas schemas;

    Removal(Schemas schemas) {
        this.schemas = schemas;
    }

    /** The schema that holds the object; null if there is none and IF EXISTS allows that. */
    static @Nullable Schema locate(Statement.Drop drop, Catalog catalog) {
        String name = drop.name().name().text();
        for (Schema schema : catalog.searchPath(drop.name().databaseText())) {
            boolean found = switch (drop.kind()) {
                case TABLE, VIEW -> hasTable(schema, name, drop.kind() == Statement.ObjectKind.VIEW);
                case INDEX -> hasIndex(schema, name);
                case TRIGGER -> schema.trigger(name) != null;
            };
            if (found) {
                return schema;
            }
        }
        if (drop.ifExists()) {
            return null;
        }
        String message = "no such " + Names.fold(drop.kind().name()) + ": " + drop.name();
        boolean table = drop.kind() == Statement.ObjectKind.TABLE || drop.kind() == Statement.ObjectKind.VIEW;
        throw new SqlException(table ? SqlException.Kind.NO_SUCH_TABLE : SqlException.Kind.ERROR, message);
    }

    private static boolean hasTable(Schema schema, String name, boolean wantsView) {
        Table table = schema.table(name);
        View view = schema.view(name);
        if (table != null && Names.isReserved(name) && !table.name().equals(Schema.STATISTICS)) {
            throw SqlException.error("table " + table.name() + " may not be dropped");
        } else if (table != null && wantsView) {
            throw SqlException.error("use DROP TABLE to delete table " + table.name());
        } else if (view != null && !wantsView) {
            throw SqlException.error("use DROP VIEW to delete view " + view.name());
        }
        return table != null || view != null;
    }

    private static boolean hasIndex(Schema schema, String name) {
        Index index = schema.index(name);
        if (index != null && index.sql() == null) {
            throw SqlException.error("index associated with UNIQUE or PRIMARY KEY constraint cannot be dropped");
        }
        return index != null;
    }

    void drop(Statement.Drop drop) {
        Schema schema = Objects.requireNonNull(locate(drop, schemas.catalog()));
        String name = drop.name().name().text();
        StoredSchema stored = schemas.stored(schema.id());
        switch (drop.kind()) {
            case TABLE, VIEW -> dropTable(schema, name);
            case INDEX -> {
                forget(schema.id(), Schema.STATISTICS, 1, name);
                stored.remove(stored.entry(Entry.INDEX, name));
            }
            case TRIGGER -> stored.remove(stored.entry(Entry.TRIGGER, name));
        }
        VirtualTables.checkFollowers(schemas.publish(schema.id()), name);
    }

    private void dropTable(Schema schema, String name) {
        Table table = schema.table(name);
        if (table != null) {
            schemas.state().dataOf(schemas.catalog(), table).deleteAllForDrop();
            forget(schema.id(), Schema.SEQUENCE, 0, name);
            forget(schema.id(), Schema.STATISTICS, 0, name);
            for (int i = 1; i < table.treeCount(); i++) {
                schemas.state().tree(schema.id(), table.treeId() + i).drop();
            }
        }
        for (Trigger trigger : schemas.catalog().triggersOn(name, schema.id())) {
            StoredSchema owner = schemas.stored(trigger.schema());
            owner.remove(owner.entry(Entry.TRIGGER, trigger.name()));
            if (!trigger.schema().equals(schema.id())) {
                schemas.publish(trigger.schema());
            }
        }
        StoredSchema stored = schemas.stored(schema.id());
        for (Entry entry : stored.entriesOf(name)) {
            stored.remove(entry);
        }
        if (Names.same(name, Schema.STATISTICS)) {
            stored.statisticsChanged();
        }
    }

    private void forget(SchemaId schemaId, String systemTable, int column, String name) {
        SmallTable rows = schemas.rowsOf(schemaId, systemTable);
        if (rows != null) {
            rows.deleteNamed(column, name);
        }
    }
}
