package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Tree;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.ddl.Schemas;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.pragma.Pragmas;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.system.StorageTables;
import dev.gemel.sql.table.StatisticsCache;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.write.WriteContext;
import dev.gemel.sql.write.WriteState;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The session as a query or a write sees it. */
final class StatementContext implements WriteContext {
    private final SessionState state;
    private final Schemas schemas;
    private final SharedPlans shared;
    private final VirtualHost virtualHost;

    // Those of attached databases, and the catalog that they hold for.
    private final Map<SchemaId, StatisticsCache> attachedStatistics = new HashMap<>();
    private @Nullable Catalog measured;

    StatementContext(SessionState state, Schemas schemas, SharedPlans shared) {
        this.state = state;
        this.schemas = schemas;
        this.shared = shared;
        this.virtualHost = new VirtualAccess(state);
    }

    static @Nullable TableFunction systemTable(SessionState state, String name) {
        String folded = Names.fold(name);
        if (folded.startsWith("pragma_")) {
            return Pragmas.tableFunction(state, folded.substring("pragma_".length()));
        }
        return folded.startsWith("gemel_") ? StorageTables.find(state, folded) : null;
    }

    @Override
    public @Nullable TableFunction systemTable(String name) {
        return systemTable(state, name);
    }

    @Override
    public Functions functions() {
        return state.functions();
    }

    @Override
    public WriteState writeState() {
        return state.writes();
    }

    @Override
    public void sequencesEdited(SchemaId schema) {
        Header.SEQUENCE_COOKIE.redraw(state.transaction(schema));
    }

    @Override
    public Store store(SchemaId schemaId) {
        return state.stores().get(schemaId);
    }

    @Override
    public Tree tree(Table table, long treeId) {
        return state.tree(table.schema(), treeId);
    }

    @Override
    public StatisticsCache statistics(Table table) {
        if (table.schema().isMain()) {
            return shared.statistics(schemas.mainCookie());
        } else if (table.schema().isTemp()) {
            return new StatisticsCache();
        }
        if (!schemas.catalog().equals(measured)) {
            measured = schemas.catalog();
            attachedStatistics.clear();
        }
        return attachedStatistics.computeIfAbsent(table.schema(), id -> new StatisticsCache());
    }

    @Override
    public int threads() {
        return state.threads();
    }

    @Override
    public boolean isWriting(Table table) {
        return state.transaction(table.schema()).isWriter();
    }

    @Override
    public void checkCancelled() {
        state.checkCancelled();
    }

    @Override
    public long changes() {
        return state.writes().changes();
    }

    @Override
    public long totalChanges() {
        return state.writes().totalChanges();
    }

    @Override
    public long lastInsertRowid() {
        return state.writes().lastInsertRowid();
    }

    @Override
    public long nowMillis() {
        return state.nowMillis();
    }

    @Override
    public boolean caseSensitiveLike() {
        return state.isOn(Switch.CASE_SENSITIVE_LIKE);
    }

    @Override
    public DataFile temporaryFile() {
        return state.stores().main().temporaryFile();
    }

    @Override
    public VirtualHost virtualHost() {
        return virtualHost;
    }
}
