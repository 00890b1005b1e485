package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.spill.SpillSpace;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stored table's statistics. They come from its trees, as they are asked for. */
public final class StoredStatistics implements TableStatistics {
    /** A table with fewer rows is about to change beyond recognition, or is too small for the plan to matter. */
    private static final long MIN_MEASURED_ROWS = 1000;

    /** Such a table is planned for this size, at which any index beats a scan. */
    private static final double GUESSED_ROWS = 10_000;

    private static final double GUESSED_ENTRY_COST = 50;
    private static final double GUESSED_ENTRIES_PER_VALUE = 10;
    private static final double TERM_BYTES = 8;
    private static final int SAMPLED_PREFIXES = 24;
    private static final int MAX_ESTIMATED_STRETCHES = 16;

    private final StoredTable table;
    private final Storage storage;
    private final long presentRows;
    private final boolean guess;
    private StatisticsCache.@Nullable Measurements measurements;
    private @Nullable RowSample sample;

    StoredStatistics(StoredTable table, Storage storage) {
        this.table = table;
        this.storage = storage;
        this.presentRows = storage.tree(table.table, table.table.treeId()).estimateCount();
        this.guess = presentRows < MIN_MEASURED_ROWS && !isCurrent(table.analyzed, presentRows);
    }

    private StoredStatistics(StoredStatistics other, boolean guess) {
        this.table = other.table;
        this.storage = other.storage;
        this.presentRows = other.presentRows;
        this.guess = guess;
    }

    /** Whether what ANALYZE found is still about right. */
    private static boolean isCurrent(@Nullable Statistics analyzed, long entries) {
        return analyzed != null && analyzed.rows() <= 2 * entries && entries <= 2 * analyzed.rows();
    }

    public long presentRows() {
        return presentRows;
    }

    @Override
    public double rows() {
        return guess ? GUESSED_ROWS : (double) Math.max(1, presentRows);
    }

    @Override
    public boolean isGuess() {
        return guess;
    }

    @Override
    public TableStatistics measured() {
        return new StoredStatistics(this, false);
    }

    @Override
    public TableStatistics guessed() {
        return new StoredStatistics(this, true);
    }

    private Tree treeOf(StoredTree tree) {
        return storage.tree(table.table, tree.id());
    }

    private StatisticsCache.Measurements measurements() {
        if (measurements == null) {
            measurements = storage.statistics(table.table).of(table.table.treeId(), presentRows);
        }
        return measurements;
    }

    @Override
    public @Nullable RowSample sample() {
        if (sample == null && !guess) {
            sample = measurements().sample.get();
            if (sample == null) {
                sample = RowSample.take(storage.tree(table.table, table.table.treeId()), presentRows);
                measurements().sample = new SoftReference<>(sample);
            }
        }
        return sample;
    }

    @Override
    public double distinctValues(int column) {
        for (StoredTree tree : table.trees) {
            if (tree.columns()[0] == column && tree.partial() < 0) {
                return Math.max(1, rows() / entriesPerPrefix(tree, 1));
            }
        }
        RowSample rows = column < table.width() ? sample() : null;
        return rows == null || rows.count() == 0 ? 0 : rows.distinctValues(table, column, rows());
    }

    double scanCost() {
        return rows() * rowCost();
    }

    /** A sample is not taken just for this: what is planned without one is cheap either way. */
    private double rowCost() {
        RowSample known =
                guess ? null : sample != null ? sample : measurements().sample.get();
        return guess ? GUESSED_ENTRY_COST : Costs.entry(known != null ? known.averageBytes() : 12 * table.width());
    }

    /** An index is no cheaper to scan than its table unless it is much narrower, as its keys take longer to decode. */
    double entryCost(StoredTree tree) {
        if (tree.index() == null) {
            return rowCost();
        }
        return guess
                ? 1.01 * GUESSED_ENTRY_COST
                : Costs.entry(3 * TERM_BYTES * tree.layout().size());
    }

    double entries(StoredTree tree) {
        return (double) Math.max(1, treeOf(tree).estimateCount());
    }

    /** The entries within bounds whose values are all known, judged by the first few stretches. */
    double entries(StoredTree tree, KeyBounds bounds, @Nullable Argument[] known, double stretches) {
        KeyRanges ranges = new KeyRanges(tree.layout(), bounds, KeyOrder.FORWARDS, false, known, SpillSpace.UNBOUNDED);
        Scannable scannable = (Scannable) treeOf(tree);
        double entries = 0;
        int seen = 0;
        for (ranges.open(); seen < MAX_ESTIMATED_STRETCHES && ranges.next(null); seen++) {
            entries += ranges.low.compareBytes(ranges.high) >= 0
                    ? 0
                    : (double) scannable.estimateCount(ranges.low.toBytes(), ranges.high.toBytes());
        }
        return seen < MAX_ESTIMATED_STRETCHES ? entries : entries * Math.max(1, stretches / seen);
    }

    /** How many entries agree in the first {@code terms} terms, on average. */
    double entriesPerPrefix(StoredTree tree, int terms) {
        if (terms == tree.layout().size()
                || (tree.isUnique() && terms >= tree.layout().declaredSize())) {
            return 1;
        } else if (guess) {
            return 1 + (GUESSED_ENTRIES_PER_VALUE - 1) / terms;
        }
        Statistics analyzed = tree.analyzed();
        if (analyzed != null && terms <= analyzed.rowsPerPrefix().length && isCurrent(table.analyzed, presentRows)) {
            return (double) Math.max(1, analyzed.rowsPerPrefix()[terms - 1]);
        }
        String key = tree.id() + "/" + terms;
        Double known = measurements().entriesPerPrefix.get(key);
        if (known == null) {
            PrefixSizes sizes = new PrefixSizes(tree, terms);
            sizes.visitAbout(SAMPLED_PREFIXES, treeOf(tree), presentRows);
            known = sizes.count == 0 ? 1 : sizes.count / sizes.sumOfInverses;
            measurements().entriesPerPrefix.put(key, known);
        }
        return known;
    }

    /** The share of an index's entries whose row lies beside that of the entry before, as when both grow with time. */
    double locality(StoredTree tree) {
        if (guess) {
            return 0;
        }
        Double known = measurements().locality.get(tree.id());
        if (known == null) {
            Neighbours pairs = new Neighbours(tree);
            pairs.visitAbout(SAMPLED_PREFIXES, treeOf(tree), presentRows);
            known = pairs.near / (pairs.count + 1.0);
            measurements().locality.put(tree.id(), known);
        }
        return known;
    }

    /** Two rows count as near if their keys differ in the last byte alone. */
    private static final class Neighbours extends SampledEntries {
        private final StoredTree tree;
        int count;
        int near;

        Neighbours(StoredTree tree) {
            this.tree = tree;
        }

        @Override
        boolean visit(Cursor at) {
            byte[] first = tableKey(at);
            if (!at.next()) {
                return false;
            }
            byte[] second = tableKey(at);
            count++;
            near += first.length == second.length && Arrays.mismatch(first, second) == first.length - 1 ? 1 : 0;
            return true;
        }

        private byte[] tableKey(Cursor at) {
            Entry entry = new Entry();
            entry.take(at, false, true);
            return Arrays.copyOfRange(entry.keyArray(), tree.layout().tableKeyOffset(entry.key()), entry.keyEnd());
        }
    }

    /** A prefix is met as often as it has entries, so the harmonic mean of what is met is the plain mean of all. */
    private final class PrefixSizes extends SampledEntries {
        private final StoredTree tree;
        private final int terms;
        int count;
        double sumOfInverses;

        PrefixSizes(StoredTree tree, int terms) {
            this.tree = tree;
            this.terms = terms;
        }

        @Override
        boolean visit(Cursor at) {
            Entry entry = new Entry();
            entry.take(at, false, true);
            KeyReader key = entry.key();
            Value value = new Value();
            for (int term = 0; term < terms; term++) {
                // No equality finds the NULLs, however many they are.
                if (tree.layout().term(term).read(key, value).isNull()) {
                    return true;
                }
            }
            KeyWriter prefix = new KeyWriter();
            entry.copyTerms(tree.layout(), terms, prefix);
            byte[] low = prefix.toBytes();
            prefix.addUpperEdge();
            sumOfInverses +=
                    1.0 / (double) Math.max(1, ((Scannable) treeOf(tree)).estimateCount(low, prefix.toBytes()));
            count++;
            return true;
        }
    }
}
