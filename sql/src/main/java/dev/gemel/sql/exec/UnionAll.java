package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.Value;
import java.util.List;

/** The rows of several sources, one source after another. */
public final class UnionAll implements RowSource {
    private final List<RowSource> terms;
    private int index;
    private RowSource current;

    public UnionAll(List<RowSource> terms) {
        this.terms = terms;
        this.current = terms.get(0);
    }

    @Override
    public void open() {
        index = 0;
        current = terms.get(0);
        current.open();
    }

    @Override
    public boolean next() {
        while (index < terms.size() && !current.next()) {
            if (++index < terms.size()) {
                current = terms.get(index);
                current.open();
            }
        }
        return index < terms.size();
    }

    @Override
    public Value column(int column) {
        return current.column(column);
    }

    @Override
    public void explain(Explanation out, int parent) {
        int id = out.add(parent, "COMPOUND QUERY");
        for (int i = 0; i < terms.size(); i++) {
            terms.get(i).explain(out, out.add(id, i == 0 ? "LEFT-MOST SUBQUERY" : "UNION ALL"));
        }
    }
}
