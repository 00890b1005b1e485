package dev.gemel.sql.table;

import dev.gemel.sql.catalog.Index;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A scan or search of a table's own tree or of one index. */
public final class TreePath implements AccessPath {
    final StoredTable table;
    final StoredTree tree;
    final KeyBounds bounds;
    final KeyOrder order;

    /** If not 0, only the first of the entries that agree in so many terms is read. */
    final int distinctTerms;

    private final BitSet used;
    private final double rows;
    private final double cost;

    TreePath(
            StoredTable table,
            StoredTree tree,
            KeyBounds bounds,
            KeyOrder order,
            int distinctTerms,
            BitSet used,
            double rows,
            double cost) {
        this.table = table;
        this.tree = tree;
        this.bounds = bounds;
        this.order = order;
        this.distinctTerms = distinctTerms;
        this.used = used;
        this.rows = rows;
        this.cost = cost;
    }

    public StoredTable table() {
        return table;
    }

    public StoredTree tree() {
        return tree;
    }

    @Override
    public List<ColumnConstraint> constraints() {
        return bounds.constraints();
    }

    @Override
    public double rows() {
        return rows;
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public int sortedTerms() {
        return order.sortedTerms();
    }

    @Override
    public boolean isUnique() {
        return order.unique();
    }

    @Override
    public boolean skipsTerms() {
        return bounds.skipsTerms();
    }

    @Override
    public int partial() {
        return tree.partial();
    }

    /** Whether it reads ranges of keys from their start to their end, so that they can be read in batches. */
    public boolean isSequential() {
        return !order.backwards() && !order.merged() && distinctTerms == 0 && !isPoint();
    }

    /** Whether its entries hold all that is read. */
    public boolean isCovering() {
        return tree.covers(used);
    }

    /** Whether the keys alone will not do, as they would for a table's rowid. */
    boolean needsValues() {
        return table.table.withoutRowid() || (!used.isEmpty() && used.nextSetBit(0) < table.rowid());
    }

    boolean isPoint() {
        return bounds.equal().length == tree.layout().size() || isUniquePrefix();
    }

    /** Whether it searches a unique index for values of all its columns, each of which one entry has at most. */
    boolean isUniquePrefix() {
        int terms = bounds.equal().length;
        boolean unique = tree.index() != null
                && tree.isUnique()
                && terms == tree.layout().declaredSize()
                && !bounds.hasRange()
                && !order.merged()
                && !order.nullsLast();
        for (int term = 0; unique && term < terms; term++) {
            unique = bounds.excludesNull(term);
        }
        return unique;
    }

    @Override
    public String describe(String alias) {
        Index index = tree.index();
        String using = index != null
                ? " USING " + (isCovering() ? "COVERING " : "") + "INDEX " + index.name()
                : !bounds.isSearch()
                        ? ""
                        : table.table.withoutRowid() ? " USING PRIMARY KEY" : " USING INTEGER PRIMARY KEY";
        String how = order.merged() ? " MERGING RANGES" : distinctTerms > 0 ? " SKIPPING DUPLICATES" : "";
        return bounds.isSearch()
                ? "SEARCH " + alias + using + " (" + condition() + ")" + how
                : "SCAN " + alias + using + how;
    }

    private String condition() {
        StringJoiner text = new StringJoiner(" AND ");
        int terms = bounds.equal().length;
        for (int term = 0; term < terms; term++) {
            text.add(bounds.equal()[term] == null ? "ANY(" + names(term, 1) + ")" : names(term, 1) + "=?");
        }
        ColumnConstraint other = bounds.other();
        if (!bounds.least().isEmpty() || other != null) {
            text.add(names(terms, Math.max(1, bounds.least().size())) + ">?");
        }
        if (!bounds.greatest().isEmpty() || (other != null && other.kind() == ColumnConstraint.Kind.PREFIX)) {
            text.add(names(terms, Math.max(1, bounds.greatest().size())) + "<?");
        }
        return text.toString();
    }

    private String names(int first, int count) {
        StringJoiner names = count == 1 ? new StringJoiner("") : new StringJoiner(",", "(", ")");
        for (int term = first; term < first + count; term++) {
            names.add(table.nameOf(tree.columns()[term]));
        }
        return names.toString();
    }

    @Override
    public TableCursor newCursor(CursorHost host, @Nullable Argument[] arguments, Definitions definitions) {
        KeyRanges ranges = new KeyRanges(tree.layout(), bounds, order, isPoint(), arguments, host);
        TreeRow row = new TreeRow(this, host, definitions);
        return order.merged() ? new MergedScan(this, ranges, row, host) : new TreeScan(this, ranges, row, host);
    }
}
