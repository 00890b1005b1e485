package dev.gemel.sql.vector;

import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** AND or OR. Each operand is evaluated only for the rows that those before it leave open. */
final class VectorJunction extends VectorExpr {
    private final VectorExpr[] operands;

    /** The value of an operand that settles the result. */
    private final boolean decisive;

    private final int[] open = new int[Batch.CAPACITY];
    private final int[] settled = new int[Batch.CAPACITY];
    private final Value value = new Value();

    VectorJunction(VectorExpr[] operands, boolean decisive) {
        this.operands = operands;
        this.decisive = decisive;
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        int[] left = rows;
        int size = count;
        for (int i = 0; i < operands.length && size > 0; i++) {
            if (wanted == decisive) {
                size = remove(settled, operands[i].select(wanted, left, size, settled), left, size, open);
                left = open;
            } else {
                size = operands[i].select(wanted, left, size, into);
                left = into;
            }
        }
        return wanted == decisive ? remove(open, size, rows, count, into) : size;
    }

    @Override
    public Vector eval(int[] rows, int count) {
        result.start(rows[count - 1] + 1);
        for (int i = 0; i < count; i++) {
            result.set(rows[i], value.setBoolean(!decisive));
        }
        System.arraycopy(rows, 0, open, 0, count);
        int size = count;
        for (int operand = 0; operand < operands.length && size > 0; operand++) {
            Vector values = operands[operand].eval(open, size);
            int left = 0;
            for (int i = 0; i < size; i++) {
                int row = open[i];
                boolean isNull = values.get(row, value).isNull();
                boolean settles = !isNull && value.isTrue() == decisive;
                if (isNull || settles) {
                    result.set(row, isNull ? value : value.setBoolean(decisive));
                }
                open[left] = row;
                left += settles ? 0 : 1;
            }
            size = left;
        }
        return result;
    }
}
