package dev.gemel.sql.vector;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.ShortText;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.value.Words;

/** A comparison, with loops for integers, reals and binary text. */
final class VectorComparison extends RowLoop {
    private static final long MAX_EXACT_REAL = 1L << 53;

    private final Op.Compare op;
    private final boolean testsNull;

    /** Whether the left operand is a table's numeric column, whose texts are the ones that spell no number. */
    private final boolean leftIsConverted;

    private final Value scratch = new Value();

    VectorComparison(
            Op.Compare op, Expr expression, VectorExpr[] operands, Environment environment, boolean leftIsStored) {
        super(expression, operands, environment);
        this.op = op;
        this.testsNull = op.comparesNulls() && expression.operand(1).isNullLiteral();
        this.leftIsConverted =
                leftIsStored && expression.operand(0).core().affinity().isNumeric();
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        evalOperands(rows, count);
        Vector a = inputs[0];
        Vector b = inputs[1];
        if (testsNull) {
            return selectNulls(a, wanted == (op.operator() == Operator.IS), rows, count, into);
        }
        int left = a.classes & ~Vector.NULLS;
        int right = b.classes & ~Vector.NULLS;
        boolean hasNulls = ((a.classes | b.classes) & Vector.NULLS) != 0;
        boolean integers = left == Vector.INTEGERS && right == Vector.INTEGERS;
        boolean reals = left == Vector.REALS && (right == Vector.REALS || isExactConstant());
        boolean texts = left == Vector.TEXTS && right == Vector.TEXTS && comparesBytes();
        if (!(integers || reals || texts) || (hasNulls && op.comparesNulls())) {
            return selectByRow(wanted, rows, count, into);
        }
        int[] present = hasNulls ? into : rows;
        int size = hasNulls ? dropNulls(b, into, dropNulls(a, rows, count, into), into) : count;
        int accepted = Op.Compare.accepted(op.operator()) ^ (wanted ? 0 : 0b111);
        if (integers) {
            return integers(a.numbers, b.numbers, accepted, present, size, into);
        }
        if (reals) {
            return reals(a.numbers, b, accepted, present, size, into);
        }
        ShortText fixed = operands[1] instanceof VectorConstant constant ? ShortText.of(constant.value()) : null;
        return fixed == null
                ? texts(a, b, accepted, present, size, into)
                : texts(a, fixed, accepted, present, size, into);
    }

    private boolean isExactConstant() {
        return operands[1] instanceof VectorConstant constant
                && constant.value().type() == Value.INTEGER
                && constant.value().integer() > -MAX_EXACT_REAL
                && constant.value().integer() < MAX_EXACT_REAL;
    }

    private boolean comparesBytes() {
        Comparing comparing = op.comparing();
        return comparing.collation().equals(Collation.BINARY)
                && (comparing.affinity() != Affinity.NUMERIC
                        || (leftIsConverted
                                && operands[1] instanceof VectorConstant constant
                                && comparing.convert(constant.value(), scratch).type() == Value.TEXT));
    }

    private static int selectNulls(Vector values, boolean nulls, int[] rows, int count, int[] into) {
        int kept = 0;
        int flip = nulls ? 1 : 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += (-values.types[row] >>> 31) ^ flip;
        }
        return kept;
    }

    /** It has no branch, since the outcome is as likely one way as the other. */
    @CompiledAlone
    private static int integers(long[] left, long[] right, int accepted, int[] rows, int count, int[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += accepted >> order(left[row], right[row]) & 1;
        }
        return kept;
    }

    /** 0, 1 or 2 for less, equal or greater. */
    private static int order(long a, long b) {
        long difference = a - b;
        int less = (int) ((difference ^ ((a ^ b) & (difference ^ a))) >>> 63);
        int differs = (int) ((difference | -difference) >>> 63);
        return 1 + differs - 2 * less;
    }

    @CompiledAlone
    private static int reals(long[] left, Vector right, int accepted, int[] rows, int count, int[] into) {
        boolean constant = right.classes == Vector.INTEGERS;
        long fixed = constant && count > 0 ? ordered(Double.doubleToRawLongBits((double) right.numbers[rows[0]])) : 0;
        long[] numbers = right.numbers;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += accepted >> order(ordered(left[row]), constant ? fixed : ordered(numbers[row])) & 1;
        }
        return kept;
    }

    /** An integer that compares as the real with these bits does. Both zeroes give 0. */
    static long ordered(long bits) {
        long sign = bits >> 63;
        return ((bits & Long.MAX_VALUE) ^ sign) - sign;
    }

    @CompiledAlone
    private static int texts(Vector left, ShortText right, int accepted, int[] rows, int count, int[] into) {
        byte[] bytes = left.bytes;
        long[] slices = left.numbers;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += accepted >> right.order(bytes, slices[row]) & 1;
        }
        return kept;
    }

    @CompiledAlone
    private static int texts(Vector left, Vector right, int accepted, int[] rows, int count, int[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += accepted >> order(left.bytes, left.numbers[row], right.bytes, right.numbers[row]) & 1;
        }
        return kept;
    }

    private static int order(byte[] left, long leftSlice, byte[] right, long rightSlice) {
        int a = Vector.offsetOf(leftSlice);
        int b = Vector.offsetOf(rightSlice);
        int aLength = Vector.lengthOf(leftSlice);
        int bLength = Vector.lengthOf(rightSlice);
        for (int at = 0; at < aLength && at < bLength; at += 8) {
            long x = Words.at(left, a + at, aLength - at);
            long y = Words.at(right, b + at, bLength - at);
            if (x != y) {
                return order(x ^ Long.MIN_VALUE, y ^ Long.MIN_VALUE);
            }
        }
        return order(aLength, bLength);
    }
}
