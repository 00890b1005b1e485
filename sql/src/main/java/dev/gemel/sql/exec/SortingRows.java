package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;

/** A source that passes its rows through a sorter. */
abstract class SortingRows extends RecordRows {
    final Run run;
    final Sorter sorter;
    final KeyWriter key = new KeyWriter();
    final RecordWriter record = new RecordWriter();
    private final Sorting sorting;
    private boolean sorted;

    private final class Sorting extends Held {
        Sorting(Run owner) {
            super(owner);
        }

        void begin() {
            hold();
            clear();
        }

        @Override
        protected void clear() {
            sorter.clear();
        }
    }

    SortingRows(Run run, int width) {
        super(width);
        this.run = run;
        this.sorter = new Sorter(run.context());
        this.sorting = new Sorting(run);
    }

    /** Adds all rows to the sorter. */
    abstract void fill();

    abstract boolean nextSorted();

    @Override
    public void open() {
        sorting.begin();
        sorted = false;
    }

    @Override
    public final boolean next() {
        if (!sorted) {
            fill();
            sorter.sort();
            sorted = true;
        }
        run.step();
        return nextSorted();
    }
}
