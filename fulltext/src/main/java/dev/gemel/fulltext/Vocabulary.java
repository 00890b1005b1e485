package dev.gemel.fulltext;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.VirtualDefinition;
import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.table.AccessRequest;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.Costs;
import dev.gemel.sql.table.CursorHost;
import dev.gemel.sql.table.Definitions;
import dev.gemel.sql.table.Storage;
import dev.gemel.sql.table.TableCursor;
import dev.gemel.sql.table.TableSource;
import dev.gemel.sql.table.TableStatistics;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An {@code fts5vocab} table, which lists the terms of a full-text table.
 *
 * @param database that of the full-text table, or null for its own
 */
record Vocabulary(@Nullable String database, String tableName, Level level) implements VirtualTable {
    private static final double ROWS = 10_000;

    /** What it has a row for: a term, a term in a column, or each place of a term. */
    enum Level {
        ROW,
        COL,
        INSTANCE
    }

    static Vocabulary of(List<String> arguments) {
        if (arguments.size() != 2 && arguments.size() != 3) {
            throw SqlException.error("wrong number of vtable arguments");
        }
        List<String> words = arguments.stream().map(Words::unquoted).toList();
        String type = words.get(words.size() - 1);
        for (Level level : Level.values()) {
            if (Names.same(level.name(), type)) {
                return new Vocabulary(words.size() == 3 ? words.get(0) : null, words.get(words.size() - 2), level);
            }
        }
        throw SqlException.error("fts5vocab: unknown table type: '" + type + "'");
    }

    @Override
    public List<String> columns() {
        return switch (level) {
            case ROW -> List.of("term", "doc", "cnt");
            case COL -> List.of("term", "col", "doc", "cnt");
            case INSTANCE -> List.of("term", "doc", "col", "offset");
        };
    }

    @Override
    public List<String> parameters() {
        return List.of();
    }

    /** It stores nothing, but a table is known by its tree. */
    @Override
    public List<VirtualDefinition.Part> parts() {
        return List.of(new VirtualDefinition.Part("empty", ModeOption.BTREE));
    }

    @Override
    public void create(VirtualHost host, Table table) {
        if (database != null && !table.schema().isTemp()) {
            throw SqlException.error("wrong number of vtable arguments");
        }
    }

    @Override
    public TableSource source(Table table, List<Call> calls) {
        return new Source(this, database != null ? database : table.schema().name());
    }

    private record Source(Vocabulary vocabulary, String database) implements TableSource, TableStatistics {
        @Override
        public int width() {
            return vocabulary.columns().size() + 1;
        }

        @Override
        public int[] identity() {
            return new int[] {0, 1, 2, width() - 2};
        }

        @Override
        public TableStatistics statistics(Storage storage) {
            return this;
        }

        @Override
        public double rows() {
            return ROWS;
        }

        @Override
        public List<AccessPath> accessPaths(AccessRequest request) {
            List<ColumnConstraint> bounds = new ArrayList<>();
            double rows = ROWS;
            for (ColumnConstraint constraint : request.constraints()) {
                if (constraint.column() == 0
                        && Rowids.takes(constraint)
                        && constraint.kind() != ColumnConstraint.Kind.IN
                        && constraint.comparing().suits(Affinity.BLOB, Collation.BINARY)) {
                    bounds.add(constraint);
                    rows = constraint.isEquality() ? 1 : rows / 4;
                }
            }
            AccessRequest.OrderTerm first =
                    request.order().isEmpty() ? null : request.order().get(0);
            boolean sorted = first != null
                    && first.columns().get(0)
                    && first.order().isSame(SortOrder.ascending(Collation.BINARY));
            return List.of(new Scan(this, List.copyOf(bounds), rows, sorted ? 1 : 0));
        }
    }

    private record Scan(
            Source source,
            @Override List<ColumnConstraint> constraints,
            @Override double rows,
            @Override int sortedTerms)
            implements AccessPath {
        @Override
        public double cost() {
            return Costs.seek(ROWS) * (rows + 1);
        }

        @Override
        public String describe(String alias) {
            return constraints.isEmpty()
                    ? "SCAN " + alias + " VIRTUAL TABLE"
                    : "SEARCH " + alias + " VIRTUAL TABLE (term)";
        }

        @Override
        public TableCursor newCursor(CursorHost host, @Nullable Argument[] arguments, Definitions definitions) {
            String name = source.vocabulary.tableName;
            Table table = host.virtualHost().catalog().table(source.database, name);
            if (table == null || !(table.virtual() instanceof FullTextTable)) {
                throw new SqlException(
                        SqlException.Kind.NO_SUCH_TABLE, "no such fts5 table: " + source.database + "." + name);
            }
            return new VocabularyCursor(
                    new OpenTable(host.virtualHost(), table), source.vocabulary.level, constraints, arguments, host);
        }
    }
}
