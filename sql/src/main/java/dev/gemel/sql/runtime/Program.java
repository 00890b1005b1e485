package dev.gemel.sql.runtime;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A compiled statement. The session opens the transaction, takes the locks that it asks for, calls {@link #start}, and
 * then commits or undoes. It is used again and again while the catalog that it was compiled for stays current.
 */
public abstract class Program {
    /** What a program needs of the transaction. {@link #NONE} and {@link #READ} are the only ones that write nothing. */
    public static final class Access {
        /** Nothing is done for it: it controls the transaction itself, or does not touch the database. */
        public static final Access NONE = new Access(0);

        public static final Access READ = new Access(0);
        public static final Access WRITE_MAIN = write(SchemaId.MAIN);

        /** A bit for each schema's index. */
        private final long written;

        private Access(long written) {
            this.written = written;
        }

        public static Access write(SchemaId schema) {
            return READ.andWrite(schema);
        }

        /** Writing to the main store, and to each other that has tables and is not read-only. */
        public static Access writeAll(Catalog catalog, Stores stores) {
            Access access = WRITE_MAIN;
            for (Schema schema : catalog.schemas()) {
                access = schema.tables().isEmpty() || stores.isReadOnly(schema.id())
                        ? access
                        : access.andWrite(schema.id());
            }
            return access;
        }

        public boolean writes() {
            return written != 0;
        }

        public boolean writes(SchemaId schema) {
            return (written >>> schema.index() & 1) != 0;
        }

        public boolean writesAttached() {
            return written >>> (SchemaId.TEMP.index() + 1) != 0;
        }

        /** This and writing to one more store. */
        public Access andWrite(SchemaId schema) {
            return new Access(written | 1L << schema.index());
        }
    }

    public abstract Access access();

    /** Does all the writing, and gets ready to give the rows. */
    public abstract void start();

    /** Starts as a part of another statement, which undoes any failure. The session's counters stay as they are. */
    public void startWithin() {
        start();
    }

    /** Whether the session must be able to undo {@link #start}, which may fail after it has written something. */
    public boolean needsSavepoint() {
        return true;
    }

    /** The table that this may give new trees or take one from, though the table stays; null for none. */
    public @Nullable Table rebuilds() {
        return null;
    }

    /** Whether {@link #next} may read this table or one of its indexes. */
    public boolean reads(Table table) {
        return false;
    }

    /** Empty for a statement without a result. */
    public List<ResultColumn> columns() {
        return List.of();
    }

    public Affinity affinity(int column) {
        return Affinity.NONE;
    }

    public boolean next() {
        return false;
    }

    public Value get(int column) {
        throw new IllegalStateException("the statement has no result");
    }

    /** After {@link #start} has thrown: FAIL to keep what was written, ROLLBACK to end the transaction, else ABORT. */
    public ConflictAction failureAction() {
        return ConflictAction.ABORT;
    }

    /** Ends a run, finished or not, and frees what it held. */
    public void close() {}

    /** After {@link #close}, also gives up the buffers that it would use again in its next run. */
    public void shed() {}

    /** Whether a run is expected to take far longer than planning it. */
    public boolean isCostly() {
        return false;
    }

    /** The rows that the last run of an INSERT, UPDATE or DELETE changed; 0 for any other statement. */
    public long updateCount() {
        return 0;
    }

    public List<String> warnings() {
        return List.of();
    }

    public void explain(Explanation into) {}
}
