package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** CREATE TRIGGER. {@code columns} are those of UPDATE OF. Each statement of the body is a Select or a Change. */
public record CreateTrigger(
        boolean temporary,
        boolean ifNotExists,
        QualifiedName name,
        Timing timing,
        Event event,
        List<Name> columns,
        QualifiedName table,
        @Nullable Expression when,
        List<Statement> body)
        implements Statement {
    /** When it fires. */
    public enum Timing {
        BEFORE,
        AFTER,
        INSTEAD_OF
    }

    /** What fires it. */
    public enum Event {
        INSERT,
        UPDATE,
        DELETE
    }
}
