package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;

/** Keys that are {@linkplain KeyTable#findAll looked up together}, so that their cache misses overlap. */
public final class KeyBatch {
    private static final int CAPACITY = 256;
    private static final int MAX_BYTES = 1 << 15;

    /** Takes the terms of the next key. */
    public final KeyWriter writer = new KeyWriter();

    final int[] starts = new int[CAPACITY + 1];
    final long[] fingerprints = new long[CAPACITY];
    final long[] found = new long[CAPACITY];
    int count;

    /** Keeps the compiler from dropping loads that only warm the cache. */
    long touched;

    public void clear() {
        writer.clear();
        count = 0;
    }

    public boolean hasRoom() {
        return count < CAPACITY && writer.length() < MAX_BYTES;
    }

    public void endKey() {
        starts[++count] = writer.length();
    }

    /** Replaces the content with a table's keys from that number on, as many as fit. */
    public void take(KeyTable table, int from) {
        Arena keys = table.keys();
        clear();
        for (int i = from; i < keys.count() && hasRoom(); i++) {
            writer.append(keys.bytes, keys.start(i), keys.length(i));
            endKey();
        }
    }

    public int count() {
        return count;
    }

    /** The number that a key had in the table that was searched, or -1. */
    public int number(int index) {
        return (int) found[index] - 1;
    }

    public <S extends ByteSink> S copyKey(int index, S into) {
        into.clear();
        into.append(writer.array(), starts[index], starts[index + 1] - starts[index]);
        return into;
    }
}
