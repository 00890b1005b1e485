package dev.gemel.sql.write;

import dev.gemel.sql.catalog.ModeOption;
import org.jspecify.annotations.Nullable;

/** The counters and switches that the writes of one session share. Plans must be compiled again when a switch changes. */
public final class WriteState {
    long lastInsertRowid;
    long changes;
    long totalChanges;
    long deferredViolations;
    boolean foreignKeys;
    boolean deferForeignKeys;
    boolean recursiveTriggers;
    boolean ignoreChecks;

    @Nullable
    ModeOption writeMode;

    public long lastInsertRowid() {
        return lastInsertRowid;
    }

    public void setLastInsertRowid(long rowid) {
        lastInsertRowid = rowid;
    }

    public long changes() {
        return changes;
    }

    public void setChanges(long count) {
        changes = count;
    }

    public void setTotalChanges(long count) {
        totalChanges = count;
    }

    public long totalChanges() {
        return totalChanges;
    }

    /** The transaction may commit only if this is not above 0. A rollback to a savepoint must put it back. */
    public long deferredViolations() {
        return deferredViolations;
    }

    public void setDeferredViolations(long count) {
        deferredViolations = count;
    }

    public void endTransaction() {
        deferredViolations = 0;
        deferForeignKeys = false;
    }

    public void setForeignKeys(boolean enforced) {
        foreignKeys = enforced;
    }

    public boolean deferForeignKeys() {
        return deferForeignKeys;
    }

    /** It lasts until the transaction ends, and plans need not be compiled again. */
    public void setDeferForeignKeys(boolean deferred) {
        deferForeignKeys = deferred;
    }

    public void setRecursiveTriggers(boolean recursive) {
        recursiveTriggers = recursive;
    }

    public void setIgnoreChecks(boolean ignored) {
        ignoreChecks = ignored;
    }

    /** Null leaves each tree to its declaration. */
    public void setWriteMode(@Nullable ModeOption mode) {
        writeMode = mode;
    }
}
