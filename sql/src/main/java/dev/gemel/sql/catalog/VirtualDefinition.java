package dev.gemel.sql.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the catalog knows of a virtual table. Like the rest of it, this is immutable and holds nothing of a connection. */
public interface VirtualDefinition {
    /** One of its trees. Their ids are consecutive, from {@link Table#treeId}. */
    record Part(String name, ModeOption writeMode) {}

    /**
     * A table of the same schema, whose changes are passed on to the virtual one.
     *
     * @param rowid the name that must mean its rowid
     */
    record Followed(String table, String rowid, List<String> columns) {}

    /** The columns that {@code *} means. */
    List<String> columns();

    /** The hidden columns, which come after those. Arguments fill them from the left, and {@code =} on one is MATCH. */
    List<String> parameters();

    /** There is at least one. */
    List<Part> parts();

    default @Nullable Followed followed() {
        return null;
    }
}
