package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;

/** Different keys in ascending order. Add them in any order, {@link #sort}, and then read them by number. */
public final class KeyList {
    private final Sorter sorter;
    private final RowBuffer sorted;
    private final ByteSink key = new ByteSink();

    public KeyList(SpillSpace space) {
        this.sorter = new Sorter(space);
        this.sorted = new RowBuffer(space);
    }

    public void clear() {
        sorter.clear();
        sorted.clear();
        key.clear();
    }

    public void add(ByteSink item) {
        sorter.add(item, key);
    }

    public void sort() {
        for (sorter.sort(); sorter.next(); ) {
            if (sorter.compareKey(key) != 0) {
                sorter.copyKey(key);
                sorted.add(key);
            }
        }
        sorter.clear();
    }

    public long count() {
        return sorted.count();
    }

    public void appendTo(long index, ByteSink into) {
        sorted.appendTo(index, into);
    }
}
