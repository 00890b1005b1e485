package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;

/** Puts each row in a sorter, as a key and a payload. */
public abstract class SortingSink extends Sink {
    public final Sorter sorter;
    protected final KeyWriter key = new KeyWriter();
    protected final RecordWriter payload = new RecordWriter();

    protected SortingSink(Execution execution) {
        sorter = new Sorter(execution);
    }

    @Override
    protected final void finishPart() {
        sorter.endRun();
    }

    @Override
    protected final boolean absorb(Sink later) {
        sorter.absorb(((SortingSink) later).sorter);
        return true;
    }

    @Override
    public void clear() {
        sorter.clear();
    }
}
