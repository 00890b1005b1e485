package dev.gemel.sql.expr;

import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** IN with a subquery or a list of constants. The rows are hashed once, unless the subquery is correlated. */
public final class Membership extends Condition {
    private final Run run;
    private final Expr[] left;
    private final Comparing[] comparings;
    private final Subplan plan;
    private final Value[] values;
    private final Value scratch = new Value();
    private final Value otherScratch = new Value();
    private final Value field = new Value();
    private final KeyWriter key = new KeyWriter();
    private final RecordReader reader = new RecordReader();
    private final Hashed hashed;

    public Membership(Run run, List<Expr> left, List<Comparing> comparings, Subplan plan) {
        super(joined(left, plan.outerReferences()), true);
        this.run = run;
        this.left = left.toArray(new Expr[0]);
        this.comparings = comparings.toArray(new Comparing[0]);
        this.plan = plan;
        this.values = Value.array(left.size());
        this.hashed = new Hashed();
    }

    private static List<Expr> joined(List<Expr> first, List<Expr> second) {
        List<Expr> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }

    public List<Expr> left() {
        return List.of(left);
    }

    public Comparing comparing(int index) {
        return comparings[index];
    }

    public Subplan plan() {
        return plan;
    }

    @Override
    public int truth() {
        boolean hasNull = false;
        for (int i = 0; i < left.length; i++) {
            values[i].set(comparings[i].convert(left[i].eval(), values[i]));
            hasNull |= values[i].isNull();
        }
        return plan.isCorrelated() ? scan() : hashed.test(hasNull);
    }

    private int scan() {
        RowSource rows = plan.rows();
        int result = FALSE;
        rows.open();
        while (result != TRUE && rows.next()) {
            int row = TRUE;
            for (int i = 0; i < values.length && row != FALSE; i++) {
                row = both(row, equal(i, rows.column(i)));
            }
            result = row == FALSE ? result : row;
        }
        return result;
    }

    private static int both(int soFar, int next) {
        return next == TRUE ? soFar : next;
    }

    private int equal(int index, Value other) {
        if (values[index].isNull() || other.isNull()) {
            return UNKNOWN;
        }
        return values[index].compare(comparings[index].convert(other, otherScratch), comparings[index].collation()) == 0
                ? TRUE
                : FALSE;
    }

    @Override
    public @Nullable Collation explicitCollation() {
        return left[0].explicitCollation();
    }

    @Override
    protected @Nullable Object signature() {
        return null;
    }

    @Override
    public boolean hasCorrelatedSubquery() {
        return plan.isCorrelated();
    }

    @Override
    void explain(Explanation out, int parent) {
        if (!(plan.rows() instanceof ValuesRows)) {
            plan.explain("LIST", out, parent);
        }
    }

    /** A miss is UNKNOWN if NULLs could hide a match, which for several columns takes a look at the rows. */
    private final class Hashed extends Held {
        private final KeySet keys = new KeySet(Membership.this.run.context());
        private final RowBuffer withNulls = new RowBuffer(Membership.this.run.context());
        private final RowBuffer others = new RowBuffer(Membership.this.run.context());
        private final RecordWriter record = new RecordWriter();

        Hashed() {
            super(Membership.this.run);
        }

        int test(boolean hasNull) {
            if (hold()) {
                build();
            }
            key.clear();
            for (int i = 0; i < values.length; i++) {
                key.add(values[i], comparings[i].collation(), false);
            }
            if (!hasNull && keys.contains(key)) {
                return TRUE;
            }
            return mayMatch(withNulls) || (hasNull && mayMatch(others)) ? UNKNOWN : FALSE;
        }

        private void build() {
            RowSource rows = plan.rows();
            rows.open();
            while (rows.next()) {
                key.clear();
                record.clear();
                boolean hasNull = false;
                for (int i = 0; i < values.length; i++) {
                    Value value = rows.column(i);
                    hasNull |= value.isNull();
                    comparings[i].addToKey(value, scratch, key, false);
                    record.add(value);
                }
                RowBuffer list = hasNull ? withNulls : others;
                if (keys.add(key) && (values.length > 1 || list.count() == 0)) {
                    list.add(record);
                }
            }
        }

        private boolean mayMatch(RowBuffer rows) {
            for (long index = 0; index < rows.count(); index++) {
                run.step();
                rows.read(index, reader);
                int row = TRUE;
                for (int i = 0; i < values.length && row != FALSE; i++) {
                    reader.read(i, field);
                    row = both(row, equal(i, field));
                }
                if (row != FALSE) {
                    return true;
                }
            }
            return false;
        }

        @Override
        protected void clear() {
            keys.clear();
            withNulls.clear();
            others.clear();
        }
    }
}
