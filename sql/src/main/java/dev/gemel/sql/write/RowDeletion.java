package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.value.ByteSink;
import org.jspecify.annotations.Nullable;

/** Deletes one row, for DELETE or to make room for REPLACE. */
final class RowDeletion {
    private final Site site;
    private final RowWriter current;
    /** The row as it was before any trigger. */
    private final Row old;

    private final Triggers before;
    private final Triggers after;
    private final @Nullable ForeignKeys foreignKeys;
    private final boolean counted;

    private RowDeletion(Site site, Table table, boolean counted, boolean fires) {
        this.site = site;
        this.counted = counted;
        current = new RowWriter(site.execution, table, site.hint);
        ConflictAction imposed = counted ? null : ConflictAction.REPLACE;
        before = fires
                ? Triggers.on(site, CreateTrigger.Timing.BEFORE, CreateTrigger.Event.DELETE, null, imposed)
                : Triggers.NONE;
        after = fires
                ? Triggers.on(site, CreateTrigger.Timing.AFTER, CreateTrigger.Event.DELETE, null, imposed)
                : Triggers.NONE;
        foreignKeys = ForeignKeys.forDelete(site, table);
        old = before.isEmpty() ? current.row : new Row(site.execution, site.subject);
    }

    static RowDeletion forStatement(Site site, Table table) {
        return new RowDeletion(site, table, true, !site.dropping);
    }

    /** Such a deletion is not counted, and fires triggers only if they may recurse. */
    static RowDeletion forReplace(Site site, Table table) {
        return new RowDeletion(site, table, false, site.execution.state.recursiveTriggers);
    }

    boolean hasSideEffects() {
        return !mayClear() || current.followers.length > 0;
    }

    /** Whether the rows may all go at once, unread. */
    boolean mayClear() {
        return before.isEmpty() && after.isEmpty() && foreignKeys == null;
    }

    /** Whether it takes more than the key to delete a row. */
    boolean needsRow() {
        return hasSideEffects() || current.indexes.length > 0 || (counted && site.returning != null);
    }

    void delete(ByteSink key) {
        current.setKey(key);
        if ((needsRow() && !current.load()) || (!before.isEmpty() && !fireBefore())) {
            return;
        }
        current.encodeIndexes();
        if (foreignKeys != null) {
            foreignKeys.removing(current.row);
        }
        current.remove();
        if (foreignKeys != null) {
            foreignKeys.act(current.row, null);
        }
        if (counted) {
            site.changed(old);
        }
        after.fire(old, null);
    }

    private boolean fireBefore() {
        old.read(current.cursor(), current.layout);
        return before.fire(old, null) && current.load();
    }

    /** Empties the table and its indexes, and returns how many rows there were. */
    long clear() {
        long count = current.tree.count();
        if (count > 0) {
            current.tree.clear();
            for (IndexEntry index : current.indexes) {
                index.tree.clear();
            }
            for (Follower follower : current.followers) {
                follower.clear();
            }
        }
        return count;
    }

    void explain(Explanation out) {
        current.explain(out, needsRow() ? "the row that it deletes" : "to count the rows that it deletes", false);
        if (foreignKeys != null) {
            foreignKeys.explain(out);
        }
    }
}
