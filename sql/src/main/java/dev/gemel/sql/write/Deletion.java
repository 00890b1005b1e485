package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;

/** DELETE from a table. */
final class Deletion implements Write {
    private final Site site;
    private final RowDeletion change;
    private final Targets targets;
    private final boolean clears;

    Deletion(Site site, Table table, Change.Delete delete) {
        this.site = site;
        change = RowDeletion.forStatement(site, table);
        targets = Targets.ofDelete(site, delete);
        clears = delete.where() == null && delete.limit() == null && site.returning == null && change.mayClear();
    }

    @Override
    public void run() {
        // Clearing a tree would end a concurrent transaction's independence.
        if (clears
                && !site.execution
                        .context
                        .store(site.subject.schema())
                        .transaction()
                        .isConcurrent()) {
            site.changed(change.clear());
            return;
        }
        try {
            if (targets.collect() > 1 || change.hasSideEffects() || site.returningMayFail()) {
                site.execution.guard();
            }
            while (targets.next()) {
                change.delete(targets.key());
            }
        } finally {
            targets.close();
        }
    }

    @Override
    public void explain(Explanation out) {
        if (clears) {
            out.add(0, "CLEAR TABLE " + site.subject.name());
        } else {
            targets.explain(out);
            change.explain(out);
        }
    }
}
