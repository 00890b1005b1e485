package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.value.KeyWriter;
import java.util.List;

/** The rows of several searches, one for each branch of an OR. Each row comes once. */
public final class UnionAccess extends Held implements Step {
    private final List<Step> searches;
    private final SortKey[] identity;
    private final KeySet seen;
    private final KeyWriter key = new KeyWriter();
    private int current;

    public UnionAccess(Run run, List<Step> searches, SortKey[] identity) {
        super(run);
        this.searches = searches;
        this.identity = identity;
        this.seen = new KeySet(run.context());
    }

    @Override
    public void open() {
        hold();
        clear();
        current = 0;
        searches.get(0).open();
    }

    @Override
    public boolean next() {
        while (current < searches.size()) {
            while (searches.get(current).next()) {
                key.clear();
                SortKey.writeAll(identity, key);
                if (seen.add(key)) {
                    return true;
                }
            }
            if (++current < searches.size()) {
                searches.get(current).open();
            }
        }
        return false;
    }

    @Override
    protected void clear() {
        seen.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        int id = out.add(parent, "MULTI-INDEX OR");
        for (Step search : searches) {
            search.explain(out, id);
        }
    }
}
