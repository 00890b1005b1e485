package dev.gemel.fulltext;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.table.VirtualModule;
import dev.gemel.sql.table.VirtualTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the SQL layer finds as a service. */
public final class FullTextModule implements VirtualModule {
    public FullTextModule() {}

    @Override
    public @Nullable VirtualTable define(String module, String tableName, List<String> arguments) {
        return switch (Names.fold(module)) {
            case "fts5" -> new FullTextTable(tableName, new Options(tableName, arguments));
            case "fts5vocab" -> Vocabulary.of(arguments);
            default -> null;
        };
    }
}
