package dev.gemel.sql.plan;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.exec.KeyRange;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.exec.TableRows;
import dev.gemel.sql.exec.TreeAccess;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Conversion;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stored table in a FROM clause. */
public final class TableRelation extends Relation {
    /** A plan outlives the table's present size, so one that ANALYZE has not seen is taken to be at least this large. */
    private static final double MIN_ROWS = 10_000;

    private static final double MIN_ANALYZED_ROWS = 10;
    private static final long MIN_SAMPLED_ROWS = 5000;

    /** Binds an expression of the table's definition to this relation's row. */
    public interface Definitions {
        Expr bind(Expression expression, TableRelation relation);
    }

    /** A tree that can be searched: the table's own if {@code index} is null. */
    record Tree(
            @Nullable Index index,
            KeyLayout layout,
            List<Expr> terms,
            boolean unique,
            @Nullable Statistics statistics) {}

    private final Run run;
    private final Table table;
    private final Schema schema;
    private final Definitions definitions;
    private final RowLayout layout;
    private final @Nullable Expr[] unstored;
    private final BitSet generating = new BitSet();
    private final List<Tree> trees = new ArrayList<>();
    private final Map<Integer, Integer> sampled = new HashMap<>();
    private @Nullable Index required;
    private boolean indexesAllowed = true;
    private double rows;
    private long presentRows;

    public TableRelation(Run run, Table table, Schema schema, String alias, Definitions definitions) {
        super(alias, table.columns().size() + 1);
        this.run = run;
        this.table = table;
        this.schema = schema;
        this.definitions = definitions;
        this.layout = new RowLayout(table, run.context().functions());
        this.unstored = new Expr[table.columns().size()];
    }

    public Table table() {
        return table;
    }

    /** INDEXED BY, or with null NOT INDEXED. */
    public void allowOnly(@Nullable Index index) {
        required = index;
        indexesAllowed = index != null;
    }

    @Override
    public ColumnRef column(int index) {
        if (index == table.rowidAlias()) {
            return rowid();
        }
        if (index < unstored.length && !table.columns().get(index).stored() && !used.get(index)) {
            if (generating.get(index)) {
                throw SqlException.error("generated column loop on \""
                        + table.columns().get(index).name() + "\"");
            }
            generating.set(index);
            unstored[index] = null;
            unstored(index);
            generating.clear(index);
        }
        return super.column(index);
    }

    private Expr unstored(int index) {
        Expr known = unstored[index];
        if (known == null) {
            Column column = table.columns().get(index);
            Expression source = column.stored() ? column.defaultValue() : column.generated();
            known = source == null
                    ? Constant.literal(null)
                    : Conversion.stored(definitions.bind(source, this), column.affinity());
            unstored[index] = known;
        }
        return known;
    }

    @Override
    ColumnRef describe(int index) {
        if (index == unstored.length) {
            return new ColumnRef(this, index, Affinity.INTEGER, null);
        }
        Column column = table.columns().get(index);
        return new ColumnRef(
                this,
                index,
                column.affinity(),
                KeyLayout.collation(column.collation(), run.context().functions()));
    }

    /** Finds the trees that have every row for which the {@code facts} hold. */
    void findTrees(List<Expr> facts) {
        BitSet reallyUsed = (BitSet) used.clone();
        Statistics statistics = schema.statistics(table.name());
        Index clustered = table.clusteredIndex();
        if (required == null || required.treeId() == table.treeId()) {
            trees.add(tree(null, layout.key(), true, clustered == null ? null : schema.statistics(clustered.name())));
        }
        for (Index index : indexesAllowed ? table.indexes() : List.<Index>of()) {
            Statistics own = schema.statistics(index.name());
            statistics = statistics == null && index.where() == null ? own : statistics;
            if ((required == null || required.treeId() == index.treeId())
                    && (index.where() == null || Implication.holds(facts, definitions.bind(index.where(), this)))) {
                trees.add(tree(index, KeyLayout.of(table, index, run.context().functions()), index.unique(), own));
            }
        }
        if (trees.isEmpty()) {
            throw SqlException.error("no query solution");
        }
        used.and(reallyUsed);
        presentRows = statistics != null ? statistics.rows() : run.context().estimateRows(table);
        rows = Math.max(statistics != null ? MIN_ANALYZED_ROWS : MIN_ROWS, (double) presentRows);
    }

    private Tree tree(@Nullable Index index, KeyLayout key, boolean unique, @Nullable Statistics statistics) {
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < key.size(); i++) {
            Expression expression = key.term(i).expression();
            terms.add(expression == null ? column(key.term(i).column()) : definitions.bind(expression, this));
        }
        return new Tree(index, key, terms, unique, statistics);
    }

    /** The size that it has now, with no allowance for growth. */
    long presentRows() {
        return presentRows;
    }

    List<Tree> trees() {
        return trees;
    }

    boolean isCoveredBy(Tree tree) {
        for (int column = used.nextSetBit(0); column >= 0 && tree.index != null; column = used.nextSetBit(column + 1)) {
            if (tree.layout.termOf(column) < 0) {
                return false;
            }
        }
        return true;
    }

    boolean isNeverNull(int column) {
        return column == unstored.length
                || (column >= 0 && table.columns().get(column).notNull());
    }

    @Override
    double rows() {
        return rows;
    }

    @Override
    double distinctValues(int column) {
        double best = 0;
        for (Tree tree : trees) {
            if (tree.layout.term(0).column() != column) {
                continue;
            }
            if (tree.unique && tree.layout.declaredSize() == 1) {
                return rows;
            }
            if (tree.statistics != null && tree.statistics.rowsPerPrefix().length > 0) {
                best = Math.max(
                        1,
                        (double) tree.statistics.rows()
                                / (double) Math.max(1, tree.statistics.rowsPerPrefix()[0]));
            }
        }
        return best;
    }

    /** A guess from some of the rows, or 0 if the table is too small for that to matter or to last. */
    int sampledDistinctValues(int column) {
        if (presentRows < MIN_SAMPLED_ROWS || layout.fieldOf(column) < 0) {
            return 0;
        }
        Integer known = sampled.get(column);
        if (known == null) {
            known = ColumnSample.distinctValues(run.context().peekingCursor(table), layout, column);
            sampled.put(column, known);
        }
        return known;
    }

    @Override
    SortKey[] identity() {
        SortKey[] key = new SortKey[layout.key().size()];
        for (int i = 0; i < key.length; i++) {
            key[i] = new SortKey(
                    column(layout.key().term(i).column()), layout.key().term(i).collation(), false, true);
        }
        return key;
    }

    @Override
    Step scan(boolean once, List<Run.Holder> stale) {
        Tree tree = trees.get(0);
        return search(tree, new KeyRange(run, tree.layout, List.of(), null, null, false), "");
    }

    /** {@code condition} describes the range, and is empty for a scan. */
    Step search(Tree tree, KeyRange range, String condition) {
        boolean needsValue = table.withoutRowid() || used.nextSetBit(0) < unstored.length;
        TableRows decoder = new TableRows(run.context(), table, layout, this::unstored, needsValue && !used.isEmpty());
        String using = tree.index != null
                ? " USING " + (isCoveredBy(tree) ? "COVERING " : "") + "INDEX " + tree.index.name()
                : condition.isEmpty() ? "" : table.withoutRowid() ? " USING PRIMARY KEY" : " USING INTEGER PRIMARY KEY";
        String description =
                (condition.isEmpty() ? "SCAN " + alias + using : "SEARCH " + alias + using + " (" + condition + ")")
                        + (optional ? " LEFT-JOIN" : "");
        return new TreeAccess(run.context(), this, decoder, tree.index, tree.layout, range, description);
    }

    String nameOf(KeyTerm term) {
        return term.column() < 0
                ? "<expr>"
                : term.column() == unstored.length
                        ? "rowid"
                        : table.columns().get(term.column()).name();
    }
}
