package dev.gemel.sql.value;

/**
 * Counts the bytes of the larger buffers that each thread makes. Registers and operators keep their buffers for the next
 * row, so what the count gains while a statement runs is about what that statement then holds on to. Threads share
 * counters without a lock: a wrong count only keeps or drops an idle statement's state too soon or too late.
 */
public final class BufferMeter {
    private static final int SMALL_BYTES = 512;
    private static final int COUNTERS = 256;

    /** Counters are a cache line apart. */
    private static final int SPACING = 8;

    private static final long[] BYTES = new long[COUNTERS * SPACING];

    private BufferMeter() {}

    public static void add(long bytes) {
        if (bytes > SMALL_BYTES) {
            BYTES[counter()] += bytes;
        }
    }

    /** The calling thread's counter. */
    public static int counter() {
        return ((int) Thread.currentThread().getId() & (COUNTERS - 1)) * SPACING;
    }

    public static long read(int counter) {
        return BYTES[counter];
    }
}
