package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.KeyReader;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Chooses the rowids of new rows: one above the largest, but for those that concurrent transactions have taken. */
final class Rowids {
    private static final int RANDOM_TRIES = 100;

    private final RowWriter writer;
    private final Transaction transaction;
    private final @Nullable Sequence sequence;
    private final KeyReader reader = new KeyReader();
    private @Nullable Cursor last;

    /** The largest rowid in the table, if this statement has put it there and nothing since can have changed that; else 0. */
    private long newest;

    private boolean isRandom;

    Rowids(WriteRun execution, RowWriter writer) {
        this.writer = writer;
        transaction = execution.context.store(writer.table.schema()).transaction();
        sequence = writer.table.autoincrement() ? execution.sequenceOf(writer.table) : null;
    }

    /** For a row with a rowid from here, when inserting changes no other row. */
    void inserted(long rowid) {
        newest = isRandom ? 0 : rowid;
    }

    void begin() {
        newest = 0;
        if (sequence != null) {
            sequence.load();
        }
    }

    /** Gives the writer's row an unused rowid, or takes note of the one that it has. */
    void assign(boolean automatic) {
        if (automatic) {
            writer.row.setRowid(unused());
        }
        newest = 0;
        if (sequence != null) {
            sequence.raiseTo(writer.row.values[writer.row.subject.rowid()].integer());
        }
    }

    @CompiledAlone
    private long unused() {
        if (last == null) {
            last = writer.tree.peekingCursor();
        }
        long largest = newest;
        isRandom = false;
        if (largest == 0 && last.last()) {
            reader.reset(last.keyArray(), last.keyOffset(), last.keyLength());
            largest = reader.readInteger();
        }
        if (sequence != null) {
            largest = Math.max(largest, sequence.value());
        }
        // Looking the key up makes it a read, so that a concurrent insert that names it is a conflict.
        while (largest != Long.MAX_VALUE) {
            largest = writer.tree.nextNumber(largest);
            if (!transaction.isConcurrent() || isFree(largest)) {
                return largest;
            }
        }
        return random();
    }

    private long random() {
        isRandom = true;
        for (int i = 0; sequence == null && i < RANDOM_TRIES; i++) {
            long rowid = ThreadLocalRandom.current().nextLong(1, 1L << 62);
            if (isFree(rowid)) {
                return rowid;
            }
        }
        throw new SqlException(
                SqlException.Kind.FULL,
                "database or disk is full: table " + writer.table.name() + " has no rowid left");
    }

    private boolean isFree(long rowid) {
        writer.key.clear();
        writer.key.add(rowid);
        return !writer.exists();
    }
}
