package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.value.Collation;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs REINDEX. */
final class Reindexing {
    private Reindexing() {}

    /** Fills an index anew from its table. */
    static void build(Schemas schemas, Schema schema, String indexName) {
        Index index = Objects.requireNonNull(schema.index(indexName));
        schemas.state()
                .dataOf(schemas.catalog(), Objects.requireNonNull(schema.table(index.tableName())))
                .buildIndex(index);
    }

    /** The target names a collation, else a table, else an index; without one, everything is rebuilt. */
    static void run(Schemas schemas, @Nullable QualifiedName target) {
        Catalog catalog = schemas.catalog();
        if (target == null) {
            rebuildAll(schemas, index -> true);
            return;
        }
        String database = target.databaseText();
        String name = target.name().text();
        if (database == null && schemas.state().functions().collation(name) != null) {
            rebuildAll(schemas, index -> index.columns().stream().anyMatch(term -> Names.same(term.collation(), name)));
            return;
        }
        for (Schema schema :
                database == null ? catalog.searchPath(null) : List.of(Placement.named(catalog, database))) {
            if (schema.table(name) != null || schema.view(name) != null || schema.index(name) != null) {
                rebuild(
                        schemas,
                        schema,
                        index -> Names.same(index.tableName(), name) || Names.same(index.name(), name));
                return;
            }
        }
        if (database != null || !Names.same(name, "expressions")) {
            throw SqlException.error("unable to identify the object to be reindexed");
        }
        rebuildAll(schemas, index -> index.columns().stream().anyMatch(term -> term.column() < 0));
    }

    private static void rebuildAll(Schemas schemas, Predicate<Index> wanted) {
        for (Schema schema : schemas.catalog().searchPath(null)) {
            rebuild(schemas, schema, wanted);
        }
    }

    private static void rebuild(Schemas schemas, Schema schema, Predicate<Index> wanted) {
        for (Table table : schema.tables()) {
            Index clustered = table.clusteredIndex();
            // Only a user's collation can have changed the order of a table's own keys.
            if (clustered != null
                    && wanted.test(clustered)
                    && clustered.columns().stream().anyMatch(term -> Collation.builtIn(term.collation()) == null)) {
                new Redefinition(schemas, table).rewrite(table.sql());
                continue;
            }
            for (Index index : table.indexes()) {
                if (wanted.test(index)) {

                    build(schemas, schema, index.name());
                }
            }
        }
    }
}
