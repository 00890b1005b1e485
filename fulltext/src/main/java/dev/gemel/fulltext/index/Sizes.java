package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.KeyWriter;

/**
 * Reads the tree that has an entry for each indexed row. The key is the rowid, and the value a varint for each column:
 * its number of tokens. A table with {@code contentless_delete} has the row's different tokens after those, since it
 * has no text to find them in.
 */
public final class Sizes {
    final Bytes value = new Bytes();
    private final Cursor cursor;
    private final KeyWriter key = new KeyWriter();
    private final int[] columns;
    private long total;

    Sizes(Cursor cursor, int columns) {
        this.cursor = cursor;
        this.columns = new int[columns];
    }

    KeyWriter key(long rowid) {
        key.clear();
        key.add(rowid);
        return key;
    }

    /** Returns whether the row is indexed. If not, its sizes are 0. */
    public boolean seek(long rowid) {
        key(rowid);
        boolean found = cursor.seek(key.array(), 0, key.length());
        if (found) {
            value.load(cursor);
        }
        total = 0;
        for (int i = 0; i < columns.length; i++) {
            columns[i] = found ? (int) value.readVarint() : 0;
            total += columns[i];
        }
        return found;
    }

    public int of(int column) {
        return columns[column];
    }

    public long total() {
        return total;
    }
}
