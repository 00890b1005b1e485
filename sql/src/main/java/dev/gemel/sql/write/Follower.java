package dev.gemel.sql.write;

import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.table.VirtualWriter;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes the changes of a table's rows on to a virtual table that follows it. */
final class Follower {
    static final Follower[] NONE = {};

    final String name;
    private final VirtualWriter writer;
    private final int[] positions;
    private final Value[] values;

    private Follower(WriteRun execution, Table table, Table follower, @Nullable ModeOption imposed) {
        VirtualTable definition = VirtualTable.of(follower);
        name = follower.name();
        writer = definition.writer(execution.context.virtualHost(), follower, imposed);
        positions = Objects.requireNonNull(definition.followed()).columns().stream()
                .mapToInt(table::columnIndex)
                .toArray();
        values = new Value[positions.length];
    }

    static Follower[] of(WriteRun execution, Table table, @Nullable ModeOption imposed) {
        List<Table> tables = execution.catalog.schema(table.schema()).followersOf(table.name());
        Follower[] all = tables.isEmpty() ? NONE : new Follower[tables.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = new Follower(execution, table, tables.get(i), imposed);
        }
        return all;
    }

    void tell(Row row, boolean added) {
        for (int i = 0; i < positions.length; i++) {
            values[i] = row.get(positions[i]);
        }
        writer.follow(row.values[row.subject.rowid()].integer(), values, added);
    }

    /** For two rows with the same rowid. */
    void replace(Row old, Row next) {
        for (int position : positions) {
            Value before = old.get(position);
            if (before.type() != next.get(position).type()
                    || before.compare(next.get(position), Collation.BINARY) != 0) {
                tell(old, false);
                tell(next, true);
                return;
            }
        }
    }

    void clear() {
        writer.followClear();
    }
}
