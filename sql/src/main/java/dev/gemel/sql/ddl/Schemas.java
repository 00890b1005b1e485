package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.Statement;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Keeps a session's {@link Catalog} in step with its transaction. The catalog is replaced only when it changes. */
public final class Schemas {
    private final SessionState state;
    private final StoredSchema main;
    private final StoredSchema temp;
    private Catalog catalog;

    public Schemas(SessionState state) {
        this.state = state;
        main = new StoredSchema(state, false);
        temp = new StoredSchema(state, true);
        catalog = new Catalog(main.schema(), temp.schema());
    }

    /** The catalog as of the last refresh or change. */
    public Catalog catalog() {
        return catalog;
    }

    /** A random number that is drawn anew at each change of the main schema, and so tells its states apart. */
    public long mainCookie() {
        return main.cookie();
    }

    /** Returns the catalog of the open transaction. */
    public Catalog refresh() {
        if (main.refresh(state.stores().main().transaction())) {
            combine();
        }
        Store tempStore = state.stores().tempIfOpen();
        if (tempStore != null && temp.refresh(tempStore.transaction())) {
            combine();
        }
        return catalog;
    }

    SessionState state() {
        return state;
    }

    StoredSchema stored(boolean temporary) {
        return temporary ? temp : main;
    }

    /** Puts the changes to one store's entries into force, and returns its new schema. */
    Schema publish(boolean temporary) {
        stored(temporary).publish();
        combine();
        return catalog.schema(temporary);
    }

    private void combine() {
        catalog = new Catalog(main.schema(), temp.schema());
    }

    long createTree(boolean temporary, TreeOptions options) {
        return state.transaction(temporary)
                .createTree(mode(options), compression(options))
                .id();
    }

    void declare(boolean temporary, long treeId, TreeOptions options) {
        state.tree(temporary, treeId).declare(mode(options), compression(options));
    }

    /** Finds what the names in one entry's text mean. */
    void walk(boolean temporary, String object, Statement syntax, QueryNames.Strictness strictness, Mentions mentions) {
        new DefinitionNames(catalog, state.engine(), temporary, object, strictness, mentions).walk(syntax);
    }

    /** The rows of {@code sqlite_sequence} or {@code sqlite_stat1}; null if that table does not exist. */
    @Nullable
    SmallTable rowsOf(boolean temporary, String name) {
        Table table = catalog.schema(temporary).table(name);
        return table == null ? null : rowsOf(state, table);
    }

    static SmallTable rowsOf(SessionState state, Table table) {
        return new SmallTable(
                state.tree(table.temp(), table.treeId()), table.columns().size());
    }

    private static WriteMode mode(TreeOptions options) {
        return options.blind() ? WriteMode.BLIND : WriteMode.BTREE;
    }

    private static Compression compression(TreeOptions options) {
        return Compression.valueOf(options.compression().toUpperCase(Locale.ROOT));
    }
}
