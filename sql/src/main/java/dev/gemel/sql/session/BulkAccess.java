package dev.gemel.sql.session;

import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.DateSettings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.StoredDates;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Options;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** What copying a whole database needs beneath SQL. It throws the store's failures as they are. */
public final class BulkAccess {
    private final LocalSession session;

    public BulkAccess(LocalSession session) {
        this.session = session;
    }

    /** A stored definition without its {@code WITH (...)} options, which only Gemel has. */
    public static String withoutOptions(String definition) {
        Statement statement = SqlParser.one(definition).statement();
        Options options = statement instanceof CreateTable table
                ? table.options()
                : statement instanceof CreateIndex index ? index.options() : null;
        return options == null
                ? definition
                : definition.substring(0, options.span().start()).stripTrailing()
                        + definition.substring(options.span().end());
    }

    public VirtualHost virtualHost() {
        return session.state.engine().context().virtualHost();
    }

    /** Replaces the main database's date settings, in a transaction that is writing. */
    public void storeDates(DateSettings dates) {
        new StoredDates(session.state.stores().main()).write(dates);
    }

    /** As {@code VACUUM INTO}, but also within a transaction that has only read. */
    public void backup(String database, String path) {
        Schema schema = session.catalog().schema(database);
        if (schema == null) {
            throw SqlException.error("unknown database " + database);
        }

        session.state.stores().get(schema.id()).backup(path);
    }

    /** Gives another session the functions and collations that this one has in Java. */
    public void lendDefinitions(LocalSession other) {
        session.definitions.values().forEach(definition -> definition.accept(other));
    }

    /** Whether the session has a transaction that may hold writes. */
    public boolean isWriting() {
        Stores stores = session.state.stores();
        return stores.ids().stream().anyMatch(id -> !id.isTemp() && stores.writer(id) != null);
    }

    /** Starts to fill an empty table, in a transaction that is writing. */
    public TableLoader load(Table table) {
        session.state.noteWrites();
        return new TableLoader(
                session.state.tree(table.schema(), table.treeId()), new RowLayout(table, session.state.functions()));
    }

    /**
     * Fills a table's own tree, bottom-up for as long as the rows come in the order of their keys. It converts and checks
     * nothing, fires no trigger, and leaves the indexes to {@code REINDEX}.
     */
    public static final class TableLoader {
        private final Tree tree;
        private final RowLayout layout;
        private final Tree.Loader loader;
        private final RecordWriter record = new RecordWriter();
        private KeyWriter key = new KeyWriter();
        private KeyWriter previous = new KeyWriter();
        private boolean inOrder = true;

        private TableLoader(Tree tree, RowLayout layout) {
            this.tree = tree;
            this.layout = layout;
            this.loader = tree.loader();
        }

        /** Takes a register for each column, and the rowid last. */
        public void add(Value[] row) {
            layout.writeKey(row, key);
            layout.writeRecord(row, record);
            if (Arrays.compareUnsigned(key.array(), 0, key.length(), previous.array(), 0, previous.length()) <= 0) {
                finish();
            }
            if (inOrder) {
                loader.add(key.array(), 0, key.length(), record.array(), 0, record.length());
            } else {
                tree.put(key.array(), 0, key.length(), record.array(), 0, record.length(), WriteMode.BTREE);
            }
            KeyWriter spare = previous;
            previous = key;
            key = spare;
        }

        public void finish() {
            if (inOrder) {
                inOrder = false;
                loader.finish();
            }
        }
    }
}
