package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Comparing;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.expr.Subplan;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of a tree that a search reads: equal leading terms, of which one may be a list, and then perhaps a range. */
public final class KeyRange extends Held {
    /** What a key term is compared with. With IN, the values are a column of {@code list}. */
    public record Limit(
            Operator operator,
            Expr value,
            Comparing comparing,
            @Nullable Subplan list,
            int listColumn) {}

    final KeyWriter low = new KeyWriter();
    final KeyWriter high = new KeyWriter();

    private final KeyLayout layout;
    private final Limit[] equal;
    private final @Nullable Limit from;
    private final @Nullable Limit to;
    private final boolean backwards;
    private final boolean whole;
    private final Value scratch = new Value();
    private final @Nullable Limit listed;
    private final @Nullable Sorter items;
    private final KeyWriter item = new KeyWriter();
    private final ByteSink nothing = new ByteSink();
    private boolean done;

    /** {@code least} and {@code greatest} bound the term after the equal ones, in SQL's order. */
    public KeyRange(
            Run run,
            KeyLayout layout,
            List<Limit> equal,
            @Nullable Limit least,
            @Nullable Limit greatest,
            boolean backwards) {
        super(run);
        this.layout = layout;
        this.equal = equal.toArray(new Limit[0]);
        this.whole = equal.size() == layout.size();
        boolean descending = !whole && layout.term(equal.size()).descending();
        this.from = descending ? greatest : least;
        this.to = descending ? least : greatest;
        this.backwards = backwards;
        Limit list = null;
        for (Limit limit : equal) {
            list = limit.list != null ? limit : list;
        }
        this.listed = list;
        this.items = list == null ? null : new Sorter(run.context());
    }

    boolean isBackwards() {
        return backwards;
    }

    /** Whether {@link #low} is a whole key, and the only one. */
    boolean isPoint() {
        return whole;
    }

    void open() {
        done = false;
        if (listed != null && items != null) {
            hold();
            sortItems(listed, items);
        }
    }

    private void sortItems(Limit limit, Sorter sorter) {
        boolean descending = layout.term(Arrays.asList(equal).indexOf(limit)).descending();
        RowSource rows = Objects.requireNonNull(limit.list).rows();
        sorter.clear();
        rows.open();
        while (rows.next()) {
            Value value = rows.column(limit.listColumn);
            if (!value.isNull()) {
                item.clear();
                limit.comparing.addToKey(value, scratch, item, descending != backwards);
                sorter.add(item, nothing);
            }
        }
        sorter.sort();
        item.clear();
    }

    /** Sets the next stretch of keys: from {@link #low} up to but not including {@link #high}. */
    boolean next() {
        if (items == null ? done : !nextItem(items)) {
            return false;
        }
        done = true;
        low.clear();
        for (int i = 0; i < equal.length; i++) {
            if (equal[i].list != null) {
                for (int at = 0; at < item.length(); at++) {
                    low.append(backwards ? ~item.array()[at] : item.array()[at]);
                }
            } else if (!add(equal[i], i, low)) {
                return false;
            }
        }
        return whole || addRange();
    }

    private boolean nextItem(Sorter sorter) {
        while (sorter.next()) {
            if (sorter.compareKey(item) != 0) {
                sorter.copyKey(item);
                return true;
            }
        }
        return false;
    }

    private boolean addRange() {
        high.clear();
        high.append(low.array(), 0, low.length());
        boolean descending = layout.term(equal.length).descending();
        if (from != null) {
            if (!add(from, equal.length, low)) {
                return false;
            }
            if (isStrict(from)) {
                low.addUpperEdge();
            }
        } else if (to != null && !descending) {
            low.add(scratch.setNull(), Collation.BINARY, false);
            low.addUpperEdge();
        }
        if (to != null && !add(to, equal.length, high)) {
            return false;
        }
        if (to == null && from != null && descending) {
            high.add(scratch.setNull(), Collation.BINARY, true);
        } else if (to == null || !isStrict(to)) {
            high.addUpperEdge();
        }
        return true;
    }

    private static boolean isStrict(Limit limit) {
        return limit.operator == Operator.LESS || limit.operator == Operator.GREATER;
    }

    /** Returns false if the value is a NULL that matches nothing. */
    private boolean add(Limit limit, int term, KeyWriter key) {
        Value value = limit.value.eval();
        limit.comparing.addToKey(value, scratch, key, layout.term(term).descending());
        return !value.isNull() || limit.operator == Operator.IS;
    }

    /** Whether a scan must look at each key to know where to stop. */
    boolean hasEnd() {
        return equal.length > 0 || from != null || to != null;
    }

    @Override
    protected void clear() {
        if (items != null) {
            items.clear();
        }
    }
}
