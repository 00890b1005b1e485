package dev.gemel.sql.pragma;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows' keys that wait their turn, in a temporary store, so that their number is bounded by the disk. */
final class KeyList implements AutoCloseable {
    private final RecordReader reader = new RecordReader();
    private final RecordWriter taken = new RecordWriter();
    private @Nullable Store store;
    private long first;
    private long end;

    long size() {
        return end - first;
    }

    void add(RecordWriter key) {
        if (store == null) {
            store = Stores.openTemporary();
            store.begin().beginWrite(true);
        }
        store.tree(Store.FIRST_TREE).put(position(end++), key.toBytes(), WriteMode.BTREE);
    }

    /** Removes the oldest or the newest key, and puts its terms into the last registers. */
    RecordWriter take(boolean newest, Value[] into, int terms) {
        byte[] record = Objects.requireNonNull(
                Objects.requireNonNull(store).tree(Store.FIRST_TREE).get(position(newest ? --end : first++)));
        reader.reset(record, 0, record.length);
        taken.clear();
        for (int i = 0; i < terms; i++) {
            Value term = into[into.length - terms + i];
            reader.read(i, term);
            taken.add(term);
        }
        return taken;
    }

    private static byte[] position(long index) {
        return ByteBuffer.allocate(Long.BYTES).putLong(index).array();
    }

    /** Empties the list. */
    @Override
    public void close() {
        first = end;
        Store open = store;
        store = null;
        if (open != null) {
            open.close();
        }
    }
}
