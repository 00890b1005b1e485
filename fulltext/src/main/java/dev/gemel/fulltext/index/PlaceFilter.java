package dev.gemel.fulltext.index;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The {@linkplain Places places} at which a phrase may start. */
public final class PlaceFilter {
    /** It takes no place after this. */
    final long last;

    private final boolean[] columns;
    private final int lastPosition;

    /** {@code initial} allows only the start of a column. */
    public PlaceFilter(@Nullable BitSet wanted, int columnCount, boolean initial) {
        columns = new boolean[columnCount];
        for (int i = 0; i < columnCount; i++) {
            columns[i] = wanted == null || wanted.get(i);
        }
        lastPosition = initial ? 0 : Integer.MAX_VALUE;
        last = Places.place((wanted == null ? columnCount : wanted.length()) - 1, lastPosition);
    }

    public boolean takes(long place) {
        return Places.position(place) <= lastPosition && columns[Places.column(place)];
    }
}
