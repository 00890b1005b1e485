package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Direct access to one of the engine's own rowid tables, which have a row for each table or index at most. */
public final class SmallTable {
    private final Tree tree;
    private final int width;

    public SmallTable(Tree tree, int width) {
        this.tree = tree;
        this.width = width;
    }

    /** A copy of every row, by rowid in order. */
    public Map<Long, Value[]> rows() {
        Map<Long, Value[]> rows = new LinkedHashMap<>();
        Cursor cursor = tree.cursor();
        RecordReader record = new RecordReader();
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            byte[] bytes = cursor.value();
            record.reset(bytes, 0, bytes.length);
            Value[] row = Value.array(width);
            for (int i = 0; i < width; i++) {
                record.read(i, row[i]);
            }
            rows.put(rowid(cursor), row);
        }
        return rows;
    }

    public long nextRowid() {
        Cursor cursor = tree.cursor();
        return cursor.last() ? rowid(cursor) + 1 : 1;
    }

    /** Takes fields as {@link Value#setObject} does. */
    public void put(long rowid, @Nullable Object... fields) {
        KeyWriter key = key(rowid);
        RecordWriter record = new RecordWriter();
        for (Object field : fields) {
            record.add(new Value().setObject(field));
        }
        tree.put(key.array(), 0, key.length(), record.array(), 0, record.length(), WriteMode.BTREE);
    }

    public void delete(long rowid) {
        tree.delete(key(rowid).toBytes(), WriteMode.BTREE);
    }

    /** Deletes the rows that have this name in a column. */
    public void deleteNamed(int column, String name) {
        for (Map.Entry<Long, Value[]> row : rows().entrySet()) {
            if (Names.same(row.getValue()[column].asString(), name)) {
                delete(row.getKey());
            }
        }
    }

    /** Replaces one name by another in a column. */
    public void rename(int column, String from, String to) {
        for (Map.Entry<Long, Value[]> row : rows().entrySet()) {
            if (Names.same(row.getValue()[column].asString(), from)) {
                @Nullable Object[] fields = new Object[width];
                for (int i = 0; i < width; i++) {
                    fields[i] = i == column ? to : row.getValue()[i].toObject();
                }
                put(row.getKey(), fields);
            }
        }
    }

    private static KeyWriter key(long rowid) {
        KeyWriter key = new KeyWriter();
        key.add(rowid);
        return key;
    }

    private static long rowid(Cursor cursor) {
        KeyReader key = new KeyReader();
        key.reset(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength());
        return key.readInteger();
    }
}
