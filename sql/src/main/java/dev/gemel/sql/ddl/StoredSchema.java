package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.NameMap;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.value.Value;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@code sqlite_master} of one store, and the {@link Schema} that it describes, as one session sees them. */
final class StoredSchema {
    private static final int MASTER_WIDTH = 5;

    private final SessionState state;
    final SchemaId schemaId;
    private final Supplier<Catalog> all;

    /** Whether another session could ever meet its versions. */
    private final boolean shares;

    private SchemaVersion version;

    /** The changes since the last {@link #publish}. */
    private @Nullable SchemaBuilder changes;

    private boolean statisticsChanged;
    private boolean loaded;
    private long stamp;

    StoredSchema(SessionState state, SchemaId schemaId, Supplier<Catalog> all) {
        this.all = all;
        this.state = state;
        this.schemaId = schemaId;
        shares = !state.stores().isPrivate(schemaId);
        version = SchemaVersion.empty(schemaId);
    }

    long cookie() {
        return version.cookie();
    }

    Schema schema() {
        return version.schema();
    }

    /** The entries as of the last {@link #publish} or {@link #refresh}, oldest first. */
    List<Entry> entries() {
        List<Entry> all = version.entries();
        all.sort(Comparator.comparingLong(Entry::rowid));
        return all;
    }

    /** Likewise, those of a table or view and of its indexes. */
    List<Entry> entriesOf(String tableName) {
        return version.entriesOf(tableName);
    }

    /** Likewise, that of an object that is known to exist. */
    Entry entry(String type, String name) {
        if (type.equals(Entry.TRIGGER)) {
            return Objects.requireNonNull(version.triggers().get(name));
        }
        Index index = schema().index(name);
        for (Entry entry : entriesOf(index == null ? name : index.tableName())) {
            if (entry.is(type) && Names.same(entry.name(), name)) {
                return entry;
            }
        }
        throw new IllegalArgumentException("no entry for " + name);
    }

    /** Catches up with the open transaction, and returns whether the schema changed. */
    @CompiledAlone
    @SuppressWarnings("ReferenceEquality") // a version is replaced exactly when it changes
    boolean refresh(Transaction transaction) {
        long now = transaction.stamp();
        if (loaded && now == stamp) {
            return false;
        }
        SchemaVersion before = version;
        // What a failed statement left here was undone with it, and that has changed the stamp.
        changes = null;
        statisticsChanged = false;
        long cookie = Header.SCHEMA_COOKIE.read(transaction);
        if (cookie != version.cookie()) {
            load(transaction, cookie);
        }
        loaded = true;
        stamp = now;
        return version != before;
    }

    private void load(Transaction transaction, long cookie) {
        SchemaVersion known = shares ? SchemaCache.find(schemaId, cookie) : null;
        SchemaVersion next = known != null ? known : read(cookie);
        if (known == null || next.editCookie() != Header.SEQUENCE_COOKIE.read(transaction)) {
            next = withStatistics(next, transaction);
            share(next);
        }
        if (shares && !loaded) {
            SchemaCache.keep(next);
        }
        version = next;
    }

    /** Reads all entries, and builds what differs from the version in hand. */
    private SchemaVersion read(long cookie) {
        Map<Long, Entry> gone = new HashMap<>();
        for (Entry entry : version.entries()) {
            gone.put(entry.rowid(), entry);
        }
        SchemaBuilder builder = new SchemaBuilder(version, all);
        for (Map.Entry<Long, Value[]> row : rows().rows().entrySet()) {
            Value[] fields = row.getValue();
            Entry entry = new Entry(
                    row.getKey(),
                    fields[0].asString(),
                    fields[1].asString(),
                    fields[2].asString(),
                    fields[3].asLong(),
                    fields[4].isNull() ? null : fields[4].asString());
            if (!gone.remove(row.getKey(), entry)) {
                builder.add(entry);
            }
        }
        for (Entry entry : gone.values()) {
            builder.remove(entry);
        }
        return builder.build(cookie);
    }

    private SchemaVersion withStatistics(SchemaVersion of, Transaction transaction) {
        Table table = of.schema().table(Schema.STATISTICS);
        SchemaBuilder builder = new SchemaBuilder(of, all);
        builder.setStatistics(
                table == null ? NameMap.empty() : Analysis.read(Schemas.rowsOf(state, table)),
                Header.SEQUENCE_COOKIE.read(transaction));
        return builder.build(of.cookie());
    }

    private void share(SchemaVersion next) {
        if (shares) {
            SchemaCache.share(next);
        }
    }

    /** What the next {@link #publish} puts into force. */
    SchemaBuilder changes() {
        if (changes == null) {
            changes = new SchemaBuilder(version, all);
        }
        return changes;
    }

    void add(String type, String name, String tableName, long treeId, @Nullable String sql) {
        SmallTable rows = rows();
        put(rows, new Entry(rows.nextRowid(), type, name, tableName, treeId, sql));
    }

    /** Takes two entries with the same rowid. */
    void replace(Entry old, Entry entry) {
        put(rows(), entry);
        changes().remove(old);
    }

    private void put(SmallTable rows, Entry entry) {
        rows.put(entry.rowid(), entry.type(), entry.name(), entry.tableName(), entry.treeId(), entry.sql());
        changes().add(entry);
    }

    /** Removes an entry, and its tree if it has one. */
    void remove(Entry entry) {
        rows().delete(entry.rowid());
        if (entry.treeId() != 0) {
            state.tree(schemaId, entry.treeId()).drop();
            changes().removeStatistics(entry.name());
        }
        changes().remove(entry);
    }

    /** Has the next {@link #publish} read {@code sqlite_stat1} again. */
    void statisticsChanged() {
        statisticsChanged = true;
    }

    /** Makes the changes to the entries the schema of this transaction, and so of whoever sees its commit. */
    void publish() {
        Transaction transaction = state.transaction(schemaId);
        long cookie = ThreadLocalRandom.current().nextLong();
        Header.SCHEMA_COOKIE.write(transaction, cookie);
        SchemaVersion next = changes().build(cookie);
        version = statisticsChanged ? withStatistics(next, transaction) : next;
        changes = null;
        statisticsChanged = false;
        share(version);
    }

    private SmallTable rows() {
        return new SmallTable(state.tree(schemaId, Store.FIRST_TREE), MASTER_WIDTH);
    }
}
