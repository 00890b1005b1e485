package dev.gemel.fulltext;

import dev.gemel.fulltext.index.IndexCheck;
import dev.gemel.fulltext.index.IndexTrees;
import dev.gemel.fulltext.index.LogEntry;
import dev.gemel.fulltext.token.Tokenizer;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.Value;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A full-text table on one connection, for one statement. */
final class OpenTable {
    private static final byte[] RANK = "rank".getBytes(StandardCharsets.UTF_8);

    final VirtualHost host;
    final Table table;
    final Options options;
    final IndexTrees index;
    private final Store store;
    private @Nullable Tokenizer tokenizer;

    OpenTable(VirtualHost host, Table table) {
        this.host = host;
        this.table = table;
        options = ((FullTextTable) VirtualTable.of(table)).options();
        store = host.store(table.schema());
        index = new IndexTrees(
                host,
                store.transaction(),
                tree(TreeRole.LOG),
                tree(TreeRole.POSTINGS),
                tree(TreeRole.SIZES),
                options.columns.size(),
                options.prefixes);
    }

    Tree tree(TreeRole role) {
        return store.tree(table.treeId() + role.ordinal());
    }

    /** It is looked for only when it is needed, so a connection without a user's tokenizer can still read the content. */
    Tokenizer tokenizer() {
        if (tokenizer == null) {
            tokenizer = Tokenizer.of(options.tokenizer, host.functions());
        }
        return tokenizer;
    }

    Content newContent() {
        return options.isExternal() ? new ExternalContent(this) : new StoredContent(this);
    }

    /** The rank function that has been set, if any. */
    @Nullable
    String rank() {
        byte[] text = tree(TreeRole.CONFIG).get(RANK);
        return text == null ? null : new String(text, StandardCharsets.UTF_8);
    }

    void setRank(String function) {
        tree(TreeRole.CONFIG).put(RANK, function.getBytes(StandardCharsets.UTF_8), WriteMode.BTREE);
    }

    /** Takes the rowid and the tokens of a row. */
    interface RowTokens {
        void accept(long rowid, LogEntry tokens);
    }

    void tokenizeContent(RowTokens into) {
        Content content = newContent();
        LogEntry entry = new LogEntry(options.columns.size());
        Value[] row = Value.array(options.columns.size());
        try {
            for (content.scan(Long.MIN_VALUE, Long.MAX_VALUE, false); content.next(); ) {
                host.step();
                content.readAll(row);
                into.accept(content.rowid(), entry.of(row, options.indexed, tokenizer()));
            }
        } finally {
            content.close();
        }
    }

    /** Reads the whole index. External content is the application's to keep in step, and is compared only if asked. */
    boolean isSound(boolean evenExternal) {
        IndexCheck check = new IndexCheck(index);
        boolean compares = options.isStored() || options.follows || (options.isExternal() && evenExternal);
        if (compares) {
            tokenizeContent(check::expect);
        }
        return check.agrees() || !compares;
    }
}
