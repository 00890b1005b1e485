package dev.gemel.jdbc.transfer;

import dev.gemel.fulltext.TableCopy;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.session.BulkAccess;
import dev.gemel.sql.session.LocalSession;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.user.UserDefinitions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A virtual table that is being copied or dumped. Its index is not copied, but built again from its text. */
public final class VirtualCopy {
    private final String name;
    private final String definition;
    private final TableCopy table;
    private final @Nullable String rank;

    /** Throws if it cannot be copied. */
    VirtualCopy(Database source, String name, String definition) {
        this.name = name;
        this.definition = definition;
        table = new TableCopy((CreateVirtualTable) SqlParser.one(definition).statement());
        String anyRow = table.anyRowInSqlite();
        if (source instanceof GemelDatabase gemel) {
            LocalSession session = gemel.session();
            rank = table.rank(
                    new BulkAccess(session).virtualHost(),
                    Objects.requireNonNull(session.catalog().main().table(name)));
            anyRow = "SELECT 1 FROM main." + Names.quote(name) + " LIMIT 1";
        } else {
            String query = table.rankInSqlite();
            List<List<String>> found = query == null ? List.of() : source.query(query);
            rank = found.isEmpty() ? null : found.get(0).get(0);
        }
        if (table.isContentless() && !source.query(anyRow).isEmpty()) {
            throw SqlException.unsupported(
                    "copying the contentless fts5 table " + name + ", whose text is not in the database,");
        }
    }

    /** For the shell's dump, in a transaction that has read. */
    public static VirtualCopy of(Connection source, String name, String definition) throws SQLException {
        LocalSession session = (LocalSession) source.unwrap(UserDefinitions.class);
        session.lock().lock();
        try {
            return new VirtualCopy(new GemelDatabase(session), name, definition);
        } catch (SqlException | StorageException e) {
            throw Transfer.checked(e);
        } finally {
            session.lock().unlock();
        }
    }

    public static boolean isVirtual(String definition) {
        return definition.regionMatches(true, 0, "CREATE VIRTUAL", 0, "CREATE VIRTUAL".length());
    }

    /** They must come after all ordinary tables' rows, and the views. */
    public List<String> statements(boolean forSqlite) {
        return table.statements(definition, rank, forSqlite);
    }

    /** Whether its rows must then be inserted, with their rowids. */
    public boolean hasRows() {
        return table.hasRows();
    }

    String name() {
        return name;
    }

    boolean isShadow(String tableName) {
        return table.isShadow(tableName);
    }
}
