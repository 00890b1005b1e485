package dev.gemel.sql.write;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** INSERT into a table. */
final class Insertion implements Write {
    private final Site site;
    private final RowWriter writer;
    private final Row row;
    private final InsertSource source;
    private final RowRules rules;
    private final UniqueKeys keys;
    private final Triggers before;
    private final Triggers after;
    private final @Nullable ForeignKeys foreignKeys;
    private final @Nullable Rowids rowids;
    private final @Nullable BlindUpsert blindUpsert;
    /** Why a DO UPDATE cannot be stored as an operand; null if it can, or if there is none. */
    private final @Nullable String upsertObstacle;

    private final boolean sideEffects;

    Insertion(Site site, Table table, Change.Insert insert) {
        this.site = site;
        writer = new RowWriter(site.execution, table, site.hint);
        row = writer.row;
        source = new InsertSource(site, insert, row);
        rules = new RowRules(site.execution, table, row, site.conflict, null);
        List<Upsert> upserts = Upsert.compile(site, writer, insert.upserts());
        keys = new UniqueKeys(site, writer, site.conflict, upserts, true);
        before = Triggers.on(site, CreateTrigger.Timing.BEFORE, CreateTrigger.Event.INSERT, null, site.conflict);
        after = Triggers.on(site, CreateTrigger.Timing.AFTER, CreateTrigger.Event.INSERT, null, site.conflict);
        foreignKeys = ForeignKeys.forInsert(site, table, site.outermost && source.isSingle());
        rowids = table.withoutRowid() ? null : new Rowids(site.execution, writer);
        boolean any = !before.isEmpty() || !after.isEmpty() || keys.hasSideEffects() || writer.followers.length > 0;
        boolean updates = false;
        for (Upsert upsert : upserts) {
            any |= upsert.hasSideEffects();
            updates |= upsert.updates();
        }
        sideEffects = any;
        upsertObstacle = updates ? BlindUpsert.obstacle(site, writer, upserts, any || foreignKeys != null) : null;
        blindUpsert = updates && upsertObstacle == null ? new BlindUpsert(writer, upserts.get(0)) : null;
    }

    @Override
    @CompiledAlone
    public void run() {
        if (sideEffects || !source.isSingle() || site.returningMayFail()) {
            site.execution.guard();
        }
        if (rowids != null) {
            rowids.begin();
        }
        try {
            source.open(sideEffects);
            while (source.next()) {
                site.execution.run.step();
                insertRow();
            }
        } finally {
            source.close();
        }
    }

    @CompiledAlone
    private void insertRow() {
        Value rowid = row.values[row.subject.rowid()];
        boolean automatic = rowids != null && rowid.isNull();
        if (rowids != null && !automatic) {
            row.requireIntegerRowid();
        }
        if (!before.isEmpty() && !fireBefore(automatic)) {
            return;
        }
        if (rowids != null) {
            rowids.assign(automatic);
        }
        row.settle();
        if (!rules.admit()) {
            return;
        }
        writer.encode();
        if (!write(automatic)) {
            return;
        }
        if (rowids != null) {
            site.execution.state.lastInsertRowid = rowid.integer();
            if (automatic && !sideEffects) {
                rowids.inserted(rowid.integer());
            }
        }
        site.changed(row);
        after.fire(null, row);
    }

    private boolean fireBefore(boolean automatic) {
        if (automatic) {
            row.setRowid(-1);
        }
        row.settle();
        rules.checkTypes();
        return before.fire(null, row);
    }

    private boolean write(boolean keyIsFree) {
        if (blindUpsert != null && writer.isBlind() && blindUpsert.write()) {
            return true;
        }
        if (!keyIsFree
                && foreignKeys == null
                && keys.checksOnlyTable()
                && !keys.replaces()
                && writer.insertIfAbsent()) {
            return true;
        }
        if (!keys.resolve(null, keyIsFree)) {
            return false;
        }
        if (foreignKeys != null) {
            foreignKeys.childAdded(row);
            if (site.outermost && source.isSingle() && !sideEffects) {
                site.execution.requireNoViolations();
            }
            foreignKeys.parentAdded(row);
        }
        writer.insert();
        return true;
    }

    @Override
    public void explain(Explanation out) {
        source.explain(out);
        if (blindUpsert != null && writer.isBlind()) {
            writer.explainOperand(out);
        } else {
            writer.explain(out, reasonToRead(), true);
        }
        if (foreignKeys != null) {
            foreignKeys.explain(out);
        }
    }

    private @Nullable String reasonToRead() {
        if (upsertObstacle != null || blindUpsert != null) {
            return "for the upsert: " + (writer.isBlind() ? upsertObstacle : BlindUpsert.NOT_BLIND);
        } else if (rowids != null && !source.givesRowid()) {
            return "the last key to choose a rowid";
        } else if (!keys.checksTable()) {
            return null;
        }
        return keys.replaces() ? "to find the row that it replaces" : "to check uniqueness";
    }
}
