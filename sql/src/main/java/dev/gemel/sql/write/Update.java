package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;

/** UPDATE of a table. */
final class Update implements Write {
    private final Site site;
    private final RowUpdate change;
    private final Assignments assignments;
    private final Targets targets;

    Update(Site site, Table table, Change.Update update) {
        this.site = site;
        assignments = new Assignments(site.subject, update.assignments());
        change = new RowUpdate(site, table, assignments.columns(), site.conflict);
        targets = Targets.ofUpdate(site, update, assignments, change.old);
    }

    @Override
    public void run() {
        try {
            if (targets.collect() > 1 || change.hasSideEffects() || site.returningMayFail()) {
                site.execution.guard();
            }
            while (targets.next()) {
                if (change.load(targets.key())) {
                    targets.assign(assignments, change.next);
                    change.apply();
                }
            }
        } finally {
            targets.close();
        }
    }

    @Override
    public void explain(Explanation out) {
        targets.explain(out);
        assignments.explain(site.execution, out);
        change.explain(out);
    }
}
