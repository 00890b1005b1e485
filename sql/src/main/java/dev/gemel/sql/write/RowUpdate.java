package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes one row: {@link #load} it, set the assigned columns of {@link #next}, and {@link #apply}. */
final class RowUpdate {
    /** The row as it was loaded. */
    final Row old;

    final Row next;

    private final Site site;
    /** The row as the table has it, which differs from {@link #old} if a BEFORE trigger has changed it. */
    private final RowWriter current;

    private final RowWriter writer;
    private final BitSet assigned;
    private final RowRules rules;
    private final UniqueKeys keys;
    private final Triggers before;
    private final Triggers after;
    private final @Nullable ForeignKeys foreignKeys;

    /** The keys on any column, for when what REPLACE sets off has changed this very row; null if it cannot. */
    private final @Nullable ForeignKeys allForeignKeys;

    private final RecordWriter recordBefore = new RecordWriter();

    RowUpdate(Site site, Table table, BitSet assigned, @Nullable ConflictAction conflict) {
        this.site = site;
        this.assigned = assigned;
        current = new RowWriter(site.execution, table, site.hint);
        writer = new RowWriter(site.execution, table, site.hint);
        next = writer.row;
        BitSet changed = next.withDependents(assigned);
        before = Triggers.on(site, CreateTrigger.Timing.BEFORE, CreateTrigger.Event.UPDATE, assigned, conflict);
        after = Triggers.on(site, CreateTrigger.Timing.AFTER, CreateTrigger.Event.UPDATE, assigned, conflict);
        foreignKeys = ForeignKeys.forUpdate(site, table, changed);
        IndexEntry[] allIndexes = writer.indexes;
        boolean partial = foreignKeys == null || !foreignKeys.isSelfReferring();
        if (partial) {
            writer.keepIndexesOn(changed);
        }
        rules = new RowRules(site.execution, table, next, conflict, changed);
        UniqueKeys affected = new UniqueKeys(site, writer, conflict, List.of(), writer.keyIsAmong(changed));
        if (affected.hasSideEffects()) {
            // Those may change any column of this row, which the write then puts back.
            writer.indexes = allIndexes;
            keys = new UniqueKeys(site, writer, conflict, List.of(), writer.keyIsAmong(changed));
            BitSet all = new BitSet();
            all.set(0, next.values.length);
            allForeignKeys = ForeignKeys.forUpdate(site, table, all);
        } else {
            if (partial) {
                current.keepIndexesOn(changed);
            }
            keys = affected;
            allForeignKeys = null;
        }
        old = before.isEmpty() && !keys.hasSideEffects() ? current.row : new Row(site.execution, site.subject);
    }

    boolean hasSideEffects() {
        return !before.isEmpty()
                || !after.isEmpty()
                || foreignKeys != null
                || keys.hasSideEffects()
                || writer.followers.length > 0;
    }

    /** Returns false if the row is gone. */
    boolean load(ByteSink key) {
        current.setKey(key);
        if (!current.load()) {
            return false;
        }
        if (!old.equals(current.row)) {
            old.read(current.cursor(), current.layout);
        }
        return true;
    }

    void apply() {
        next.setAll(old, assigned);
        if (site.subject.hasRowid()) {
            next.requireIntegerRowid();
        }
        next.settle();
        if ((!before.isEmpty() && !fireBefore()) || !rules.admit()) {
            return;
        }
        writer.encode();
        current.encodeIndexes();
        if (!keys.resolve(current.key, false)) {
            return;
        } else if (!keys.hasSideEffects()) {
            write(foreignKeys);
        } else if (reload()) {
            write(current.record.hasSameBytes(recordBefore) ? foreignKeys : allForeignKeys);
        } else {
            return;
        }
        site.changed(next);
        after.fire(old, next);
    }

    private boolean fireBefore() {
        rules.checkTypes();
        if (!before.fire(old, next) || !current.load()) {
            return false;
        }
        // The triggers may have changed columns that this statement leaves alone.
        next.setAll(current.row, assigned);
        next.settle();
        return true;
    }

    /** Reads the row again, since what REPLACE set off may have changed or deleted it. */
    private boolean reload() {
        // The new row may share bytes with the copy that is about to be overwritten.
        for (Value value : next.values) {
            value.copy(value);
        }
        current.layout.writeRecord(current.row.values, recordBefore);
        boolean found = current.load();
        if (found) {
            current.layout.writeRecord(current.row.values, current.record);
            current.encodeIndexes();
        }
        return found;
    }

    private void write(@Nullable ForeignKeys foreignKeys) {
        boolean moves = !writer.key.hasSameBytes(current.key) || (foreignKeys != null && foreignKeys.isSelfReferring());
        if (foreignKeys != null) {
            foreignKeys.removing(current.row);
        }
        if (moves) {
            current.remove();
        }
        if (foreignKeys != null) {
            foreignKeys.childAdded(next);
            foreignKeys.parentAdded(next);
        }
        if (moves) {
            writer.insert();
        } else {
            writer.overwrite(current);
        }
        if (foreignKeys != null) {
            foreignKeys.act(current.row, next);
        }
    }

    void explain(Explanation out) {
        writer.explain(out, "the row that it changes", true);
        if (foreignKeys != null) {
            foreignKeys.explain(out);
        }
    }
}
