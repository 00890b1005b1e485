package dev.gemel.sql.syntax;

import org.jspecify.annotations.Nullable;

/** A statement. The small ones are declared here. */
public sealed interface Statement
        permits Select,
                Change,
                CreateTable,
                CreateVirtualTable,
                CreateIndex,
                CreateView,
                CreateTrigger,
                Alter,
                Statement.Drop,
                Statement.Begin,
                Statement.Commit,
                Statement.Rollback,
                Statement.Savepoint,
                Statement.Release,
                Statement.Pragma,
                Statement.Explain,
                Statement.Analyze,
                Statement.Reindex,
                Statement.Vacuum,
                Statement.Attach,
                Statement.Detach,
                Statement.Version {
    /** The kinds of schema object. */
    enum ObjectKind {
        TABLE,
        INDEX,
        VIEW,
        TRIGGER
    }

    record Drop(ObjectKind kind, boolean ifExists, QualifiedName name) implements Statement {}

    /** How a transaction takes its locks. */
    enum Locking {
        DEFERRED,
        IMMEDIATE,
        EXCLUSIVE,
        CONCURRENT
    }

    /** {@code locking} is null unless written; {@code version} is that of AS OF VERSION. */
    record Begin(@Nullable Locking locking, @Nullable Expression version) implements Statement {}

    record Commit() implements Statement {}

    record Rollback(@Nullable Name savepoint) implements Statement {}

    record Savepoint(Name name) implements Statement {}

    record Release(Name name) implements Statement {}

    /** The value is the text of a word, string or signed number, without quotes. */
    record Pragma(QualifiedName name, @Nullable String value) implements Statement {}

    /** With {@code analyze} the statement is a {@link Select} or a {@link Change}. */
    record Explain(boolean queryPlan, boolean analyze, Statement statement) implements Statement {}

    record Analyze(@Nullable QualifiedName target) implements Statement {}

    record Reindex(@Nullable QualifiedName target) implements Statement {}

    record Vacuum(@Nullable Name database, @Nullable Expression into) implements Statement {}

    /** A bare name, where an expression stands here, has become a string. */
    record Attach(
            Expression file, Expression name, @Nullable Expression key) implements Statement {}

    record Detach(Expression name) implements Statement {}

    /** What is done to a version. */
    enum VersionAction {
        CREATE,
        RESTORE,
        DROP
    }

    /** The name is a string literal or a parameter. */
    record Version(VersionAction action, Expression name) implements Statement {}
}
