package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.List;

/** Passes on the first of each set of equal rows. */
public final class Distinct extends Held implements RowSource {
    private final RowSource input;
    private final Collation[] collations;
    private final KeySet seen;
    private final KeyWriter key = new KeyWriter();

    /** Rows are compared by as many leading columns as there are collations. */
    public Distinct(Run run, RowSource input, List<Collation> collations) {
        super(run);
        this.input = input;
        this.collations = collations.toArray(new Collation[0]);
        this.seen = new KeySet(run.context());
    }

    static KeyWriter keyOf(RowSource row, Collation[] collations, KeyWriter key) {
        key.clear();
        for (int i = 0; i < collations.length; i++) {
            key.add(row.column(i), collations[i], false);
        }
        return key;
    }

    @Override
    public void open() {
        hold();
        clear();
        input.open();
    }

    @Override
    public boolean next() {
        while (input.next()) {
            if (seen.add(keyOf(input, collations, key))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Value column(int index) {
        return input.column(index);
    }

    @Override
    protected void clear() {
        seen.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        out.add(parent, "USE HASH TABLE FOR DISTINCT");
    }
}
