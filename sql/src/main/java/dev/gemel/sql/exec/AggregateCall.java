package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aggregate of a query, with its DISTINCT, FILTER and ORDER BY. */
public final class AggregateCall {
    private final String name;
    private final Aggregate function;
    private final Expr[] arguments;
    private final @Nullable Expr filter;
    private final SortKey[] order;
    private final Value[] values;
    private final @Nullable KeySet seen;
    private final @Nullable Sorter sorter;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();

    /** The name is in lower case. */
    public AggregateCall(
            Run run,
            String name,
            Aggregate function,
            List<Expr> arguments,
            boolean distinct,
            @Nullable Expr filter,
            List<SortKey> order) {
        this.name = name;
        this.function = function;
        this.arguments = arguments.toArray(new Expr[0]);
        this.filter = filter;
        this.order = order.toArray(new SortKey[0]);
        this.values = new Value[arguments.size()];
        this.seen = distinct ? new KeySet(run.context()) : null;
        this.sorter = order.isEmpty() ? null : new Sorter(run.context());
    }

    /** Everything that it evaluates for a row. */
    public List<Expr> inputs() {
        List<Expr> all = new ArrayList<>(List.of(arguments));
        for (SortKey term : order) {
            all.add(term.value());
        }
        if (filter != null) {
            all.add(filter);
        }
        return all;
    }

    public boolean isSame(AggregateCall other) {
        List<Expr> own = inputs();
        List<Expr> others = other.inputs();
        boolean same = name.equals(other.name)
                && (seen == null) == (other.seen == null)
                && !isOrdered()
                && !other.isOrdered()
                && arguments.length == other.arguments.length
                && own.size() == others.size();
        for (int i = 0; same && i < own.size(); i++) {
            same = own.get(i).isSame(others.get(i));
        }
        return same;
    }

    /** Whether it is min or max, which choose the row that bare columns come from. */
    boolean isExtreme() {
        return name.equals("min") || name.equals("max");
    }

    /** For a plain min or max, the order in which its answer comes first; else null. */
    public @Nullable SortKey bestFirst() {
        boolean descending = name.equals("max");
        return isExtreme() && filter == null
                ? new SortKey(arguments[0], arguments[0].collationOrBinary(), descending, !descending)
                : null;
    }

    /** An ordered aggregate can work on only one group at a time. */
    boolean isOrdered() {
        return sorter != null;
    }

    long sizeBytes() {
        return function.sizeBytes();
    }

    void start(int group) {
        function.start(group);
    }

    /** Adds the current row, and returns whether the function took it. {@code serial} is unique to the group. */
    @SuppressWarnings("ReferenceEquality")
    boolean step(int group, long serial) {
        if (filter != null && filter.truth() != Expr.TRUE) {
            return false;
        }
        for (int i = 0; i < arguments.length; i++) {
            Value value = arguments[i].eval();
            if (values[i] != value) {
                values[i] = value;
            }
        }
        if (seen != null) {
            key.clear();
            key.add(serial);
            key.add(values[0], arguments[0].collationOrBinary(), false);
            if (!seen.add(key)) {
                return false;
            }
        }
        if (sorter != null) {
            defer(sorter);
            return true;
        }
        function.step(group, values);
        return function.tookRow();
    }

    private void defer(Sorter rows) {
        record.clear();
        for (Value value : values) {
            record.addKeepingJson(value);
        }
        key.clear();
        SortKey.writeAll(order, key);
        rows.add(key, record);
    }

    Value finish(int group) {
        if (sorter != null) {
            Value[] row = Value.array(arguments.length);
            RecordReader reader = new RecordReader();
            sorter.sort();
            while (sorter.next()) {
                sorter.payload(reader).readAll(row);
                function.step(group, row);
            }
            sorter.clear();
        }
        return function.result(group);
    }

    /** Forgets the distinct values of groups that have all their rows. */
    void forgetDistinct() {
        if (seen != null) {
            seen.clear();
        }
    }

    void clear() {
        function.clear();
        forgetDistinct();
        if (sorter != null) {
            sorter.clear();
        }
    }
}
