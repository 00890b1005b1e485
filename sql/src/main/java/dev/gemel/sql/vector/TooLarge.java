package dev.gemel.sql.vector;

import dev.gemel.sql.value.Vector;

/** Thrown where an expression's values for a whole batch would take too much memory. Rows are then taken singly. */
public final class TooLarge extends RuntimeException {
    private static final int MAX_VECTOR_BYTES = 1 << 19;

    private TooLarge() {
        super(null, null, false, false);
    }

    /** Call before adding a value to a vector. One value alone may have any size. */
    static void check(Vector vector) {
        if (vector.copiedBytes() > MAX_VECTOR_BYTES) {
            throw new TooLarge();
        }
    }
}
