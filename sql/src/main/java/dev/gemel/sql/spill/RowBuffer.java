package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import java.util.Arrays;

/** Records, numbered from 0. Those past the memory budget go to a scratch tree. */
public final class RowBuffer {
    private final SpillSpace space;
    private final Arena memory = new Arena();
    private final Overflow overflow;
    private final KeyWriter key = new KeyWriter();
    private long count;

    public RowBuffer(SpillSpace space) {
        this.space = space;
        this.overflow = new Overflow(space);
    }

    public long count() {
        return count;
    }

    public void add(ByteSink record) {
        if (overflow.isEmpty() && memory.sizeBytes() < space.memoryBudgetBytes()) {
            memory.add(record.array(), 0, record.length());
        } else {
            overflow.add(keyOf(count), record.array(), record.length());
        }
        count++;
    }

    /** Points the reader at a record. Its bytes stay valid until {@link #clear}, so several readers can share this. */
    public RecordReader read(long index, RecordReader reader) {
        if (index < memory.count()) {
            reader.reset(memory.bytes, memory.start((int) index), memory.length((int) index));
            return reader;
        }
        Cursor cursor = overflow.cursor();
        if (!cursor.seek(keyOf(index).array(), 0, key.length())) {
            throw new IllegalArgumentException("no record " + index);
        }
        byte[] bytes = cursor.valueArray();
        reader.reset(
                Arrays.copyOfRange(bytes, cursor.valueOffset(), cursor.valueOffset() + cursor.valueLength()),
                0,
                cursor.valueLength());
        return reader;
    }

    private KeyWriter keyOf(long index) {
        key.clear();
        key.add(index);
        return key;
    }

    public void clear() {
        count = 0;
        memory.clear();
        overflow.clear();
    }
}
