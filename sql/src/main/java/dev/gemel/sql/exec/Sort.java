package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.Value;

/** ORDER BY. Under a limit it keeps only the best rows, and most others cost it just their first term. */
public final class Sort extends SortingRows {
    private final RowSource input;
    private final RowOrder order;

    private final Value worstKept;
    private final KeyReader keyReader = new KeyReader();

    /**
     * The input may have more columns than {@code width}, to sort by.
     *
     * @param worstKept is set to the first term of the last row that can still be wanted, or to NULL if that is not known
     */
    public Sort(Run run, RowSource input, int width, RowOrder order, Value worstKept) {
        super(run, width);
        this.input = input;
        this.order = order;
        this.worstKept = worstKept;
    }

    @Override
    public void limit(long rows) {
        sorter.keepOnly(rows);
    }

    @Override
    void fill() {
        worstKept.setNull();
        input.open();
        while (input.next()) {
            if (writeKey()) {
                save(input, record);
                sorter.add(key, record);
                noteCutoff();
            }
        }
    }

    private void noteCutoff() {
        byte[] cutoff = sorter.cutoff();
        if (cutoff != null) {
            SortKey first = order.terms()[0];
            keyReader.reset(cutoff, 0, cutoff.length);
            // A key holds only the sort key of a text.
            if (keyReader.read(worstKept, first.descending()).type() == Value.TEXT
                    && !first.collation().isSame(Collation.BINARY)) {
                worstKept.setNull();
            }
        }
    }

    private boolean writeKey() {
        key.clear();
        for (int i = 0; i < order.terms().length; i++) {
            order.write(i, input, key);
            if (sorter.rejects(key)) {
                return false;
            }
        }
        return true;
    }

    @Override
    boolean nextSorted() {
        return sorter.next() && show(sorter.payload(reader));
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        out.add(parent, "USE SORTER FOR ORDER BY");
    }
}
