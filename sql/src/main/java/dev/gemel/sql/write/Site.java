package dev.gemel.sql.write;

import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** One INSERT, UPDATE or DELETE in its place: on its own, or as a step of a trigger. */
final class Site {
    final WriteRun execution;
    final Subject subject;
    /** With the statement's WITH clause, and NEW and OLD in a trigger. */
    final Binding names;
    /** The name by which the statement's expressions know the subject. */
    final String alias;
    /** The OR clause, which overrides those of constraints. */
    final @Nullable ConflictAction conflict;

    final @Nullable ModeOption hint;
    final boolean outermost;

    private final boolean editsSequences;
    /** Whether this is the DELETE that DROP TABLE implies. */
    boolean dropping;

    @Nullable
    Returning returning;
    /** The rows changed so far. */
    long count;

    private Site(
            WriteRun execution,
            Binding names,
            Change change,
            Subject subject,
            @Nullable ConflictAction imposed,
            boolean outermost) {
        this.execution = execution;
        this.names = names.with(change.with());
        this.subject = subject;
        this.outermost = outermost;
        editsSequences = !subject.schema().isTemp()
                && (Names.same(subject.name(), Schema.SEQUENCE) || Names.same(subject.name(), Schema.STATISTICS));
        Name written = change.target().alias();
        alias = written != null ? written.text() : change.target().name().name().text();
        ConflictAction own = change instanceof Change.Insert insert
                ? insert.conflict()
                : change instanceof Change.Update update ? update.conflict() : null;
        conflict = imposed != null ? imposed : own;
        hint = hintOf(change);
    }

    static Site outermost(WriteRun execution, Change change, Value[] parameters, boolean dropping) {
        QualifiedName name = change.target().name();
        Subject subject =
                Subject.find(execution, name.databaseText(), name.name().text());
        Site site = new Site(execution, Binding.of(execution, execution.run), change, subject, null, true);
        site.dropping = dropping;
        execution.hint = site.hint;
        if (!change.returning().isEmpty()) {
            site.returning = new Returning(execution, subject, change, parameters);
        }
        return site;
    }

    /** @param imposed the OR clause of the statement that fired the trigger */
    static Site inTrigger(
            WriteRun execution, Binding names, Change change, SchemaId home, @Nullable ConflictAction imposed) {
        QualifiedName name = change.target().name();
        String database = name.database() == null ? home.impliedQualifier() : name.databaseText();
        return new Site(
                execution,
                names,
                change,
                Subject.find(execution, database, name.name().text()),
                imposed,
                false);
    }

    private @Nullable ModeOption hintOf(Change change) {
        String text = change.hint();
        if (text == null) {
            return execution.hint;
        } else if (Names.same(text, "BLIND") || Names.same(text, "BTREE")) {
            return Names.same(text, "BLIND") ? ModeOption.BLIND : ModeOption.BTREE;
        }
        execution.warnings.add("unknown hint '" + text + "' is ignored; the valid ones are BLIND and BTREE");
        return execution.hint;
    }

    /** Counts a row that the statement has changed, and gives it to RETURNING. */
    void changed(Row row) {
        changed(1);
        if (returning != null) {
            returning.add(row);
        }
    }

    void changed(long rows) {
        count += rows;
        if (editsSequences && rows > 0) {
            execution.context.sequencesEdited(subject.schema());
        }
    }

    boolean returningMayFail() {
        return returning != null && returning.mayFail();
    }
}
