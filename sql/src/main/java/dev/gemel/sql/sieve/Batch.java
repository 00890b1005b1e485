package dev.gemel.sql.sieve;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.RecordReader;

/** Some neighbouring records of one page, and those of them that no test has rejected yet. */
final class Batch {
    static final int CAPACITY = 128;

    final int[] starts = new int[CAPACITY];
    final int[] ends = new int[CAPACITY];
    /** The first {@link #size} are the numbers of the remaining records, in order. */
    final int[] selected = new int[CAPACITY];

    /** By record, where the field numbered {@link #field} begins. */
    private final int[] positions = new int[CAPACITY];

    byte[] bytes = {};
    int size;
    private int field;

    void selectAll(byte[] page, int count) {
        bytes = page;
        size = count;
        field = Integer.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            selected[i] = i;
        }
    }

    /**
     * Returns, by record, where a field begins; the array is reused. It takes all records a field further at a time, so
     * that the processor can work on many of those chains of loads at once.
     */
    @CompiledAlone
    int[] locate(int wanted) {
        if (wanted < field) {
            System.arraycopy(starts, 0, positions, 0, size == 0 ? 0 : selected[size - 1] + 1);
            field = 0;
        }
        for (; field < wanted; field++) {
            for (int i = 0; i < size; i++) {
                int number = selected[i];
                positions[number] = RecordReader.skipField(bytes, positions[number], ends[number]);
            }
        }
        return positions;
    }
}
