package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Where a CREATE statement puts its object. Finding that out refuses a name that is taken or reserved.
 *
 * @param exists whether IF NOT EXISTS found it there, and so nothing is to be done
 */
record Placement(SchemaId schema, boolean exists) {
    /** Null for any other statement. */
    static @Nullable Placement of(Statement statement, Catalog catalog) {
        if (statement instanceof CreateTable table) {
            return ofTable(catalog, table.name(), table.temporary(), table.ifNotExists());
        } else if (statement instanceof CreateVirtualTable table) {
            return ofTable(catalog, table.name(), false, table.ifNotExists());
        } else if (statement instanceof CreateView view) {
            return ofTable(catalog, view.name(), view.temporary(), view.ifNotExists());
        } else if (statement instanceof CreateIndex index) {
            return ofIndex(catalog, index);
        }
        return statement instanceof CreateTrigger trigger ? ofTrigger(catalog, trigger) : null;
    }

    static Schema named(Catalog catalog, String database) {
        Schema schema = catalog.schema(database);
        if (schema == null) {
            throw SqlException.error("unknown database " + database);
        }
        return schema;
    }

    static void checkNotReserved(String name) {
        if (Names.isReserved(name)) {
            throw SqlException.error("object name reserved for internal use: " + name);
        }
    }

    static SqlException noSuchTable(Object name) {
        return new SqlException(SqlException.Kind.NO_SUCH_TABLE, "no such table: " + name);
    }

    private static Placement ofTable(Catalog catalog, QualifiedName qualified, boolean temporary, boolean ifNotExists) {
        String database = qualified.databaseText();
        Schema schema = database != null ? named(catalog, database) : temporary ? catalog.temp() : catalog.main();
        if (temporary && !schema.id().isTemp()) {
            throw SqlException.error("temporary table name must be unqualified");
        }
        String name = qualified.name().text();
        checkNotReserved(name);
        boolean view = schema.view(name) != null;
        if (schema.index(name) != null) {
            throw SqlException.error("there is already an index named " + name);
        }
        return unlessTaken(schema, view || schema.table(name) != null, ifNotExists, (view ? "view " : "table ") + name);
    }

    private static Placement ofIndex(Catalog catalog, CreateIndex index) {
        String database = index.name().databaseText();
        boolean wantsTemp = database != null && named(catalog, database).id().isTemp();
        String searched = wantsTemp
                ? null
                : database != null
                        ? database
                        : isTemporary(catalog, null, index.table().text()) ? "temp" : "main";
        Table table = catalog.table(searched, index.table().text());
        if (table == null) {
            throw catalog.view(searched, index.table().text()) != null
                    ? SqlException.error("views may not be indexed")
                    : noSuchTable((wantsTemp ? "" : searched + ".") + index.table());
        } else if (wantsTemp && !table.schema().isTemp()) {
            throw SqlException.error("cannot create a TEMP index on non-TEMP table \"" + table.name() + "\"");
        } else if (table.virtual() != null) {
            throw SqlException.error("virtual tables may not be indexed");
        } else if (Names.isReserved(table.name())) {
            throw SqlException.error("table " + table.name() + " may not be indexed");
        }
        Schema schema = catalog.schema(table.schema());
        String name = index.name().name().text();
        checkNotReserved(name);
        if (schema.table(name) != null || schema.view(name) != null) {
            throw SqlException.error("there is already a table named " + name);
        }
        return unlessTaken(schema, schema.index(name) != null, index.ifNotExists(), "index " + name);
    }

    private static Placement ofTrigger(Catalog catalog, CreateTrigger trigger) {
        String database = trigger.name().databaseText();
        String name = trigger.name().name().text();
        if (trigger.temporary() && database != null) {
            throw SqlException.error("temporary trigger may not have qualified name");
        }
        String on = trigger.table().name().text();
        String searched = trigger.table().databaseText();
        Schema schema = database != null
                ? named(catalog, database)
                : (trigger.temporary() || isTemporary(catalog, searched, on)) ? catalog.temp() : catalog.main();
        if (!schema.id().isTemp()) {
            if (searched != null && !Names.same(searched, schema.name())) {
                throw SqlException.error("trigger " + name + " cannot reference objects in database " + searched);
            }
            searched = schema.name();
        }
        boolean view = catalog.view(searched, on) != null;
        Table table = catalog.table(searched, on);
        if (!view && table == null) {
            throw noSuchTable(searched == null ? on : searched + "." + on);
        } else if (table != null && table.virtual() != null) {
            throw SqlException.error("cannot create triggers on virtual tables");
        }
        checkNotReserved(name);
        Placement placement =
                unlessTaken(schema, schema.trigger(name) != null, trigger.ifNotExists(), "trigger " + name);
        if (placement.exists()) {
            return placement;
        } else if (Names.isReserved(on)) {
            throw SqlException.error("cannot create trigger on system table");
        } else if (view != (trigger.timing() == CreateTrigger.Timing.INSTEAD_OF)) {
            throw SqlException.error("cannot create " + trigger.timing().name().replace('_', ' ') + " trigger on "
                    + (view ? "view: " : "table: ") + on);
        }
        return placement;
    }

    private static boolean isTemporary(Catalog catalog, @Nullable String database, String name) {
        Table table = catalog.table(database, name);
        View view = catalog.view(database, name);
        return (table != null && table.schema().isTemp())
                || (view != null && view.schema().isTemp());
    }

    private static Placement unlessTaken(Schema schema, boolean taken, boolean ifNotExists, String object) {
        if (taken && !ifNotExists) {
            throw SqlException.error(object + " already exists");
        }
        return new Placement(schema.id(), taken);
    }
}
