package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** An operator of two operands, with loops for numbers. A batch with an overflow or a zero divisor is done again by row. */
final class VectorArithmetic extends RowLoop {
    private static final int INTEGERS = Vector.INTEGERS | Vector.NULLS;
    private static final int REALS = Vector.REALS | Vector.NULLS;

    private final Operator operator;
    private final Vector converted = new Vector();

    VectorArithmetic(Operator operator, Expr expression, VectorExpr[] operands, Environment environment) {
        super(expression, operands, environment);
        this.operator = operator;
    }

    @Override
    public Vector eval(int[] rows, int count) {
        evalOperands(rows, count);
        Vector a = inputs[0];
        Vector b = inputs[1];
        result.start(rows[count - 1] + 1);
        boolean integers = a.isWithin(INTEGERS) && b.isWithin(INTEGERS);
        boolean reals = !integers
                && a.isWithin(INTEGERS | REALS)
                && b.isWithin(INTEGERS | REALS)
                && (a.isWithin(REALS) || b.isWithin(REALS));
        boolean done = integers
                ? integers(a.numbers, b.numbers, rows, count)
                : reals && reals(asReals(a, rows, count), asReals(b, rows, count), rows, count);
        if (!done) {
            return evalByRow(rows, count);
        }
        result.setTypes(integers ? Value.INTEGER : Value.REAL, rows, count);
        passNulls(a, rows, count);
        passNulls(b, rows, count);
        return result;
    }

    private void passNulls(Vector operand, int[] rows, int count) {
        if ((operand.classes & Vector.NULLS) != 0) {
            result.classes |= Vector.NULLS;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                int present = -operand.types[row] >> 31;
                result.types[row] &= (byte) present;
                result.numbers[row] &= present;
            }
        }
    }

    private boolean integers(long[] a, long[] b, int[] rows, int count) {
        return switch (operator) {
            case ADD -> add(a, b, result.numbers, rows, count);
            case SUBTRACT -> subtract(a, b, result.numbers, rows, count);
            case MULTIPLY -> multiply(a, b, result.numbers, rows, count);
            case DIVIDE, REMAINDER -> divide(a, b, operator == Operator.REMAINDER, result.numbers, rows, count);
            case BIT_AND -> and(a, b, result.numbers, rows, count);
            default -> false;
        };
    }

    private static boolean add(long[] a, long[] b, long[] into, int[] rows, int count) {
        long overflow = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long sum = a[row] + b[row];
            overflow |= (a[row] ^ sum) & (b[row] ^ sum);
            into[row] = sum;
        }
        return overflow >= 0;
    }

    private static boolean subtract(long[] a, long[] b, long[] into, int[] rows, int count) {
        long overflow = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long difference = a[row] - b[row];
            overflow |= (a[row] ^ b[row]) & (a[row] ^ difference);
            into[row] = difference;
        }
        return overflow >= 0;
    }

    private static boolean multiply(long[] a, long[] b, long[] into, int[] rows, int count) {
        long overflow = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long product = a[row] * b[row];
            overflow |= Math.multiplyHigh(a[row], b[row]) ^ (product >> 63);
            into[row] = product;
        }
        return overflow == 0;
    }

    private static boolean divide(long[] a, long[] b, boolean remainder, long[] into, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long x = a[row];
            long y = b[row];
            if (y == 0 || y == -1) {
                return false;
            }
            // Many processors divide 32 bits several times as fast as 64.
            long quotient = (x | y) >>> 31 == 0 ? (int) x / (int) y : x / y;
            into[row] = remainder ? x - quotient * y : quotient;
        }
        return true;
    }

    private static boolean and(long[] a, long[] b, long[] into, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            into[rows[i]] = a[rows[i]] & b[rows[i]];
        }
        return true;
    }

    /** At most one of the operands needs converting. */
    private long[] asReals(Vector numbers, int[] rows, int count) {
        if (numbers.isWithin(REALS)) {
            return numbers.numbers;
        }
        converted.start(rows[count - 1] + 1);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long number = numbers.numbers[row];
            converted.numbers[row] =
                    numbers.types[row] == Value.REAL ? number : Double.doubleToRawLongBits((double) number);
        }
        return converted.numbers;
    }

    /** A result that is not finite may have to be NULL. */
    private boolean reals(long[] a, long[] b, int[] rows, int count) {
        if (operator.compareTo(Operator.ADD) < 0 || operator.compareTo(Operator.DIVIDE) > 0) {
            return false;
        }
        long[] into = result.numbers;
        Operator which = operator;
        long notFinite = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            double x = Double.longBitsToDouble(a[row]);
            double y = Double.longBitsToDouble(b[row]);
            double value = which == Operator.MULTIPLY
                    ? x * y
                    : which == Operator.ADD ? x + y : which == Operator.SUBTRACT ? x - y : x / y;
            long bits = Double.doubleToRawLongBits(value);
            notFinite |= (bits & Long.MAX_VALUE) + (1L << 52);
            into[row] = bits;
        }
        return notFinite >= 0;
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        return selectByValue(wanted, rows, count, into);
    }
}
