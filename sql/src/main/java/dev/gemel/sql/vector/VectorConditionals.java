package dev.gemel.sql.vector;

import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** The operations that decide for which rows their operands are evaluated. */
final class VectorConditionals {
    private VectorConditionals() {}

    /** Takes each row's value from one of its operands. */
    private abstract static class Choosing extends VectorExpr {
        final VectorExpr[] operands;
        final int[] open = new int[Batch.CAPACITY];
        final int[] chosen = new int[Batch.CAPACITY];
        private final Value value = new Value();

        Choosing(VectorExpr[] operands) {
            this.operands = operands;
        }

        final void take(Vector from, int[] rows, int count) {
            if (from.isWithin(Vector.NULLS | Vector.INTEGERS | Vector.REALS)) {
                result.classes |= from.classes;
                for (int i = 0; i < count; i++) {
                    result.types[rows[i]] = from.types[rows[i]];
                    result.numbers[rows[i]] = from.numbers[rows[i]];
                }
                return;
            }
            for (int i = 0; i < count; i++) {
                TooLarge.check(result);
                result.set(rows[i], from.get(rows[i], value));
            }
        }
    }

    /** See {@link Op.Plain#CASE}. */
    static final class Case extends Choosing {
        Case(VectorExpr[] operands) {
            super(operands);
        }

        @Override
        public Vector eval(int[] rows, int count) {
            result.start(rows[count - 1] + 1);
            int[] left = rows;
            int size = count;
            for (int i = 0; i + 1 < operands.length && size > 0; i += 2) {
                int found = operands[i].select(true, left, size, chosen);
                if (found > 0) {
                    take(operands[i + 1].eval(chosen, found), chosen, found);
                    size = remove(chosen, found, left, size, open);
                    left = open;
                }
            }
            if (size > 0) {
                take(operands[operands.length - 1].eval(left, size), left, size);
            }
            return result;
        }
    }

    static final class Coalesce extends Choosing {
        Coalesce(VectorExpr[] operands) {
            super(operands);
        }

        @Override
        public Vector eval(int[] rows, int count) {
            Vector values = operands[0].eval(rows, count);
            if ((values.classes & Vector.NULLS) == 0) {
                return values;
            }
            result.start(rows[count - 1] + 1);
            int[] left = rows;
            int size = count;
            for (int i = 1; i < operands.length; i++) {
                int found = dropNulls(values, left, size, chosen);
                take(values, chosen, found);
                size = remove(chosen, found, left, size, open);
                left = open;
                if (size == 0) {
                    return result;
                }
                values = operands[i].eval(left, size);
            }
            take(values, left, size);
            return result;
        }
    }

    /** The operand of a {@link Let}, as its body reads it. */
    static final class Named extends VectorExpr {
        private final VectorExpr operand;
        private Vector values = result;

        Named(VectorExpr operand) {
            this.operand = operand;
        }

        @Override
        public Vector eval(int[] rows, int count) {
            return values;
        }
    }

    /** See {@link Op.Let}. */
    static final class Let extends VectorExpr {
        private final Named named;
        private final VectorExpr body;

        Let(Named named, VectorExpr body) {
            this.named = named;
            this.body = body;
        }

        @Override
        public Vector eval(int[] rows, int count) {
            named.values = named.operand.eval(rows, count);
            return body.eval(rows, count);
        }

        @Override
        int select(boolean wanted, int[] rows, int count, int[] into) {
            named.values = named.operand.eval(rows, count);
            return body.select(wanted, rows, count, into);
        }
    }
}
