package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateTrigger;
import org.jspecify.annotations.Nullable;

/** A write to a view, which only fires its INSTEAD OF triggers. */
final class ViewWrite implements Write {
    private final Site site;
    private final Row old;
    private final Row next;
    private final Triggers triggers;
    private @Nullable InsertSource source;
    private @Nullable Assignments assignments;
    private @Nullable Targets targets;

    ViewWrite(Site site, Change change) {
        this.site = site;
        old = new Row(site.execution, site.subject);
        next = new Row(site.execution, site.subject);
        CreateTrigger.Timing instead = CreateTrigger.Timing.INSTEAD_OF;
        if (change instanceof Change.Insert insert) {
            triggers = required(Triggers.on(site, instead, CreateTrigger.Event.INSERT, null, site.conflict));
            if (!insert.upserts().isEmpty()) {
                throw SqlException.error("cannot UPSERT a view");
            }
            source = new InsertSource(site, insert, next);
        } else if (change instanceof Change.Update update) {
            assignments = new Assignments(site.subject, update.assignments());
            triggers = required(
                    Triggers.on(site, instead, CreateTrigger.Event.UPDATE, assignments.columns(), site.conflict));
            targets = Targets.ofUpdate(site, update, assignments, old);
        } else {
            triggers = required(Triggers.on(site, instead, CreateTrigger.Event.DELETE, null, null));
            targets = Targets.ofDelete(site, (Change.Delete) change);
        }
    }

    private Triggers required(Triggers found) {
        if (found.isEmpty()) {
            throw SqlException.error("cannot modify " + site.subject.name() + " because it is a view");
        }
        return found;
    }

    @Override
    public void run() {
        site.execution.guard();
        if (source != null) {
            insert(source);
        } else if (targets != null) {
            change(targets);
        }
    }

    private void insert(InsertSource rows) {
        try {
            rows.open(true);
            while (rows.next()) {
                site.execution.run.step();
                fire(null, next, next);
            }
        } finally {
            rows.close();
        }
    }

    private void change(Targets rows) {
        try {
            rows.collect();
            while (rows.next()) {
                rows.readViewRow(old);
                if (assignments == null) {
                    fire(old, null, old);
                } else {
                    rows.assign(assignments, next);
                    next.setAll(old, assignments.columns());
                    fire(old, next, next);
                }
            }
        } finally {
            rows.close();
        }
    }

    private void fire(@Nullable Row before, @Nullable Row after, Row returned) {
        if (triggers.fire(before, after) && site.returning != null) {
            site.returning.add(returned);
        }
    }

    @Override
    public void explain(Explanation out) {
        if (source != null) {
            source.explain(out);
        } else if (targets != null) {
            targets.explain(out);
        }
    }
}
