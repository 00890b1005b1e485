package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.syntax.Alter;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A statement that changes the schema. Compiling one only finds out which stores it writes. */
public final class SchemaChange extends Program {
    private final Schemas schemas;
    private final Parsed parsed;
    private final Value[] parameters;
    private final Access access;

    /** Null for any statement but CREATE. */
    private final @Nullable Placement placement;

    public SchemaChange(Schemas schemas, Parsed parsed, Value[] parameters) {
        this.schemas = schemas;
        this.parsed = parsed;
        this.parameters = parameters;
        Statement statement = parsed.statement();
        this.placement = Placement.of(statement, schemas.catalog());
        this.access = placement == null
                ? accessOf(statement, schemas.catalog(), schemas.state().stores())
                : placement.exists() ? Access.READ : Access.write(placement.schema());
    }

    private static Access accessOf(Statement statement, Catalog catalog, Stores stores) {
        if (statement instanceof Statement.Drop drop) {
            Schema schema = Removal.locate(drop, catalog);
            if (schema == null) {
                return Access.READ;
            }
            // Dropping a parent deletes its children, whose temporary triggers can write anywhere.
            boolean anywhere = hasTemporaryDependents(catalog)
                    && !schema.referencesTo(drop.name().name().text()).isEmpty();
            return anywhere
                    ? Access.writeAll(catalog, stores).andWrite(schema.id()).andWrite(SchemaId.TEMP)
                    : withDependents(schema.id(), catalog);
        } else if (statement instanceof Alter alter) {
            return withDependents(Alteration.target(alter, catalog).schema(), catalog);
        } else if (statement instanceof Statement.Analyze analyze) {
            Access access = Access.READ;
            for (Schema schema : Analysis.schemasOf(analyze, catalog)) {
                access = access.andWrite(schema.id());
            }
            return access;
        }
        return Access.writeAll(catalog, stores);
    }

    private static Access withDependents(SchemaId schemaId, Catalog catalog) {
        return hasTemporaryDependents(catalog)
                ? Access.write(schemaId).andWrite(SchemaId.TEMP)
                : Access.write(schemaId);
    }

    /** Temporary views and triggers can depend on other schemas' tables. */
    static boolean hasTemporaryDependents(Catalog catalog) {
        return catalog.temp().hasViewOrTrigger();
    }

    @Override
    public Access access() {
        return access;
    }

    @Override
    public @Nullable Table rebuilds() {
        Catalog catalog = schemas.catalog();
        if (parsed.statement() instanceof Alter alter) {
            Alter.Action action = alter.action();
            boolean rebuilds = action instanceof Alter.DropColumn
                    || action instanceof Alter.DropConstraint
                    || action instanceof Alter.SetDefault
                    || action instanceof Alter.SetType
                    || (action instanceof Alter.AddColumn add && ExistingRows.needsFilling(add.column()));
            return rebuilds ? Alteration.target(alter, catalog) : null;
        } else if (parsed.statement() instanceof Statement.Drop drop && drop.kind() == Statement.ObjectKind.INDEX) {
            Schema schema = Removal.locate(drop, catalog);
            Index index =
                    schema == null ? null : schema.index(drop.name().name().text());
            return schema == null || index == null ? null : schema.table(index.tableName());
        }
        return null;
    }

    @Override
    public void start() {
        if (access == Access.READ) {
            return;
        }
        Statement statement = parsed.statement();
        if (statement instanceof Statement.Drop drop) {
            new Removal(schemas).drop(drop);
        } else if (statement instanceof Alter alter) {
            new Alteration(schemas, alter, parsed.text()).run();
        } else if (statement instanceof Statement.Analyze analyze) {
            new Analysis(schemas).run(analyze);
        } else if (statement instanceof Statement.Reindex reindex) {
            Reindexing.run(schemas, reindex.target());
            return;
        } else {
            new Creation(schemas, Objects.requireNonNull(placement).schema()).create(parsed, parameters);
        }
        for (SchemaId schemaId : schemas.state().stores().ids()) {
            if (access.writes(schemaId)) {
                Transaction transaction = schemas.state().transaction(schemaId);
                Header.SCHEMA_VERSION.write(transaction, Header.SCHEMA_VERSION.read(transaction) + 1);
            }
        }
    }
}
