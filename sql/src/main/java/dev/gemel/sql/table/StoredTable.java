package dev.gemel.sql.table;

import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table in the database, with the trees that a query may read. Columns are numbered as in {@link RowLayout}. */
public final class StoredTable implements TableSource {
    final Table table;
    final RowLayout layout;
    final List<StoredTree> trees = new ArrayList<>();
    final @Nullable Statistics analyzed;
    private final List<Expression> expressions = new ArrayList<>();
    private final List<Expression> conditions = new ArrayList<>();

    /** @param only the indexes that INDEXED BY or NOT INDEXED leave, or null for all */
    public StoredTable(Table table, Schema schema, Functions functions, @Nullable List<Index> only) {
        this.table = table;
        this.layout = new RowLayout(table, functions);
        this.analyzed = schema.statistics(table.name());
        Index clustered = table.clusteredIndex();
        if (only == null || only.isEmpty() || only.get(0).treeId() == table.treeId()) {
            add(null, layout.key(), clustered == null ? null : schema.statistics(clustered.name()));
        }
        for (Index index : only == null ? table.indexes() : only) {
            if (index.treeId() != table.treeId()) {
                add(index, KeyLayout.of(table, index, functions), schema.statistics(index.name()));
            }
        }
    }

    private void add(@Nullable Index index, KeyLayout key, @Nullable Statistics statistics) {
        int[] columns = new int[key.size()];
        for (int i = 0; i < columns.length; i++) {
            Expression expression = key.term(i).expression();
            columns[i] = expression == null ? key.term(i).column() : width() + expressions.size();
            if (expression != null) {
                expressions.add(expression);
            }
        }
        Expression where = index == null ? null : index.where();
        if (where != null) {
            conditions.add(where);
        }
        long id = index == null ? table.treeId() : index.treeId();
        trees.add(new StoredTree(index, id, key, columns, where == null ? -1 : conditions.size() - 1, statistics));
    }

    public Table table() {
        return table;
    }

    public RowLayout layout() {
        return layout;
    }

    int rowid() {
        return table.columns().size();
    }

    @Override
    public int width() {
        return rowid() + 1;
    }

    @Override
    public int[] identity() {
        int[] columns = new int[layout.key().size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = layout.key().term(i).column();
        }
        return columns;
    }

    @Override
    public List<Expression> indexedExpressions() {
        return expressions;
    }

    @Override
    public List<Expression> partialConditions() {
        return conditions;
    }

    @Override
    public boolean hasUniqueKey(List<ColumnConstraint> equalities) {
        for (StoredTree tree : trees) {
            boolean all = tree.isUnique() && tree.partial() < 0;
            for (int term = 0; all && term < tree.layout().declaredSize(); term++) {
                all = false;
                for (ColumnConstraint equality : equalities) {
                    all |= equality.kind() == ColumnConstraint.Kind.EQUAL && fits(equality, tree, term);
                }
            }
            if (all) {
                return true;
            }
        }
        return false;
    }

    /** Whether the tree's order on a term serves the constraint. */
    boolean fits(ColumnConstraint constraint, StoredTree tree, int term) {
        if (constraint.column() != tree.columns()[term]) {
            return false;
        }
        KeyTerm key = tree.layout().term(term);
        Comparing comparing = constraint.comparing();
        // An indexed expression's values are stored as they are computed, whatever its affinity.
        Affinity stored = key.expression() instanceof Expression.Cast cast ? Affinity.of(cast.type()) : key.affinity();
        return constraint.kind() == ColumnConstraint.Kind.NOT_NULL
                || comparing.suits(stored, key.column() == rowid() ? comparing.collation() : key.collation());
    }

    boolean isNeverNull(int column) {
        return column == rowid()
                || (column < rowid() && table.columns().get(column).notNull());
    }

    String nameOf(int column) {
        return column > rowid()
                ? "<expr>"
                : column == rowid() ? "rowid" : table.columns().get(column).name();
    }

    @Override
    public TableStatistics statistics(Storage storage) {
        return new StoredStatistics(this, storage);
    }

    @Override
    public List<AccessPath> accessPaths(AccessRequest request) {
        List<AccessPath> paths = new ArrayList<>();
        for (StoredTree tree : trees) {
            if (tree.partial() < 0 || request.partials().get(tree.partial())) {
                new TreePaths(this, tree, request).addTo(paths);
            }
        }
        return paths;
    }
}
