package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;

/** ORDER BY. Under a limit it keeps only the best rows, and most others cost it just their first term. */
public final class Sort extends SortingRows {
    private final RowSource input;
    private final RowOrder order;

    /** The input may have more columns than {@code width}, to sort by. */
    public Sort(Run run, RowSource input, int width, RowOrder order) {
        super(run, width);
        this.input = input;
        this.order = order;
    }

    @Override
    public void limit(long rows) {
        sorter.keepOnly(rows);
    }

    @Override
    void fill() {
        input.open();
        while (input.next()) {
            if (writeKey()) {
                save(input, record);
                sorter.add(key, record);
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
