package dev.gemel.sql.session;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** EXPLAIN QUERY PLAN, or EXPLAIN ANALYZE, which also runs the statement. Each run plans it anew. */
final class ExplainProgram extends Program {
    private static final List<String> PLAN_COLUMNS = List.of("id", "parent", "notused", "detail");
    private static final List<String> ANALYZE_COLUMNS =
            List.of("id", "parent", "detail", "estimated_rows", "rows", "entries", "millis");

    /** Compiles the statement. */
    interface Subject {
        Program compile(@Nullable Profile profile);
    }

    private final @Nullable Subject subject;
    private final boolean analyzes;
    private final List<ResultColumn> columns = new ArrayList<>();
    private final Access access;
    private StoredRows lines;
    private ConflictAction failureAction = ConflictAction.ABORT;

    /** Without a {@code subject} there is no plan to show. */
    ExplainProgram(@Nullable Subject subject, boolean analyzes) {
        this.subject = subject;
        this.analyzes = analyzes;
        for (String name : analyzes ? ANALYZE_COLUMNS : PLAN_COLUMNS) {
            columns.add(ResultColumn.named(name));
        }
        Access needed = subject == null ? Access.READ : subject.compile(null).access();
        this.access = analyzes ? needed : Access.READ;
        this.lines = new StoredRows(columns);
    }

    @Override
    public Access access() {
        return access;
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    /** The statement undoes its own failure. */
    @Override
    public boolean needsSavepoint() {
        return false;
    }

    @Override
    public ConflictAction failureAction() {
        return failureAction;
    }

    @Override
    public void start() {
        lines = new StoredRows(columns);
        if (subject == null) {
            return;
        }
        Profile profile = analyzes ? new Profile() : null;
        Program program = subject.compile(profile);
        if (profile != null) {
            run(program);
        }
        Explanation explanation = new Explanation(analyzes);
        program.explain(explanation);
        for (Explanation.Line line : explanation.lines()) {
            Node node = line.node();
            if (profile == null) {
                lines.add(line.id(), line.parent(), 0, line.detail());
            } else if (node == null) {
                lines.add(line.id(), line.parent(), line.detail(), null, null, 0, null);
            } else {
                Explanation.Measure measure = profile.of(node);
                lines.add(
                        line.id(),
                        line.parent(),
                        line.detail(),
                        Math.round(node.estimate().rows()),
                        measure.rows(),
                        measure.entries(),
                        Math.rint((double) measure.nanos() / 1000) / 1000);
            }
        }
    }

    private void run(Program program) {
        try {
            program.start();
            boolean more = true;
            while (more) {
                more = program.next();
            }
        } finally {
            failureAction = program.failureAction();
            program.close();
        }
    }

    @Override
    public boolean next() {
        return lines.next();
    }

    @Override
    public Value get(int column) {
        return lines.get(column);
    }
}
