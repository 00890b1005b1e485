package dev.gemel.sql.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the searches that one tree offers for a request, and estimates them. */
final class TreePaths {
    /** Each merged stretch has a cursor, and finding the next row looks at them all. */
    private static final double MAX_MERGED_STRETCHES = 500;

    /** Seeking past the rest of a value pays only if that many entries share it. */
    private static final double MIN_ENTRIES_TO_JUMP = 20;

    /** The share of entries within one bound whose value is not known: someone made an index for it. */
    private static final double BOUND_SHARE = 0.02;

    private static final double PAIR_SHARE = 0.002;

    private static final double PARTIAL_SHARE = 0.25;

    private final StoredTable table;
    private final StoredTree tree;
    private final AccessRequest request;
    private final StoredStatistics statistics;

    TreePaths(StoredTable table, StoredTree tree, AccessRequest request) {
        this.table = table;
        this.tree = tree;
        this.request = request;
        this.statistics = (StoredStatistics) request.statistics();
    }

    void addTo(List<AccessPath> paths) {
        List<@Nullable ColumnConstraint> equal = new ArrayList<>();
        addSearches(equal, paths);
        if (statistics.isGuess() || bestEquality(List.of()) != null) {
            return;
        }
        for (int skipped = 1; skipped < tree.layout().declaredSize(); skipped++) {
            if (isConstrained(skipped)) {
                if (statistics.entriesPerPrefix(tree, skipped) >= MIN_ENTRIES_TO_JUMP) {
                    addSearches(new ArrayList<>(Collections.nCopies(skipped, null)), paths);
                }
                return;
            }
        }
    }

    private boolean isConstrained(int term) {
        for (ColumnConstraint constraint : request.constraints()) {
            if (table.fits(constraint, tree, term) && constraint.kind() != ColumnConstraint.Kind.NOT_NULL) {
                return true;
            }
        }
        return false;
    }

    /** Uses an equality on each term that has one. Another list multiplies the seeks, so stopping before it may be better. */
    private void addSearches(List<@Nullable ColumnConstraint> equal, List<AccessPath> paths) {
        boolean hasList = !equal.isEmpty();
        while (equal.size() < tree.layout().size()) {
            ColumnConstraint best = bestEquality(equal);
            if (best == null) {
                break;
            }
            if (best.kind() == ColumnConstraint.Kind.IN && !continuesList(equal, best)) {
                if (hasList || !request.order().isEmpty() || best.values() > MAX_MERGED_STRETCHES) {
                    add(withRange(equal), paths);
                }
                hasList = true;
            }
            equal.add(best);
        }
        add(withRange(equal), paths);
    }

    private @Nullable ColumnConstraint bestEquality(List<@Nullable ColumnConstraint> equal) {
        ColumnConstraint best = null;
        double fewest = Double.MAX_VALUE;
        for (ColumnConstraint constraint : request.constraints()) {
            if (constraint.isEquality() && table.fits(constraint, tree, equal.size())) {
                double values = constraint.kind() != ColumnConstraint.Kind.IN
                        ? (request.known()[constraint.argument()] != null ? 0.5 : 0)
                        : continuesList(equal, constraint) ? 0.9 : constraint.values();
                if (values < fewest && (continuesList(equal, constraint) || !usesArgument(equal, constraint))) {
                    best = constraint;
                    fewest = values;
                }
            }
        }
        return best;
    }

    private static boolean continuesList(List<@Nullable ColumnConstraint> equal, ColumnConstraint constraint) {
        return !equal.isEmpty() && usesArgument(equal.subList(equal.size() - 1, equal.size()), constraint);
    }

    private static boolean usesArgument(List<@Nullable ColumnConstraint> equal, ColumnConstraint constraint) {
        for (ColumnConstraint other : equal) {
            if (other != null && other.argument() == constraint.argument()) {
                return true;
            }
        }
        return false;
    }

    private KeyBounds withRange(List<@Nullable ColumnConstraint> equal) {
        int term = equal.size();
        List<ColumnConstraint> least = List.of();
        List<ColumnConstraint> greatest = List.of();
        ColumnConstraint other = null;
        for (ColumnConstraint constraint :
                term < tree.layout().size() ? request.constraints() : List.<ColumnConstraint>of()) {
            if (constraint.isEquality() || constraint.part() > 0 || !table.fits(constraint, tree, term)) {
                continue;
            }
            List<ColumnConstraint> parts = parts(constraint, term);
            if (constraint.isLeast()) {
                least = isBetter(parts, least) ? parts : least;
            } else if (constraint.isGreatest()) {
                greatest = isBetter(parts, greatest) ? parts : greatest;
            } else if (other == null || constraint.kind() == ColumnConstraint.Kind.PREFIX) {
                other = constraint;
            }
        }
        @Nullable ColumnConstraint[] fixed = equal.toArray(new ColumnConstraint[0]);
        if (other != null && other.kind() == ColumnConstraint.Kind.PREFIX && (least.isEmpty() || greatest.isEmpty())) {
            return new KeyBounds(fixed, List.of(), List.of(), other);
        }
        return new KeyBounds(fixed, least, greatest, least.isEmpty() && greatest.isEmpty() ? other : null);
    }

    private static boolean isBetter(List<ColumnConstraint> bound, List<ColumnConstraint> known) {
        return bound.size() > known.size()
                || (bound.size() == known.size()
                        && bound.get(0).selectivity() < known.get(0).selectivity());
    }

    /** A bound with as many later parts of its row value as the next terms hold in the same direction. */
    private List<ColumnConstraint> parts(ColumnConstraint first, int term) {
        List<ColumnConstraint> parts = new ArrayList<>(List.of(first));
        for (ColumnConstraint constraint : request.constraints()) {
            int next = term + parts.size();
            if (constraint.argument() == first.argument()
                    && constraint.part() == parts.size()
                    && next < tree.layout().size()
                    && table.fits(constraint, tree, next)
                    && tree.layout().term(next).descending()
                            == tree.layout().term(term).descending()) {
                parts.add(constraint);
            }
        }
        return parts;
    }

    private void add(KeyBounds bounds, List<AccessPath> paths) {
        KeyOrder order = KeyOrder.of(table, tree, bounds, request.order(), false);
        double stretches = stretches(bounds);
        double entries = entries(bounds, stretches);
        add(bounds, order, stretches, entries, paths);
        if (order.sortedTerms() < request.order().size()
                && bounds.hasList()
                && stretches <= MAX_MERGED_STRETCHES
                && bounds.equal().length < tree.layout().size()
                && !bounds.skipsTerms()) {
            KeyOrder merged = KeyOrder.of(table, tree, bounds, request.order(), true);
            if (merged.sortedTerms() > order.sortedTerms()) {
                add(bounds, merged, stretches, entries, paths);
            }
        }
    }

    private void add(KeyBounds bounds, KeyOrder order, double stretches, double entries, List<AccessPath> paths) {
        boolean covering = tree.covers(request.used());
        double seek = Costs.seek(statistics.rows());
        double near = covering || entries < 2 * stretches ? 0 : statistics.locality(tree) * (1 - stretches / entries);
        double fetch = near * Costs.NEAR_SEEK + (1 - near) * seek;
        double perEntry = statistics.entryCost(tree) + (covering ? 0 : fetch) + (order.merged() ? stretches * 5 : 0);
        int distinctTerms = covering && !order.merged() ? distinctTerms(bounds) : 0;
        if (distinctTerms > 0) {
            entries = Math.max(1, entries / statistics.entriesPerPrefix(tree, distinctTerms));
            perEntry += seek;
        }
        double cost = (bounds.isSearch() ? stretches * seek * (bounds.skipsTerms() ? 2 : 1) : 0) + entries * perEntry;
        if (isOpenQuestion(bounds)) {
            // Some values may be rare, and then reading the whole table would be far worse than this can ever be.
            double scan = statistics.scanCost();
            cost = Math.min(cost, scan * (0.5 + 0.4 * cost / (cost + scan)));
        }
        paths.add(new TreePath(table, tree, bounds, order, distinctTerms, request.used(), entries, cost));
    }

    /** Whether a search has a value that only an execution knows. */
    private boolean isOpenQuestion(KeyBounds bounds) {
        boolean onlyNotNull = bounds.equal().length == 0
                && bounds.other() != null
                && bounds.other().kind() == ColumnConstraint.Kind.NOT_NULL;
        return bounds.isSearch()
                && !onlyNotNull
                && !isKnown(bounds)
                && bounds.listedValues() <= Math.max(MAX_MERGED_STRETCHES, statistics.rows() / 4);
    }

    private boolean isKnown(KeyBounds bounds) {
        for (ColumnConstraint constraint : bounds.constraints()) {
            if (request.known()[constraint.argument()] == null) {
                return false;
            }
        }
        return true;
    }

    /** How many leading terms hold all that is read, if entries that repeat them are many and can be passed over. */
    private int distinctTerms(KeyBounds bounds) {
        if (request.duplicatesMatter() || statistics.isGuess() || request.used().isEmpty()) {
            return 0;
        }
        int terms = 0;
        for (int column = request.used().nextSetBit(0);
                column >= 0;
                column = request.used().nextSetBit(column + 1)) {
            int term = tree.layout().termOf(column);
            if (term < 0 || !tree.layout().term(term).separatesAllValues()) {
                return 0;
            }
            terms = Math.max(terms, term + 1);
        }
        terms = Math.max(terms, bounds.equal().length);
        return terms < tree.layout().size() && statistics.entriesPerPrefix(tree, terms) >= MIN_ENTRIES_TO_JUMP
                ? terms
                : 0;
    }

    private double stretches(KeyBounds bounds) {
        int skipped = 0;
        while (skipped < bounds.equal().length && bounds.equal()[skipped] == null) {
            skipped++;
        }
        return bounds.listedValues()
                * (skipped == 0 ? 1 : Math.max(1, treeEntries() / statistics.entriesPerPrefix(tree, skipped)));
    }

    private double treeEntries() {
        return tree.partial() < 0
                ? statistics.rows()
                : statistics.isGuess() ? PARTIAL_SHARE * statistics.rows() : statistics.entries(tree);
    }

    private double entries(KeyBounds bounds, double stretches) {
        int terms = bounds.equal().length;
        boolean unique = tree.isUnique() && terms >= tree.layout().declaredSize();
        for (int term = 0; term < terms; term++) {
            unique &= bounds.excludesNull(term);
        }
        if (unique || terms == tree.layout().size()) {
            return stretches;
        }
        if (bounds.isSearch() && !statistics.isGuess() && !bounds.skipsTerms() && isKnown(bounds)) {
            return Math.max(1, statistics.entries(tree, bounds, request.known(), stretches));
        }
        double entries = treeEntries();
        if (terms > 0) {
            entries = Math.min(entries, stretches * statistics.entriesPerPrefix(tree, terms));
        }
        ColumnConstraint other = bounds.other();
        entries *= Math.max(PAIR_SHARE, shareWithin(bounds.least()) * shareWithin(bounds.greatest()));
        if (!bounds.least().isEmpty() && !bounds.greatest().isEmpty() && !statistics.isGuess() && !isKnown(bounds)) {
            // However narrow, a range is meant to hold a value.
            entries = Math.max(
                    entries, Math.min(treeEntries(), stretches * statistics.entriesPerPrefix(tree, terms + 1)));
        }
        if (other != null) {
            entries *= other.kind() == ColumnConstraint.Kind.PREFIX ? PAIR_SHARE : other.selectivity();
        }
        return Math.max(1, entries);
    }

    private double shareWithin(List<ColumnConstraint> bound) {
        if (bound.isEmpty()) {
            return 1;
        }
        boolean sampled = !statistics.isGuess() && request.known()[bound.get(0).argument()] != null;
        return sampled ? bound.get(0).selectivity() : BOUND_SHARE / bound.size();
    }
}
