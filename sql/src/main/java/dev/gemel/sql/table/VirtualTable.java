package dev.gemel.sql.table;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.VirtualDefinition;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table whose rows a {@link VirtualModule} keeps. All its state is in trees, so transactions need no word with it. */
public interface VirtualTable extends VirtualDefinition {
    /**
     * A call of one of its functions. The result is a column of the scan, after the rowid, so that it is computed
     * while the cursor is on the row. The arguments are the next columns, which {@link Definitions} gives.
     *
     * @param constant whether the arguments are the same for all rows
     */
    record Call(String name, int column, int arguments, boolean constant) {}

    static VirtualTable of(Table table) {
        return (VirtualTable) Objects.requireNonNull(table.virtual());
    }

    /** Whether it has a function, named in lower case, that takes the first hidden column and so many more arguments. */
    default boolean hasFunction(String name, int arguments) {
        return false;
    }

    TableSource source(Table table, List<Call> calls);

    /** Called once its trees exist. */
    default void create(VirtualHost host, Table table) {}

    /** {@code imposed} overrides the write modes of its parts. */
    default VirtualWriter writer(VirtualHost host, Table table, @Nullable ModeOption imposed) {
        throw SqlException.error("table " + table.name() + " may not be modified");
    }

    /** For {@code PRAGMA integrity_check}. */
    default void check(VirtualHost host, Table table, Consumer<String> problems) {}
}
