package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.BufferMeter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;

/** Records, numbered from 0. Those that find no room in memory go to a scratch tree. */
public final class RowBuffer implements Holder {
    private final Arena memory = new Arena();
    private final Allowance allowance;
    private final Overflow overflow;
    private final KeyWriter key = new KeyWriter();
    private long count;

    public RowBuffer(SpillSpace space) {
        this.allowance = new Allowance(space, this);
        this.overflow = new Overflow(space);
    }

    public long count() {
        return count;
    }

    public boolean isInMemory() {
        return overflow.isEmpty();
    }

    public void add(ByteSink record) {
        if (overflow.isEmpty() && allowance.covers(memory.sizeBytes() + 2L * record.length())) {
            memory.add(record);
        } else {
            overflow.add(keyOf(count), record.array(), 0, record.length());
        }
        count++;
    }

    /** Points the reader at a record. Its bytes stay valid until {@link #clear}, so several readers can share this. */
    public RecordReader read(long index, RecordReader reader) {
        if (index < memory.count()) {
            return memory.read((int) index, reader);
        }
        byte[] bytes = spilled(index);
        reader.reset(bytes, 0, bytes.length);
        return reader;
    }

    public void appendTo(long index, ByteSink into) {
        if (index < memory.count()) {
            into.append(memory.bytes, memory.start((int) index), memory.length((int) index));
        } else {
            byte[] bytes = spilled(index);
            into.append(bytes, 0, bytes.length);
        }
    }

    private byte[] spilled(long index) {
        Cursor cursor = overflow.cursor();
        if (!cursor.seek(keyOf(index).array(), 0, key.length())) {
            throw new IllegalArgumentException("no record " + index);
        }
        BufferMeter.add(cursor.valueLength());
        return cursor.value();
    }

    private KeyWriter keyOf(long index) {
        key.clear();
        key.add(index);
        return key;
    }

    @Override
    public void clear() {
        count = 0;
        memory.clear();
        allowance.release();
        overflow.clear();
    }
}
