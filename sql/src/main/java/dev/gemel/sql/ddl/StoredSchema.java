package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The {@code sqlite_master} of one store, and the {@link Schema} that it describes. */
final class StoredSchema {
    private static final int MASTER_WIDTH = 5;

    private final SessionState state;
    private final SchemaId schemaId;
    private final Table master;

    /** The parsed text of each entry, so that a change parses only what it changed. */
    private Map<String, Statement> parsed = new HashMap<>();

    private List<Entry> entries = List.of();
    private Schema schema;
    private boolean loaded;
    private long stamp;
    private long cookie;

    StoredSchema(SessionState state, SchemaId schemaId) {
        this.state = state;
        this.schemaId = schemaId;
        String name = schemaId.isTemp() ? Schema.TEMP_MASTER : Schema.MASTER;
        List<Column> columns = List.of(
                Column.plain("type", "TEXT"),
                Column.plain("name", "TEXT"),
                Column.plain("tbl_name", "TEXT"),
                Column.plain("rootpage", "INT"),
                Column.plain("sql", "TEXT"));
        master = new Table(
                name,
                schemaId,
                Store.FIRST_TREE,
                columns,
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
                "CREATE TABLE " + name + "(type text, name text, tbl_name text, rootpage int, sql text)");
        schema = new Schema(master, List.of(), List.of(), List.of(), Map.of());
    }

    long cookie() {
        return cookie;
    }

    Schema schema() {
        return schema;
    }

    /** The entries as of the last {@link #publish} or {@link #refresh}. */
    List<Entry> entries() {
        return entries;
    }

    Entry entry(String type, String name) {
        for (Entry entry : entries) {
            if (entry.is(type) && Names.same(entry.name(), name)) {
                return entry;
            }
        }
        throw malformed(name, "its entry is missing", null);
    }

    Statement syntax(String sql) {
        Statement statement = parsed.get(sql);
        if (statement == null) {
            statement = SqlParser.one(sql).statement();
            parsed.put(sql, statement);
        }
        return statement;
    }

    /** Catches up with the open transaction, and returns whether the schema changed. */
    @CompiledAlone
    boolean refresh(Transaction transaction) {
        long now = transaction.stamp();
        if (loaded && now == stamp) {
            return false;
        }
        boolean changed = !loaded || Header.SCHEMA_COOKIE.read(transaction) != cookie;
        if (changed) {
            load(transaction);
        }
        stamp = now;
        return changed;
    }

    void add(String type, String name, String tableName, long treeId, @Nullable String sql) {
        update(new Entry(rows().nextRowid(), type, name, tableName, treeId, sql));
    }

    void update(Entry entry) {
        rows().put(entry.rowid(), entry.type(), entry.name(), entry.tableName(), entry.treeId(), entry.sql());
    }

    /** Removes an entry, and its tree if it has one. */
    void remove(Entry entry) {
        rows().delete(entry.rowid());
        if (entry.treeId() != 0) {
            state.tree(schemaId, entry.treeId()).drop();
        }
    }

    /** Makes the changes to the entries the schema of this transaction, and so of whoever sees its commit. */
    void publish() {
        Transaction transaction = state.transaction(schemaId);
        Header.SCHEMA_COOKIE.write(transaction, ThreadLocalRandom.current().nextLong());
        load(transaction);
    }

    private SmallTable rows() {
        return new SmallTable(state.tree(schemaId, Store.FIRST_TREE), MASTER_WIDTH);
    }

    private void load(Transaction transaction) {
        loaded = false;
        List<Entry> read = new ArrayList<>();
        for (Map.Entry<Long, Value[]> row : rows().rows().entrySet()) {
            Value[] fields = row.getValue();
            read.add(new Entry(
                    row.getKey(),
                    fields[0].asString(),
                    fields[1].asString(),
                    fields[2].asString(),
                    fields[3].asLong(),
                    fields[4].isNull() ? null : fields[4].asString()));
        }
        SchemaBuilder builder = new SchemaBuilder(master, read);
        Map<String, Statement> kept = new HashMap<>();
        for (Entry entry : read) {
            String sql = entry.sql();
            try {
                if (sql != null) {
                    Statement statement = syntax(sql);
                    kept.put(sql, statement);
                    builder.add(entry, statement, sql);
                }
            } catch (SqlException e) {
                throw malformed(entry.name(), String.valueOf(e.getMessage()), e);
            }
        }
        schema = builder.build(state);
        entries = read;
        parsed = kept;
        cookie = Header.SCHEMA_COOKIE.read(transaction);
        loaded = true;
    }

    private static SqlException malformed(String name, String problem, @Nullable Throwable cause) {
        return new SqlException(
                SqlException.Kind.CORRUPT, "malformed database schema (" + name + ") - " + problem, cause);
    }
}
