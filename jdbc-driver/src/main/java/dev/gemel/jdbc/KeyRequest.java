package dev.gemel.jdbc;

import dev.gemel.sql.command.Command;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The generated keys that a caller asked for: columns by name, by position, or (with neither) the table's key. */
record KeyRequest(List<String> names, int[] positions) {
    static @Nullable KeyRequest of(int flag) throws SQLException {
        if (flag != Statement.RETURN_GENERATED_KEYS && flag != Statement.NO_GENERATED_KEYS) {
            throw Errors.misuse("expected RETURN_GENERATED_KEYS or NO_GENERATED_KEYS, not " + flag);
        }
        return flag == Statement.NO_GENERATED_KEYS ? null : new KeyRequest(List.of(), new int[0]);
    }

    static @Nullable KeyRequest of(int @Nullable [] positions) {
        return positions == null ? null : new KeyRequest(List.of(), positions.clone());
    }

    static @Nullable KeyRequest of(String @Nullable [] names) throws SQLException {
        if (names == null) {
            return null;
        }
        for (String name : names) {
            Errors.required(name, "name of a key column");
        }
        return new KeyRequest(List.of(names), new int[0]);
    }

    void applyTo(Command command) {
        command.collectGeneratedKeys(names, positions);
    }
}
