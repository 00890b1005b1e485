package dev.gemel.fulltext.index;

import java.util.Arrays;

/** Where something occurs in a row, in ascending order. A place is a column in the high half and a position in the low. */
public final class Places {
    private long[] places = new long[8];
    private int size;

    public static long place(int column, int position) {
        return (long) column << 32 | position;
    }

    public static int column(long place) {
        return (int) (place >>> 32);
    }

    public static int position(long place) {
        return (int) place;
    }

    public int size() {
        return size;
    }

    public long get(int index) {
        return places[index];
    }

    public void set(int index, long place) {
        places[index] = place;
    }

    public void truncate(int count) {
        size = count;
    }

    public void add(long place) {
        if (size == places.length) {
            places = Arrays.copyOf(places, 2 * size);
        }
        places[size++] = place;
    }

    void sort() {
        Arrays.sort(places, 0, size);
    }
}
