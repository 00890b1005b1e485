package dev.gemel.fulltext;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;

/** The rows that a full-text table keeps itself. If it keeps no values, they are those that have sizes, and all NULL. */
final class StoredContent implements Content {
    private final Cursor cursor;
    private final boolean hasRecords;
    private final int columns;
    private final KeyWriter key = new KeyWriter();
    private final KeyReader keyReader = new KeyReader();
    private final RecordReader record = new RecordReader();

    /** A copy of the row, since a write may change its page. */
    private final ByteSink bytes = new ByteSink();

    private long rowid;
    private long low;
    private long high;
    private boolean descending;
    private boolean started;

    StoredContent(OpenTable table) {
        hasRecords = table.options.hasRecords();
        columns = table.options.columns.size();
        cursor = table.tree(hasRecords ? TreeRole.CONTENT : TreeRole.SIZES).cursor();
    }

    @Override
    public boolean seek(long wanted) {
        setKey(wanted);
        return cursor.seek(key.array(), 0, key.length()) && take();
    }

    private void setKey(long wanted) {
        key.clear();
        key.add(wanted);
    }

    @Override
    public void scan(long from, long to, boolean backwards) {
        low = from;
        high = to;
        descending = backwards;
        started = false;
    }

    @Override
    public boolean next() {
        if (started) {
            return (descending ? cursor.previous() : cursor.next()) && take() && rowid >= low && rowid <= high;
        }
        started = true;
        setKey(descending ? high : low);
        boolean found = descending
                ? cursor.seekFloor(key.array(), 0, key.length())
                : cursor.seekCeiling(key.array(), 0, key.length());
        return found && take() && rowid >= low && rowid <= high;
    }

    private boolean take() {
        keyReader.reset(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength());
        rowid = keyReader.readInteger();
        bytes.clear();
        if (hasRecords) {
            byte[] value = cursor.valueArray();
            bytes.append(value, cursor.valueOffset(), cursor.valueLength());
        }
        record.reset(bytes.array(), 0, bytes.length());
        return true;
    }

    @Override
    public long rowid() {
        return rowid;
    }

    @Override
    public void read(int column, Value into) {
        record.load(column, into);
    }

    @Override
    public void readAll(Value[] into) {
        for (int i = 0; i < columns; i++) {
            record.load(i, into[i]);
        }
    }

    @Override
    public void close() {
        cursor.reset();
        bytes.clear();
    }
}
