package dev.gemel.sql.catalog;

import dev.gemel.sql.Limits;
import org.jspecify.annotations.Nullable;

/**
 * One of a session's databases, each of which has a schema and a store. A tree's id means something only beside this.
 *
 * @param index a number below {@link #COUNT} that no other database has in the session while this one is attached
 * @param name the qualifier by which SQL knows it
 */
public record SchemaId(int index, String name) {
    public static final int COUNT = 2 + Limits.ATTACHED;

    public static final SchemaId MAIN = new SchemaId(0, "main");

    /** The session's own, which is gone when it closes. */
    public static final SchemaId TEMP = new SchemaId(1, "temp");

    public boolean isMain() {
        return index == MAIN.index;
    }

    public boolean isTemp() {
        return index == TEMP.index;
    }

    public boolean isAttached() {
        return index > TEMP.index;
    }

    /** What an unqualified name in this database's views and triggers is taken to have. Temporary ones search all. */
    public @Nullable String impliedQualifier() {
        return isTemp() ? null : name;
    }

    // Written out, since a record's own are slow to start and these are on the path of a session's first statement.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SchemaId id && index == id.index && name.equals(id.name);
    }

    @Override
    public int hashCode() {
        return index;
    }
}
