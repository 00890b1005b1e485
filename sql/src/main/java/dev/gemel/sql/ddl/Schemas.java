package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a session's {@link Catalog} in step with its transaction. The catalog is replaced only when it changes. */
public final class Schemas {
    private final SessionState state;

    /** What the stores have by now, which {@link #catalog} may not show yet. */
    private final Supplier<Catalog> latest = this::combined;

    /** In the order of {@link Catalog#schemas}. */
    private final List<StoredSchema> stored = new ArrayList<>();

    private Catalog catalog;

    public Schemas(SessionState state) {
        this.state = state;
        for (SchemaId id : state.stores().ids()) {
            stored.add(new StoredSchema(state, id, latest));
        }
        catalog = combined();
    }

    /** The catalog as of the last refresh or change. */
    public Catalog catalog() {
        return catalog;
    }

    /** A random number that is drawn anew at each change of the main schema, and so tells its states apart. */
    public long mainCookie() {
        return stored(SchemaId.MAIN).cookie();
    }

    /** Returns the catalog of the open transaction. */
    public Catalog refresh() {
        // The temporary schema comes last, since its triggers can be on any of the others.
        for (int i = stored.size() - 1; i >= 0; i--) {
            StoredSchema next = stored.get(i < 2 ? 1 - i : i);
            Store store = state.stores().ifOpen(next.schemaId);
            if (store != null && next.refresh(store.transaction())) {
                catalog = combined();
            }
        }
        return catalog;
    }

    /** Adds a database that has just been attached. It is empty until the next refresh. */
    public void attach(SchemaId id) {
        stored.add(new StoredSchema(state, id, latest));
        catalog = combined();
    }

    public void detach(SchemaId id) {
        stored.remove(stored(id));
        catalog = combined();
    }

    SessionState state() {
        return state;
    }

    StoredSchema stored(SchemaId id) {
        int place = Math.min(id.index(), 2);
        while (!stored.get(place).schemaId.equals(id)) {
            place++;
        }
        return stored.get(place);
    }

    /** Puts the changes to one store's entries into force, and returns its new schema. */
    Schema publish(SchemaId id) {
        stored(id).publish();
        catalog = combined();
        return catalog.schema(id);
    }

    private Catalog combined() {
        Schema[] schemas = new Schema[stored.size()];
        for (int i = 0; i < schemas.length; i++) {
            schemas[i] = stored.get(i).schema();
        }
        return new Catalog(schemas);
    }

    long createTree(SchemaId id, TreeOptions options) {
        return state.transaction(id)
                .createTree(options.writeMode().stored(), compression(options))
                .id();
    }

    void declare(SchemaId id, long treeId, TreeOptions options) {
        options.writeMode()
                .on(state.tree(id, treeId))
                .declare(options.writeMode().stored(), compression(options));
    }

    /** Finds what the names in one entry's text mean. */
    void walk(SchemaId id, String object, Statement syntax, QueryNames.Strictness strictness, Mentions mentions) {
        new DefinitionNames(catalog, state.engine(), id, object, strictness, mentions).walk(syntax);
    }

    /** The rows of {@code sqlite_sequence} or {@code sqlite_stat1}; null if that table does not exist. */
    @Nullable
    SmallTable rowsOf(SchemaId id, String name) {
        Table table = catalog.schema(id).table(name);
        return table == null ? null : rowsOf(state, table);
    }

    static SmallTable rowsOf(SessionState state, Table table) {
        return new SmallTable(
                state.tree(table.schema(), table.treeId()), table.columns().size());
    }

    private static Compression compression(TreeOptions options) {
        return options.compression().equals("none")
                ? Compression.NONE
                : Compression.valueOf(options.compression().toUpperCase(Locale.ROOT));
    }
}
