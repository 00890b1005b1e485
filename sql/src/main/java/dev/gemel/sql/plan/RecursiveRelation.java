package dev.gemel.sql.plan;

import dev.gemel.sql.exec.Recursion;
import dev.gemel.sql.exec.SourceAccess;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.value.Affinity;
import java.util.List;

/** A recursive term's mention of its own common table expression: the one row just taken from the queue. */
public final class RecursiveRelation extends Relation {
    private final Recursion recursion;
    private final List<Query.Output> outputs;

    public RecursiveRelation(Recursion recursion, List<Query.Output> outputs, String alias) {
        super(alias, outputs.size() + 1);
        this.recursion = recursion;
        this.outputs = outputs;
    }

    @Override
    ColumnRef describe(int index) {
        return index == outputs.size()
                ? new ColumnRef(this, index, Affinity.INTEGER, null)
                : new ColumnRef(
                        this,
                        index,
                        outputs.get(index).affinity(),
                        outputs.get(index).collationOrBinary());
    }

    @Override
    double rows() {
        return 1;
    }

    @Override
    boolean isStable() {
        return false;
    }

    @Override
    Step scan(boolean once, List<Run.Holder> stale) {
        return new SourceAccess(this, recursion.currentRow(), outputs.size(), false, "SCAN " + alias);
    }
}
