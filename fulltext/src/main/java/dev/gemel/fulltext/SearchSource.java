package dev.gemel.fulltext;

import dev.gemel.fulltext.query.Detail;
import dev.gemel.fulltext.token.TrigramTokenizer;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.table.AccessRequest;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.Costs;
import dev.gemel.sql.table.Storage;
import dev.gemel.sql.table.TableSource;
import dev.gemel.sql.table.TableStatistics;
import dev.gemel.sql.table.VirtualTable;
import java.util.ArrayList;
import java.util.List;

/** A full-text table in a query. Its columns are the declared ones, the two hidden ones, the rowid, and the calls. */
record SearchSource(Table table, Options options, List<VirtualTable.Call> calls)
        implements TableSource, TableStatistics {
    // Nothing is measured. These make a search the outer loop of a join, unless that has very few other rows.
    private static final double ROWS = 100_000;
    private static final double MATCHES = 100;
    private static final double SEARCH_COST = 5000;
    private static final double ROW_COST = 50;

    int rankColumn() {
        return options.columns.size() + 1;
    }

    int rowidColumn() {
        return rankColumn() + 1;
    }

    @Override
    public int width() {
        VirtualTable.Call last = calls.isEmpty() ? null : calls.get(calls.size() - 1);
        return 1 + (last == null ? rowidColumn() : last.column() + last.arguments());
    }

    @Override
    public int[] identity() {
        return new int[] {rowidColumn()};
    }

    @Override
    public int columnOf(int parameter) {
        return options.columns.size() + parameter;
    }

    @Override
    public boolean takesMatches() {
        return true;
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
    public double distinctValues(int column) {
        return column == rowidColumn() ? ROWS : 0;
    }

    @Override
    public List<AccessPath> accessPaths(AccessRequest request) {
        List<ColumnConstraint> searches = new ArrayList<>();
        List<ColumnConstraint> rowids = new ArrayList<>();
        boolean matches = false;
        for (ColumnConstraint constraint : request.constraints()) {
            int column = constraint.column();
            ColumnConstraint.Kind kind = constraint.kind();
            if (column <= rankColumn()
                    && (kind == ColumnConstraint.Kind.MATCH
                            || (kind == ColumnConstraint.Kind.EQUAL && column >= columnOf(0)))) {
                searches.add(constraint);
                matches |= column < rankColumn();
            } else if (kind == ColumnConstraint.Kind.MATCH) {
                throw SearchCursor.misplacedMatch();
            } else if (column == rowidColumn() && Rowids.takes(constraint)) {
                rowids.add(constraint);
            } else if (options.indexed.get(column) && servesPattern(kind)) {
                searches.add(constraint);
            }
        }
        List<AccessPath> paths = new ArrayList<>(List.of(path(request, searches, rowids, matches)));
        if (matches && rowids.removeIf(constraint -> constraint.kind() == ColumnConstraint.Kind.IN)) {
            paths.add(path(request, searches, rowids, true));
        }
        return paths;
    }

    private boolean servesPattern(ColumnConstraint.Kind kind) {
        List<String> words = options.tokenizer;
        if ((kind != ColumnConstraint.Kind.LIKE && kind != ColumnConstraint.Kind.GLOB)
                || words.isEmpty()
                || !Names.same(words.get(0), "trigram")) {
            return false;
        }
        TrigramTokenizer trigrams = new TrigramTokenizer(words.subList(1, words.size()));
        return kind == ColumnConstraint.Kind.LIKE ? trigrams.servesLike() : trigrams.servesGlob();
    }

    private SearchPath path(
            AccessRequest request, List<ColumnConstraint> searches, List<ColumnConstraint> rowids, boolean matches) {
        boolean searched = searches.stream().anyMatch(constraint -> constraint.column() < rankColumn());
        double rows = searched ? MATCHES : ROWS;
        double probes = 0;
        for (ColumnConstraint constraint : rowids) {
            rows = constraint.isEquality() ? Math.min(rows, constraint.values()) : rows / 2;
            probes = constraint.isEquality() ? constraint.values() : probes;
        }
        double cost = (searched ? SEARCH_COST : 0) + probes * Costs.seek(ROWS) + rows * ROW_COST;
        List<AccessRequest.OrderTerm> order = request.order();
        boolean byRowid = !order.isEmpty() && order.get(0).columns().get(rowidColumn());
        int score = byRowid || !matches || order.isEmpty() ? -1 : scoreColumn(order.get(0));
        boolean thenRowid = score >= 0
                && order.size() > 1
                && order.get(1).columns().get(rowidColumn())
                && !order.get(1).order().descending();
        int sorted = thenRowid ? 2 : byRowid || score >= 0 ? 1 : 0;
        List<ColumnConstraint> all = new ArrayList<>(searches);
        all.addAll(rowids);
        return new SearchPath(
                this,
                List.copyOf(all),
                rows,
                cost,
                sorted,
                byRowid || thenRowid,
                byRowid && order.get(0).order().descending(),
                score,
                request.wanted());
    }

    /** The column of a score whose order, best first, is the one that a term asks for; or -1. */
    private int scoreColumn(AccessRequest.OrderTerm term) {
        int column = term.columns().get(rankColumn()) ? rankColumn() : -1;
        for (VirtualTable.Call call : calls) {
            column = call.name().equals("bm25")
                            && call.constant()
                            && term.columns().get(call.column())
                    ? call.column()
                    : column;
        }
        // FTS5 has no instances to score in such a table.
        boolean scored = !options.isContentless() || options.detail == Detail.FULL;
        return scored && !term.order().descending() && term.order().nullsFirst() ? column : -1;
    }
}
