package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** IN with a subquery or a list. */
public final class InRows extends Condition {
    private final Execution execution;
    private final Evaluator[] left;
    private final Comparing[] comparings;

    /** Exactly one of these is set: the rows are hashed once, unless they are correlated. */
    private final @Nullable InSet set;

    private final @Nullable RowSource correlated;

    private final Value[] values;
    private final Value scratch = new Value();
    private final Value field = new Value();
    private final KeyWriter key = new KeyWriter();
    private final RecordReader reader = new RecordReader();

    InRows(Op.In op, Evaluator[] operands, Environment environment) {
        execution = environment.execution();
        comparings = op.comparings().toArray(new Comparing[0]);
        left = Arrays.copyOf(operands, comparings.length);
        values = Value.array(left.length);
        Subquery subquery = op.subquery();
        if (subquery.isCorrelated()) {
            set = null;
            correlated = environment.rowsOf(subquery, Arrays.copyOfRange(operands, left.length, operands.length));
        } else {
            InSet known = (InSet) execution.shared(subquery);
            set = known != null
                    ? known
                    : execution.share(
                            subquery,
                            new InSet(execution, subquery.query(), environment.rowsOf(subquery), op.comparings()));
            correlated = null;
        }
    }

    /** The hashed rows. There must be some. */
    public InSet set() {
        InSet hashed = Objects.requireNonNull(set);
        hashed.ensure();
        return hashed;
    }

    @Override
    public int truth() {
        boolean hasNull = false;
        for (int i = 0; i < left.length; i++) {
            values[i].set(comparings[i].convert(left[i].eval(), values[i]));
            hasNull |= values[i].isNull();
        }
        return correlated != null ? scan(correlated) : lookUp(set(), hasNull);
    }

    /** A miss is UNKNOWN if NULLs could hide a match, which for several columns takes a look at the rows. */
    private int lookUp(InSet hashed, boolean hasNull) {
        if (hashed.mapsIntegers() && values[0].type() == Value.INTEGER) {
            return hashed.bitOf(values[0].integer()) == 1 ? TRUE : hashed.hasNull() ? UNKNOWN : FALSE;
        }
        key.clear();
        for (int i = 0; i < values.length; i++) {
            key.add(values[i], comparings[i].collation(), false);
        }
        if (!hasNull && hashed.keys.contains(key)) {
            return TRUE;
        }
        return mayMatch(hashed.withNulls) || (hasNull && mayMatch(hashed.others)) ? UNKNOWN : FALSE;
    }

    private boolean mayMatch(RowBuffer rows) {
        for (long index = 0; index < rows.count(); index++) {
            execution.step();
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

    private int scan(RowSource rows) {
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
        Comparing comparing = comparings[index];
        return values[index].compare(comparing.convert(other, scratch), comparing.collation()) == 0 ? TRUE : FALSE;
    }
}
