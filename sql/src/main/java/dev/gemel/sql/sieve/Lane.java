package dev.gemel.sql.sieve;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.expr.Arithmetic;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An expression's value for each remaining record of a batch. Integers are worked out all at once. */
abstract sealed class Lane {
    final long[] integers = new long[Batch.CAPACITY];
    final boolean[] isInteger = new boolean[Batch.CAPACITY];

    boolean allIntegers;

    /** Returns null if the expression needs more of the row than plain fields and arithmetic. */
    static @Nullable Lane of(Expr expression, Registers row, RowLayout layout) {
        Expr core = expression.core();
        if (core instanceof ColumnRef column && column.row().equals(row)) {
            int field = layout.fieldOf(column.column());
            return field < 0 ? null : new Field(field);
        } else if (core instanceof ColumnRef || expression.isConstant()) {
            return new Fixed(expression);
        } else if (core instanceof Arithmetic arithmetic) {
            Lane left = of(core.children().get(0), row, layout);
            Lane right = of(core.children().get(1), row, layout);
            return left == null || right == null ? null : new Computed(arithmetic, left, right);
        }
        return null;
    }

    /** Fills the two arrays. */
    abstract void compute(Batch batch);

    /** After {@link #compute}, a value of any type, or null if only the whole row can tell. */
    abstract @Nullable Value value(Batch batch, int index);

    private static final class Field extends Lane {
        private final int field;
        private final int[] positions = new int[Batch.CAPACITY];
        private final RecordReader reader = new RecordReader();
        private final Value value = new Value();

        Field(int field) {
            this.field = field;
        }

        @Override
        @CompiledAlone
        void compute(Batch batch) {
            byte[] bytes = batch.bytes;
            int[] located = batch.locate(field);
            boolean all = true;
            for (int i = 0, size = batch.size; i < size; i++) {
                int number = batch.selected[i];
                positions[i] = located[number];
                boolean integer = RecordReader.readInteger(bytes, located[number], batch.ends[number], integers, i);
                isInteger[i] = integer;
                all &= integer;
            }
            allIntegers = all;
        }

        @Override
        @Nullable
        Value value(Batch batch, int index) {
            reader.reset(batch.bytes, positions[index], batch.ends[batch.selected[index]] - positions[index]);
            return reader.read(0, value) ? value : null;
        }
    }

    /** A constant, or a column of a loop further out. */
    private static final class Fixed extends Lane {
        private final Expr expression;
        private @Nullable Value value;

        Fixed(Expr expression) {
            this.expression = expression;
        }

        @Override
        @CompiledAlone
        void compute(Batch batch) {
            Value current = expression.eval();
            value = current;
            boolean integer = current.type() == Value.INTEGER;
            allIntegers = integer;
            if (isInteger[0] != integer || (integer && integers[0] != current.integer())) {
                Arrays.fill(isInteger, integer);
                Arrays.fill(integers, current.integer());
            }
        }

        @Override
        @Nullable
        Value value(Batch batch, int index) {
            return value;
        }
    }

    private static final class Computed extends Lane {
        private final Arithmetic arithmetic;
        private final Lane left;
        private final Lane right;
        private final Value value = new Value();

        Computed(Arithmetic arithmetic, Lane left, Lane right) {
            this.arithmetic = arithmetic;
            this.left = left;
            this.right = right;
        }

        @Override
        @CompiledAlone
        void compute(Batch batch) {
            left.compute(batch);
            right.compute(batch);
            long[] a = left.integers;
            long[] b = right.integers;
            boolean all = true;
            for (int i = 0, size = batch.size; i < size; i++) {
                Value result = arithmetic.integers(a[i], b[i]);
                boolean integer = result.type() == Value.INTEGER && left.isInteger[i] && right.isInteger[i];
                integers[i] = result.integer();
                isInteger[i] = integer;
                all &= integer;
            }
            allIntegers = all;
        }

        @Override
        @Nullable
        Value value(Batch batch, int index) {
            if (isInteger[index]) {
                return value.setLong(integers[index]);
            }
            Value a = left.value(batch, index);
            Value b = right.value(batch, index);
            return a == null || b == null ? null : value.set(arithmetic.valueFor(a, b));
        }
    }
}
