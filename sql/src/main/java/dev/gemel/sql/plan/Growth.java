package dev.gemel.sql.plan;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.table.Storage;
import java.util.ArrayList;
import java.util.List;

/** The sizes of the tables that a plan was made for. It is immutable. */
public final class Growth {
    private static final int FACTOR = 10;

    /** No plan is bad enough to matter on a table that is smaller than the factor times this. */
    private static final long MIN_ROWS = 100;

    /** In the units of {@link Costs}: planning again is nothing beside a run that costs this much. */
    private static final double COSTLY = 1e6;

    private record Size(Table table, long rows) {}

    private final List<Size> sizes;
    private final boolean costly;

    static final class Builder {
        private final List<Size> sizes = new ArrayList<>();

        void add(Table table, long rows) {
            for (Size size : sizes) {
                if (size.table.treeId() == table.treeId() && size.table.name().equals(table.name())) {
                    return;
                }
            }
            sizes.add(new Size(table, rows));
        }

        Growth build(double cost) {
            boolean large = false;
            for (Size size : sizes) {
                large |= size.rows >= FACTOR * MIN_ROWS;
            }
            return new Growth(List.copyOf(sizes), large && cost >= COSTLY);
        }
    }

    private Growth(List<Size> sizes, boolean costly) {
        this.sizes = sizes;
        this.costly = costly;
    }

    /** Whether the plan is expected to run for long, on tables that were measured. */
    public boolean isCostly() {
        return costly;
    }

    /** If not, the plan is the best at any size. */
    public boolean matters() {
        return !sizes.isEmpty();
    }

    /** Whether a table has grown tenfold since. It reads a few pages of each. */
    public boolean isOutgrown(Storage storage) {
        for (Size size : sizes) {
            if (storage.tree(size.table, size.table.treeId()).estimateCount()
                    >= FACTOR * Math.max(MIN_ROWS, size.rows)) {
                return true;
            }
        }
        return false;
    }
}
