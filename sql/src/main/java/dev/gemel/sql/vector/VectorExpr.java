package dev.gemel.sql.vector;

import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** An expression over the rows of a batch. Its methods take at least one row, and rows in ascending order. */
public abstract class VectorExpr {
    protected final Vector result = new Vector();
    private final Value tested = new Value();

    /** Its values for those rows. The vector is valid until it is evaluated again. */
    public abstract Vector eval(int[] rows, int count);

    /**
     * Puts the rows for which it is true, or false, in {@code into}, and returns how many they are. That may be the same
     * array as {@code rows}, but not the batch's selection.
     */
    int select(boolean wanted, int[] rows, int count, int[] into) {
        return selectByValue(wanted, rows, count, into);
    }

    final int selectByValue(boolean wanted, int[] rows, int count, int[] into) {
        Vector values = eval(rows, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += !values.get(row, tested).isNull() && tested.isTrue() == wanted ? 1 : 0;
        }
        return kept;
    }

    /** Puts the rows that are not NULL in {@code into}, and returns how many they are. */
    static int dropNulls(Vector values, int[] rows, int count, int[] into) {
        byte[] types = values.types;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += -types[row] >>> 31;
        }
        return kept;
    }

    /** Puts the rows that are not among {@code taken}, which is some of them, in {@code into}. */
    static int remove(int[] taken, int takenCount, int[] rows, int count, int[] into) {
        int kept = 0;
        int next = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int isTaken = next < takenCount ? ((taken[next] ^ row) - 1) >>> 31 : 0;
            into[kept] = row;
            kept += 1 - isTaken;
            next += isTaken;
        }
        return kept;
    }
}
