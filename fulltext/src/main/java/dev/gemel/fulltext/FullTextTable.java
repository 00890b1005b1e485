package dev.gemel.fulltext;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.VirtualDefinition;
import dev.gemel.sql.table.TableSource;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.table.VirtualWriter;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The definition of an {@code fts5} table. Its hidden columns are one with its own name, and {@code rank}. */
record FullTextTable(String name, Options options) implements VirtualTable {
    private static final List<VirtualDefinition.Part> PARTS = TreeRole.all();

    @Override
    public List<String> columns() {
        return options.columns;
    }

    @Override
    public List<String> parameters() {
        return List.of(name, "rank");
    }

    @Override
    public List<VirtualDefinition.Part> parts() {
        return PARTS;
    }

    @Override
    public @Nullable Followed followed() {
        return options.follows
                ? new Followed(Objects.requireNonNull(options.content), options.contentRowid, options.columns)
                : null;
    }

    @Override
    public boolean hasFunction(String function, int arguments) {
        int wanted = function.equals("highlight") ? 3 : function.equals("snippet") ? 5 : -1;
        if (wanted >= 0 && wanted != arguments) {
            throw SqlException.error("wrong number of arguments to function " + function + "()");
        }
        return wanted >= 0 || function.equals("bm25");
    }

    @Override
    public TableSource source(Table table, List<Call> calls) {
        return new SearchSource(table, options, calls);
    }

    @Override
    public void create(VirtualHost host, Table table) {
        new FullTextWriter(new OpenTable(host, table), null).create();
    }

    @Override
    public VirtualWriter writer(VirtualHost host, Table table, @Nullable ModeOption imposed) {
        return new FullTextWriter(new OpenTable(host, table), imposed);
    }

    @Override
    public void check(VirtualHost host, Table table, Consumer<String> problems) {
        if (!new OpenTable(host, table).isSound(false)) {
            problems.accept(
                    "malformed inverted index for FTS5 table " + table.schema().name() + "." + name);
        }
    }
}
