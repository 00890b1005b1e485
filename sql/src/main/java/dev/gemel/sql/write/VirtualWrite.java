package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.table.VirtualWriter;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** INSERT, UPDATE or DELETE on a virtual table, which has no triggers, and no constraint but its rowid. */
final class VirtualWrite implements Write {
    private final Site site;
    private final Table table;
    private final VirtualWriter writer;
    private final Row old;
    private final Row next;
    private final boolean replaces;
    private final KeyReader key = new KeyReader();
    private @Nullable InsertSource source;
    private @Nullable Assignments assignments;
    private @Nullable Targets targets;

    VirtualWrite(Site site, Table table, Change change) {
        this.site = site;
        this.table = table;
        WriteRun execution = site.execution;
        writer = VirtualTable.of(table)
                .writer(
                        execution.context.virtualHost(),
                        table,
                        site.hint != null ? site.hint : execution.state.writeMode);
        old = new Row(execution, site.subject);
        next = new Row(execution, site.subject);
        replaces = site.conflict == ConflictAction.REPLACE;
        if (change instanceof Change.Insert insert) {
            if (!insert.upserts().isEmpty()) {
                throw SqlException.error("UPSERT not implemented for virtual table \"" + table.name() + "\"");
            }
            source = new InsertSource(site, insert, next);
        } else if (site.returning != null) {
            throw SqlException.error((change instanceof Change.Update ? "UPDATE" : "DELETE")
                    + " RETURNING is not available on virtual tables");
        } else if (change instanceof Change.Update update) {
            assignments = new Assignments(site.subject, update.assignments());
            targets = Targets.ofUpdate(site, update, assignments, old);
        } else {
            targets = Targets.ofDelete(site, (Change.Delete) change);
        }
        execution.willWrite(table.schema());
    }

    @Override
    public void run() {
        if (source == null || !source.isSingle() || replaces || site.returningMayFail()) {
            site.execution.guard();
        }
        if (source != null) {
            insert(source);
        } else if (targets != null) {
            change(targets);
        }
    }

    private void insert(InsertSource rows) {
        Value rowid = next.values[site.subject.rowid()];
        try {
            // The query may read this table through another, so its rows are all found first.
            rows.open(true);
            while (rows.next()) {
                site.execution.run.step();
                if (!rowid.isNull()) {
                    next.requireIntegerRowid();
                }
                if (!next.values[table.visibleColumns()].isNull()) {
                    site.execution.guard();
                    writer.command(next.values);
                    site.changed(next);
                } else if (isWritten(writer.insert(next.values, replaces))) {
                    site.execution.state.lastInsertRowid = rowid.integer();
                    site.changed(next);
                }
            }
        } finally {
            rows.close();
        }
    }

    private void change(Targets rows) {
        try {
            rows.collect();
            while (rows.next()) {
                key.reset(rows.key().array(), 0, rows.key().length());
                long rowid = key.readInteger();
                old.setRowid(rowid);
                if (assignments == null) {
                    writer.delete(rowid);
                    site.changed(1);
                } else if (writer.read(old.values)) {
                    rows.assign(assignments, next);
                    next.setAll(old, assignments.columns());
                    next.requireIntegerRowid();
                    site.changed(isWritten(writer.update(rowid, next.values, assignments.columns(), replaces)) ? 1 : 0);
                }
            }
        } finally {
            rows.close();
        }
    }

    private boolean isWritten(boolean written) {
        if (!written && site.conflict != ConflictAction.IGNORE) {
            throw site.execution.violation(
                    site.conflict == null ? ConflictAction.ABORT : site.conflict,
                    SqlException.Kind.UNIQUE,
                    "UNIQUE constraint failed: " + table.name() + ".rowid");
        }
        return written;
    }

    @Override
    public void explain(Explanation out) {
        if (source != null) {
            source.explain(out);
        } else if (targets != null) {
            targets.explain(out);
        }
        out.add(0, "WRITE VIRTUAL TABLE " + table.name());
    }
}
