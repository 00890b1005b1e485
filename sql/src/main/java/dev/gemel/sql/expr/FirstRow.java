package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The first row of a subquery, for a scalar subquery, a row value or EXISTS. */
public final class FirstRow extends Held {
    private final Subplan plan;
    private final Value[] values;
    private boolean known;
    private boolean found;

    /** EXISTS needs no {@code columns}. */
    public FirstRow(Run run, Subplan plan, int columns) {
        super(run);
        this.plan = plan;
        this.values = Value.array(columns);
    }

    private boolean fetch() {
        if (!known) {
            RowSource rows = plan.rows();
            rows.open();
            rows.limit(1);
            found = rows.next();
            for (int i = 0; i < values.length; i++) {
                if (found) {
                    values[i].copy(rows.column(i)).markJson(false);
                } else {
                    values[i].setNull();
                }
            }
            known = !plan.isCorrelated() && hold();
        }
        return found;
    }

    @Override
    protected void clear() {
        known = false;
    }

    public Expr column(int index, Affinity affinity) {
        return new Part(index, affinity);
    }

    public Expr exists() {
        return new Part(-1, Affinity.NONE);
    }

    private final class Part extends Expr {
        private final int index;
        private final Affinity affinity;
        private final Value result = new Value();

        Part(int index, Affinity affinity) {
            super(plan.outerReferences(), true);
            this.index = index;
            this.affinity = affinity;
        }

        @Override
        public Value eval() {
            boolean exists = fetch();
            return index < 0 ? result.setBoolean(exists) : values[index];
        }

        @Override
        public Affinity affinity() {
            return affinity;
        }

        @Override
        public @Nullable Collation explicitCollation() {
            return null;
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
            plan.explain("SCALAR", out, parent);
        }
    }
}
