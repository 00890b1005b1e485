package dev.gemel.sql.write;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.Raise;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A trigger or a foreign key action. Compiled code has registers, so each level of a recursion gets its own copy. */
final class Routine {
    /** A level takes about a kilobyte, so the default stack would run out just before the limit of 1,000. */
    private static final int SHALLOW_DEPTH = 200;

    /**
     * @param home the database that it belongs to, which decides what its unqualified names mean
     * @param imposed what overrides their OR clauses
     */
    record Body(
            Subject subject,
            CreateTrigger.Event event,
            @Nullable Expression when,
            List<Statement> steps,
            SchemaId home,
            @Nullable ConflictAction imposed) {}

    /** A write with its site, or else a query. */
    private record Step(@Nullable Site site, @Nullable Write write, Binding.@Nullable Source query) {}

    private record Copy(
            Execution run,
            Value[] old,
            Value[] next,
            @Nullable Formula when,
            List<Step> steps) {}

    private final WriteRun execution;
    private final Body body;
    /** For a trigger that may not recurse, its entry in {@link Routines#running}. */
    private final @Nullable String exclusiveName;

    private final List<Copy> copies = new ArrayList<>();
    private int active;

    Routine(WriteRun execution, Body body, @Nullable String exclusiveName) {
        this.execution = execution;
        this.body = body;
        this.exclusiveName = exclusiveName;
    }

    /** Adds a copy. */
    void compile() {
        int width = body.subject.rowid() + 1;
        Value[] rows = Value.array(2 * width);
        Execution run = new Execution(execution.context, rows);
        Value[] old = Arrays.copyOf(rows, width);
        Value[] next = Arrays.copyOfRange(rows, width, 2 * width);
        Binding names = Binding.of(execution, run).inTrigger(body.home);
        if (body.event != CreateTrigger.Event.INSERT) {
            names = names.withFixedRow("old", body.subject, 0, false);
        }
        if (body.event != CreateTrigger.Event.DELETE) {
            names = names.withFixedRow("new", body.subject, width, false);
        }
        Formula when = body.when == null ? null : names.expression(body.when);
        List<Step> steps = new ArrayList<>();
        for (Statement statement : body.steps) {
            if (statement instanceof Change change) {
                Site site = Site.inTrigger(execution, names, change, body.home, body.imposed);
                steps.add(new Step(site, Write.compile(site, change), null));
            } else {
                steps.add(new Step(null, null, names.query((Select) statement)));
            }
        }
        copies.add(new Copy(run, old, next, when, steps));
    }

    /** Returns false if it raised IGNORE. */
    boolean call(@Nullable Row old, @Nullable Row next) {
        Routines all = execution.routines;
        if (all.depth == Limits.TRIGGER_DEPTH) {
            throw SqlException.limit("too many levels of trigger recursion");
        } else if (active == copies.size() && (exclusiveName == null || active == 0)) {
            compile();
        }
        if (exclusiveName != null && !all.running.add(exclusiveName)) {
            return true;
        }
        Copy copy = copies.get(active++);
        long changes = execution.state.changes;
        long lastInsertRowid = execution.state.lastInsertRowid;
        all.depth++;
        try {
            if (all.depth == SHALLOW_DEPTH) {
                DeepStack.call(() -> {
                    run(copy, old, next);
                    return true;
                });
            } else {
                run(copy, old, next);
            }
            return true;
        } catch (Raise.Signal signal) {
            if (signal.action() == ConflictAction.IGNORE) {
                return false;
            }
            throw execution.violation(
                    signal.action(), SqlException.Kind.CONSTRAINT, String.valueOf(signal.getMessage()));
        } finally {
            active--;
            all.depth--;
            all.running.remove(exclusiveName);
            execution.state.changes = changes;
            execution.state.lastInsertRowid = lastInsertRowid;
            copy.run.reset();
        }
    }

    private void run(Copy copy, @Nullable Row old, @Nullable Row next) {
        if (old != null) {
            old.lend(copy.old);
        }
        if (next != null) {
            next.lend(copy.next);
        }
        if (copy.when != null && copy.when.truth() != Evaluator.TRUE) {
            return;
        }
        for (int i = 0; i < copy.steps.size(); i++) {
            Step step = copy.steps.get(i);
            if (step.site != null && step.write != null) {
                step.site.count = 0;
                step.write.run();
                execution.countChanges(step.site.count);
            } else if (step.query != null) {
                drain(step.query);
            }
        }
    }

    /** Columns are computed on demand, and it is they that may raise. */
    private static void drain(Binding.Source query) {
        RowSource rows = query.rows();
        for (rows.open(); rows.next(); ) {
            for (int i = 0; i < query.width(); i++) {
                rows.column(i);
            }
        }
    }
}
