package dev.gemel.sql.syntax;

import org.jspecify.annotations.Nullable;

/** The name of a table, index, view, trigger or pragma, perhaps with its database. */
public record QualifiedName(@Nullable Name database, Name name) {
    public @Nullable String databaseText() {
        return database == null ? null : database.text();
    }

    @Override
    public String toString() {
        return database == null ? name.text() : database.text() + "." + name.text();
    }
}
