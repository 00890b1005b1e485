package dev.gemel.sql.sieve;

import dev.gemel.sql.value.RecordReader;

/** Some neighbouring records of one page, and those of them that no test has rejected yet. */
final class Batch {
    static final int CAPACITY = 128;

    final int[] starts = new int[CAPACITY];
    final int[] ends = new int[CAPACITY];
    /** The first {@link #size} are the numbers of the remaining records, in order. */
    final int[] selected = new int[CAPACITY];

    byte[] bytes = {};
    int size;

    void selectAll(byte[] page, int count) {
        bytes = page;
        size = count;
        for (int i = 0; i < count; i++) {
            selected[i] = i;
        }
    }

    /** Points the reader at the {@code index}th remaining record. */
    RecordReader record(int index, RecordReader reader) {
        int number = selected[index];
        reader.reset(bytes, starts[number], ends[number] - starts[number]);
        return reader;
    }
}
