package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import java.util.Arrays;

/** An operation whose operands are vectors, and whose row form runs once for each row. Subclasses add shortcuts. */
class RowLoop extends VectorExpr {
    final VectorExpr[] operands;

    /** The operands' values, after {@link #evalOperands}. */
    final Vector[] inputs;

    final Evaluator rowForm;
    private final Value[] registers;

    /** The operands that are not the same for all rows. */
    private final int[] varying;

    RowLoop(Expr expression, VectorExpr[] operands, Environment environment) {
        this.operands = operands;
        this.inputs = new Vector[operands.length];
        this.registers = Value.array(operands.length);
        Evaluator[] readers = new Evaluator[operands.length];
        int[] positions = new int[operands.length];
        int count = 0;
        for (int i = 0; i < readers.length; i++) {
            readers[i] = Evaluator.of(operands[i] instanceof VectorConstant constant ? constant.value() : registers[i]);
            positions[count] = i;
            count += operands[i] instanceof VectorConstant ? 0 : 1;
        }
        this.varying = Arrays.copyOf(positions, count);
        this.rowForm = environment.operation(expression, readers);
    }

    final void evalOperands(int[] rows, int count) {
        for (int i = 0; i < operands.length; i++) {
            inputs[i] = operands[i].eval(rows, count);
        }
    }

    private void show(int row) {
        for (int operand : varying) {
            inputs[operand].get(row, registers[operand]);
        }
    }

    @Override
    public Vector eval(int[] rows, int count) {
        evalOperands(rows, count);
        return evalByRow(rows, count);
    }

    final Vector evalByRow(int[] rows, int count) {
        result.start(rows[count - 1] + 1);
        for (int i = 0; i < count; i++) {
            show(rows[i]);
            TooLarge.check(result);
            result.set(rows[i], rowForm.eval());
        }
        return result;
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        evalOperands(rows, count);
        return selectByRow(wanted, rows, count, into);
    }

    final int selectByRow(boolean wanted, int[] rows, int count, int[] into) {
        int truth = wanted ? Evaluator.TRUE : Evaluator.FALSE;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            show(row);
            into[kept] = row;
            kept += rowForm.truth() == truth ? 1 : 0;
        }
        return kept;
    }

    /** NOT. */
    static final class Not extends RowLoop {
        Not(Expr expression, VectorExpr[] operands, Environment environment) {
            super(expression, operands, environment);
        }

        @Override
        int select(boolean wanted, int[] rows, int count, int[] into) {
            return operands[0].select(!wanted, rows, count, into);
        }
    }

    /** Makes JSON ordinary text. */
    static final class PlainText extends RowLoop {
        private static final int JSON_FREE = Vector.NULLS | Vector.INTEGERS | Vector.REALS | Vector.TEXTS;

        PlainText(Expr expression, VectorExpr[] operands, Environment environment) {
            super(expression, operands, environment);
        }

        @Override
        public Vector eval(int[] rows, int count) {
            evalOperands(rows, count);
            return inputs[0].isWithin(JSON_FREE) ? inputs[0] : evalByRow(rows, count);
        }
    }
}
