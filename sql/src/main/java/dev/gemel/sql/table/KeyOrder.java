package dev.gemel.sql.table;

import java.util.List;

/**
 * How a search goes through its keys, and how much of a requested order that gives.
 *
 * @param merged whether the stretches of a list's values are read side by side, in the order of the terms after them
 * @param nullsLast whether the NULLs of the first free term come at the other end from where the tree has them
 */
record KeyOrder(int sortedTerms, boolean unique, boolean backwards, boolean merged, boolean nullsLast) {
    static final KeyOrder FORWARDS = new KeyOrder(0, false, false, false, false);

    static KeyOrder of(
            StoredTable table, StoredTree tree, KeyBounds bounds, List<AccessRequest.OrderTerm> order, boolean merged) {
        int next = merged ? bounds.equal().length : 0;
        int sorted = 0;
        Boolean reverse = null;
        boolean nullsLast = false;
        for (AccessRequest.OrderTerm wanted : order) {
            while (bounds.isFixed(next)) {
                next++;
            }
            if (!isAmongFixed(table, tree, bounds, wanted)) {
                if (next == tree.layout().size() || !matches(table, tree, wanted, next)) {
                    break;
                }
                boolean against =
                        wanted.order().descending() != tree.layout().term(next).descending();
                boolean movesNulls = !wanted.order().hasNullsLeast() && !isNeverNull(table, tree, bounds, next);
                if ((reverse != null && reverse != against)
                        || (movesNulls && (merged || next != bounds.equal().length))) {
                    break;
                }
                reverse = against;
                nullsLast |= movesNulls;
                next++;
            }
            sorted++;
        }
        while (bounds.isFixed(next)) {
            next++;
        }
        boolean unique = !merged && tellsRowsApart(table, tree, bounds, next);
        return new KeyOrder(sorted, unique, reverse != null && reverse, merged, nullsLast);
    }

    private static boolean tellsRowsApart(StoredTable table, StoredTree tree, KeyBounds bounds, int terms) {
        boolean unique = tree.isUnique() && terms >= tree.layout().declaredSize();
        for (int term = 0; term < tree.layout().declaredSize(); term++) {
            unique &= isNeverNull(table, tree, bounds, term);
        }
        return unique || terms == tree.layout().size();
    }

    private static boolean isNeverNull(StoredTable table, StoredTree tree, KeyBounds bounds, int term) {
        return bounds.excludesNull(term) || table.isNeverNull(tree.columns()[term]);
    }

    private static boolean isAmongFixed(
            StoredTable table, StoredTree tree, KeyBounds bounds, AccessRequest.OrderTerm wanted) {
        for (int term = 0; term < bounds.equal().length; term++) {
            if (bounds.isFixed(term) && matches(table, tree, wanted, term)) {
                return true;
            }
        }
        return false;
    }

    private static boolean matches(StoredTable table, StoredTree tree, AccessRequest.OrderTerm wanted, int term) {
        int column = tree.columns()[term];
        return wanted.columns().get(column)
                && (column == table.rowid()
                        || wanted.order()
                                .collation()
                                .isSame(tree.layout().term(term).collation()));
    }
}
