package dev.gemel.sql.sieve;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FunctionCall;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.text.PatternMatch;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** A condition as a test of a batch. It removes only records that are certain to fail. */
abstract sealed class Mesh {
    final Lane left;
    final Lane right;

    private Mesh(Lane left, Lane right) {
        this.left = left;
        this.right = right;
    }

    /**
     * Returns null unless the condition is a comparison or a pattern match of what {@link Lane} can work out. With
     * {@code passesNull}, a record for which a comparison is NULL remains.
     */
    static @Nullable Mesh of(Expr condition, boolean passesNull, Registers row, RowLayout layout) {
        if (!(condition instanceof Comparison) && !isPatternMatch(condition)) {
            return null;
        }
        Lane left = Lane.of(condition.children().get(0), row, layout);
        Lane right = Lane.of(condition.children().get(1), row, layout);
        if (left == null || right == null) {
            return null;
        }
        return condition instanceof Comparison comparison
                ? new Compared(comparison, left, right, passesNull)
                : new Matched((Call) ((FunctionCall) condition).function(), left, right);
    }

    /** Whether it is LIKE or GLOB with a constant pattern. */
    static boolean isPatternMatch(Expr expression) {
        return expression instanceof FunctionCall call
                && call.function() instanceof Call builtIn
                && builtIn.body() instanceof PatternMatch
                && call.children().size() == 2
                && call.children().get(0).isConstant();
    }

    abstract void sift(Batch batch);

    private static final class Compared extends Mesh {
        private final Comparison comparison;
        private final boolean passesNull;

        Compared(Comparison comparison, Lane left, Lane right, boolean passesNull) {
            super(left, right);
            this.comparison = comparison;
            this.passesNull = passesNull;
        }

        @Override
        @CompiledAlone
        void sift(Batch batch) {
            left.compute(batch);
            right.compute(batch);
            int[] selected = batch.selected;
            long[] a = left.integers;
            long[] b = right.integers;
            boolean integers = left.allIntegers && right.allIntegers;
            int kept = 0;
            for (int i = 0, size = batch.size; i < size; i++) {
                int passes = integers || (left.isInteger[i] && right.isInteger[i])
                        ? comparison.truthFor(a[i], b[i])
                        : mayPass(batch, i) ? 1 : 0;
                // No branch on the outcome, which could not be predicted.
                selected[kept] = selected[i];
                kept += passes;
            }
            batch.size = kept;
        }

        private boolean mayPass(Batch batch, int index) {
            Value a = left.value(batch, index);
            Value b = right.value(batch, index);
            int truth = a == null || b == null ? Expr.TRUE : comparison.truthFor(a, b);
            return truth == Expr.TRUE || (truth == Expr.UNKNOWN && passesNull);
        }
    }

    private static final class Matched extends Mesh {
        private final Call call;

        Matched(Call call, Lane pattern, Lane text) {
            super(pattern, text);
            this.call = call;
        }

        @Override
        @CompiledAlone
        void sift(Batch batch) {
            left.compute(batch);
            Value pattern = left.value(batch, 0);
            if (pattern == null || pattern.type() != Value.TEXT) {
                return;
            }
            PatternMatch match = (PatternMatch) call.body();
            match.prepare(pattern, call.site());
            right.compute(batch);
            int kept = 0;
            for (int i = 0; i < batch.size; i++) {
                Value text = right.value(batch, i);
                if (text == null || text.type() != Value.TEXT || match.matches(text)) {
                    batch.selected[kept++] = batch.selected[i];
                }
            }
            batch.size = kept;
        }
    }
}
