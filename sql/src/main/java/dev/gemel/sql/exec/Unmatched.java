package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.value.KeyWriter;

/** The rows of a RIGHT or FULL join's table that nothing on the left has matched. */
public final class Unmatched extends Held implements Step {
    private final Step scan;
    private final SortKey[] identity;
    private final KeySet matched;
    private final KeyWriter key = new KeyWriter();

    public Unmatched(Run run, Step scan, SortKey[] identity) {
        super(run);
        this.scan = scan;
        this.identity = identity;
        this.matched = new KeySet(run.context());
    }

    void noteMatch() {
        hold();
        matched.add(currentKey());
    }

    private KeyWriter currentKey() {
        key.clear();
        SortKey.writeAll(identity, key);
        return key;
    }

    @Override
    public void open() {
        scan.open();
    }

    @Override
    public boolean next() {
        while (scan.next()) {
            run.step();
            if (!matched.contains(currentKey())) {
                return true;
            }
        }
        return false;
    }

    @Override
    protected void clear() {
        matched.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        scan.explain(out, out.add(parent, "RIGHT-JOIN"));
    }
}
