package dev.gemel.sql.write;

import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.plan.Growth;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled INSERT, UPDATE or DELETE. The caller makes writers of the stores that it {@linkplain #writesTo names}. */
public final class WritePlan {
    private final WriteRun execution;
    private final Site site;
    private final Write write;

    private WritePlan(
            Catalog catalog,
            Change change,
            WriteContext context,
            Value[] parameters,
            boolean dropping,
            @Nullable Profile profile) {
        execution = new WriteRun(catalog, context, parameters, profile);
        site = Site.outermost(execution, change, parameters, dropping);
        write = Write.compile(site, change);
        execution.routines.compileAll();
    }

    public static WritePlan compile(
            Catalog catalog, Change change, WriteContext context, Value[] parameters, @Nullable Profile profile) {
        return new WritePlan(catalog, change, context, parameters, false, profile);
    }

    /** The DELETE that DROP TABLE implies: it fires none of the table's triggers, and skips malformed foreign keys. */
    static WritePlan compileForDrop(Catalog catalog, Change.Delete delete, WriteContext context) {
        return new WritePlan(catalog, delete, context, new Value[0], true, null);
    }

    /** The columns of RETURNING; empty without it. */
    public List<ResultColumn> columns() {
        return site.returning == null ? List.of() : site.returning.columns();
    }

    /** The sizes that its queries, and those of its triggers, were planned for. */
    public Growth growth() {
        return execution.planner.growth();
    }

    public List<String> warnings() {
        return List.copyOf(execution.warnings);
    }

    public void explain(Explanation out) {
        write.explain(out);
    }

    /** The databases that the statement or one of its triggers may write to. */
    public List<SchemaId> writesTo() {
        return List.copyOf(execution.written);
    }

    /**
     * Runs the statement and returns how many rows it changed itself. If it throws, see {@link #failureAction}.
     *
     * @param inTransaction whether the transaction outlives a failure, so that this statement must be able to undo itself
     */
    public long execute(boolean inTransaction) {
        execution.begin(inTransaction);
        site.count = 0;
        if (site.returning != null) {
            site.returning.close();
        }
        try {
            write.run();
            execution.succeed(site.count);
            return site.count;
        } catch (SqlException e) {
            throw fail(e);
        } catch (StorageException e) {
            execution.failureAction = ConflictAction.ROLLBACK;
            throw fail(SqlException.of(e));
        } catch (StackOverflowError e) {
            // It may have struck within the store.
            execution.failureAction = ConflictAction.ROLLBACK;
            throw fail(SqlException.limit("too many levels of trigger recursion"));
        } finally {
            execution.run.reset();
        }
    }

    private SqlException fail(SqlException cause) {
        if (site.returning != null) {
            site.returning.close();
        }
        return execution.fail(cause, site.count);
    }

    /**
     * What the last failure leaves to do. ROLLBACK ends the transaction. After ABORT or FAIL a transaction goes on; if
     * there is none, ABORT needs a rollback and FAIL a commit.
     */
    public ConflictAction failureAction() {
        return execution.failureAction;
    }

    /** The rows of the last execution's RETURNING, or null for a statement without it. */
    public @Nullable Rows returning() {
        return site.returning;
    }
}
