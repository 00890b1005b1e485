package dev.gemel.fulltext;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of the table or view that the {@code content} option names, read with queries. */
final class ExternalContent implements Content {
    private final VirtualHost host;
    private final String key;
    private final String select;

    /** The rowid, and then the columns. */
    private final Value[] row;

    /** To seek, to scan forwards, and to scan backwards. Each is compiled when it is first needed. */
    private final VirtualHost.@Nullable Query[] queries = new VirtualHost.Query[3];

    private VirtualHost.@Nullable Query open;

    ExternalContent(OpenTable table) {
        host = table.host;
        Options options = table.options;
        key = "t." + Names.quote(options.contentRowid);
        StringBuilder text = new StringBuilder("SELECT " + key);
        for (String column : options.columns) {
            text.append(", t.").append(Names.quote(column));
        }
        select = text + " FROM " + Names.quote(table.table.schema().name()) + "."
                + Names.quote(Objects.requireNonNull(options.content)) + " AS t WHERE " + key;
        row = Value.array(1 + options.columns.size());
    }

    private void start(int which, long... parameters) {
        close();
        VirtualHost.Query query = queries[which];
        if (query == null) {
            query = host.query(
                    select + (which == 0 ? " = ?" : " BETWEEN ? AND ? ORDER BY " + key + (which == 1 ? "" : " DESC")));
            queries[which] = query;
        }
        open = query;
        query.open(parameters);
    }

    @Override
    public boolean seek(long rowid) {
        try {
            start(0, rowid);
            return next();
        } finally {
            close();
        }
    }

    @Override
    public void scan(long low, long high, boolean descending) {
        start(descending ? 2 : 1, low, high);
    }

    @Override
    public boolean next() {
        if (open == null || !open.next()) {
            return false;
        }
        for (int i = 0; i < row.length; i++) {
            row[i].copy(open.get(i));
        }
        return true;
    }

    @Override
    public long rowid() {
        return row[0].asLong();
    }

    @Override
    public void read(int column, Value into) {
        into.set(row[1 + column]);
    }

    @Override
    public void readAll(Value[] into) {
        for (int i = 1; i < row.length; i++) {
            into[i - 1].set(row[i]);
        }
    }

    @Override
    public void close() {
        VirtualHost.Query query = open;
        open = null;
        if (query != null) {
            query.close();
        }
    }
}
