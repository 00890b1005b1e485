package dev.gemel.sql.table;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.CreateVirtualTable;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Defines virtual tables. Implementations are found by {@link ServiceLoader}, when the first such table is met. */
public interface VirtualModule {
    /** Returns null if {@code module} is not one of its names, and throws if the arguments are wrong. */
    @Nullable
    VirtualTable define(String module, String tableName, List<String> arguments);

    /** Asks each module in turn. */
    static VirtualTable define(CreateVirtualTable syntax) {
        for (VirtualModule each : ServiceLoader.load(VirtualModule.class, VirtualModule.class.getClassLoader())) {
            VirtualTable table =
                    each.define(syntax.module(), syntax.name().name().text(), syntax.arguments());
            if (table != null) {
                return table;
            }
        }
        throw SqlException.unsupported("the virtual table module " + syntax.module());
    }
}
