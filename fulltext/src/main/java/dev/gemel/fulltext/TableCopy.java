package dev.gemel.fulltext;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.table.VirtualModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What it takes to make a virtual table again in another database, Gemel's or SQLite's. This is internal. */
public final class TableCopy {
    private final String name;

    /** Null for an {@code fts5vocab} table, which has no data. */
    private final @Nullable Options options;

    /** Throws if it is a table that Gemel cannot have. */
    public TableCopy(CreateVirtualTable syntax) {
        name = syntax.name().name().text();
        options = VirtualModule.define(syntax) instanceof FullTextTable table ? table.options() : null;
    }

    /** Whether its rows must be inserted. */
    public boolean hasRows() {
        return options != null && options.isStored();
    }

    /** Whether it has only an index, from which no text can be had. */
    public boolean isContentless() {
        return options != null && options.isContentless();
    }

    /** Whether SQLite keeps its data in an ordinary table of this name. */
    public boolean isShadow(String table) {
        List<String> suffixes = new ArrayList<>(options == null ? List.of() : List.of("_data", "_idx", "_config"));
        suffixes.addAll(options != null && options.hasRecords() ? List.of("_content") : List.of());
        suffixes.addAll(options != null && options.columnSize ? List.of("_docsize") : List.of());
        return suffixes.stream().anyMatch(suffix -> Names.same(name + suffix, table));
    }

    /** The query that finds a row in SQLite if it is contentless and has any. */
    public String anyRowInSqlite() {
        // The first record of the index holds the totals, and starts with the number of rows.
        return "SELECT 1 FROM main." + Names.quote(name + "_data")
                + " WHERE id = 1 AND hex(substr(block, 1, 1)) NOT IN ('', '00')";
    }

    /** The query for its rank function in SQLite, or null if it has none. */
    public @Nullable String rankInSqlite() {
        return options == null ? null : "SELECT v FROM main." + Names.quote(name + "_config") + " WHERE k = 'rank'";
    }

    /** Its rank function in Gemel, if one is set. */
    public @Nullable String rank(VirtualHost host, Table table) {
        return options == null ? null : new OpenTable(host, table).rank();
    }

    /**
     * The statements that make it, once all ordinary tables and views are there, and index any external content. SQLite
     * gets three triggers in place of {@code follow}.
     */
    public List<String> statements(String definition, @Nullable String rank, boolean forSqlite) {
        String table = Names.quote(name);
        boolean follows = options != null && options.follows;
        List<String> statements = new ArrayList<>();
        if (options != null && follows && forSqlite) {
            statements.add(
                    "CREATE VIRTUAL TABLE " + table + " USING fts5(" + String.join(", ", options.portable) + ")");
            String insert = "INSERT INTO " + table + "(rowid" + list(options, "") + ") VALUES (new."
                    + Names.quote(options.contentRowid) + list(options, "new.") + "); ";
            String delete = "INSERT INTO " + table + "(" + table + ", rowid" + list(options, "")
                    + ") VALUES ('delete', old." + Names.quote(options.contentRowid) + list(options, "old.") + "); ";
            statements.add(trigger(options, "insert", insert));
            statements.add(trigger(options, "delete", delete));
            statements.add(trigger(options, "update", delete + insert));
        } else {
            statements.add(definition);
        }
        if (options != null && options.isExternal() && (forSqlite || !follows)) {
            statements.add("INSERT INTO " + table + "(" + table + ") VALUES ('rebuild')");
        }
        if (rank != null) {
            statements.add("INSERT INTO " + table + "(" + table + ", rank) VALUES ('rank', '" + rank.replace("'", "''")
                    + "')");
        }
        return statements;
    }

    private static String list(Options options, String qualifier) {
        StringBuilder list = new StringBuilder();
        options.columns.forEach(column -> list.append(", ").append(qualifier).append(Names.quote(column)));
        return list.toString();
    }

    private String trigger(Options options, String event, String body) {
        return "CREATE TRIGGER " + Names.quote(name + "_follows_" + event) + " AFTER " + event.toUpperCase(Locale.ROOT)
                + " ON " + Names.quote(Objects.requireNonNull(options.content)) + " BEGIN " + body + "END";
    }
}
