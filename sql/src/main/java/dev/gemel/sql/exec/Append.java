package dev.gemel.sql.exec;

import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;

/** The rows of several inputs, one input after another. */
final class Append extends Operator implements Registers.Loader {
    private final Registers row;
    private final RowSource[] inputs;
    private int index;
    private long wanted;

    Append(Node.Append node, Operators operators) {
        row = operators.environment.define(
                node.source(), node.inputs().get(0).outputs().size());
        inputs = new RowSource[node.inputs().size()];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = operators.rows(node.inputs().get(i));
        }
    }

    @Override
    void open() {
        index = 0;
        wanted = Long.MAX_VALUE;
        inputs[0].open();
    }

    @Override
    void limit(long rows) {
        wanted = rows;
        inputs[0].limit(rows);
    }

    @Override
    boolean next() {
        row.moveTo(this);
        while (index < inputs.length && !inputs[index].next()) {
            openNext();
        }
        return index < inputs.length;
    }

    @Override
    long skip(long rows) {
        long passed = 0;
        while (index < inputs.length && (passed += inputs[index].skip(rows - passed)) < rows) {
            openNext();
        }
        return passed;
    }

    private void openNext() {
        if (++index < inputs.length) {
            inputs[index].open();
            inputs[index].limit(wanted);
        }
    }

    @Override
    public void load(int column, Value into) {
        into.set(inputs[index].column(column));
    }
}
