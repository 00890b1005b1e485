package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Store;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.NameMap;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import java.util.List;

/**
 * The entries of one {@code sqlite_master} at one time, and the schema that they describe. It is immutable and holds
 * nothing of a connection, whose collations and functions it knows only by name.
 *
 * @param cookie the {@link Header#SCHEMA_COOKIE} under which the entries are stored
 * @param editCookie the {@link Header#SEQUENCE_COOKIE} under which the statistics were read
 * @param byTable by the name of a table or view, its entry and those of its indexes, in the order of their rowids
 * @param triggers the entries of triggers, by name
 * @param bytes about how much of the heap it takes
 */
record SchemaVersion(
        long cookie,
        long editCookie,
        Schema schema,
        NameMap<List<Entry>> byTable,
        NameMap<Entry> triggers,
        long bytes) {
    private static final List<Column> MASTER_COLUMNS = List.of(
            Column.plain("type", "TEXT"),
            Column.plain("name", "TEXT"),
            Column.plain("tbl_name", "TEXT"),
            Column.plain("rootpage", "INT"),
            Column.plain("sql", "TEXT"));

    private static final SchemaVersion EMPTY_MAIN = create(SchemaId.MAIN);
    private static final SchemaVersion EMPTY_TEMP = create(SchemaId.TEMP);

    /** That of a new database, whose cookie is 0. */
    static SchemaVersion empty(SchemaId id) {
        return id.isMain() ? EMPTY_MAIN : id.isTemp() ? EMPTY_TEMP : create(id);
    }

    private static SchemaVersion create(SchemaId id) {
        String name = id.isTemp() ? Schema.TEMP_MASTER : Schema.MASTER;
        Table master = new Table(
                name,
                id,
                Store.FIRST_TREE,
                MASTER_COLUMNS,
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
                TreeOptions.DEFAULT,
                "CREATE TABLE " + name + "(type text, name text, tbl_name text, rootpage int, sql text)",
                null);
        return new SchemaVersion(0, 0, new Schema(master), NameMap.empty(), NameMap.empty(), 0);
    }

    /** The entries of a table or view and of its indexes. */
    List<Entry> entriesOf(String tableName) {
        List<Entry> entries = byTable.get(tableName);
        return entries == null ? List.of() : entries;
    }

    /** A new list of all entries, in no order. */
    List<Entry> entries() {
        List<Entry> all = triggers.values();
        for (List<Entry> entries : byTable.values()) {
            all.addAll(entries);
        }
        return all;
    }
}
