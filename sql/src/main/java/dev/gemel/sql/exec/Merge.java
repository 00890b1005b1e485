package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** See {@link Node.Merge}. Among equal rows, those of an earlier input come first. */
final class Merge extends Operator {
    private final Registers row;
    private final List<Select.Compound> operators;
    private final SortColumn[] keys;
    private final boolean keepsAll;
    private final Input[] inputs;
    private final Execution execution;
    private final ByteSink key = new ByteSink();
    private final RecordWriter chosen = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private boolean started;

    /** The input whose row was yielded last, if it has not been moved on since. */
    private @Nullable Input behind;

    private final class Input {
        final PlanRows rows;
        final Value[] values;
        final KeyWriter ownKey = new KeyWriter();
        boolean live;

        Input(PlanRows rows, int width) {
            this.rows = rows;
            this.values = new Value[width];
        }

        void advance() {
            execution.step();
            live = rows.next();
            if (live) {
                rows.read(values, -1);
                Sink.writeKey(keys, values, ownKey);
            }
        }
    }

    Merge(Node.Merge node, Operators factory) {
        int width = node.inputs().get(0).outputs().size();
        factory.requireBuiltIn(node.keys());
        execution = factory.execution;
        row = factory.environment.define(node.source(), width);
        operators = node.operators();
        keys = node.keys().toArray(new SortColumn[0]);
        keepsAll = operators.get(operators.size() - 1) == Select.Compound.UNION_ALL;
        inputs = new Input[node.inputs().size()];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = new Input(factory.planRows(node.inputs().get(i)), width);
        }
    }

    @Override
    void open() {
        started = false;
        behind = null;
        for (Input input : inputs) {
            input.rows.open();
        }
    }

    @Override
    void limit(long rows) {
        for (int i = 0; keepsAll && i < inputs.length; i++) {
            inputs[i].rows.limit(rows);
        }
    }

    @Override
    boolean next() {
        for (int i = 0; !started && i < inputs.length; i++) {
            inputs[i].advance();
        }
        started = true;
        if (behind != null) {
            behind.advance();
        }
        for (Input least = least(); least != null; least = least()) {
            if (keepsAll) {
                behind = least;
                choose(least);
            }
            if (keepsAll || survives(least)) {
                reader.reset(chosen.array(), 0, chosen.length());
                row.moveTo(reader);
                return true;
            }
        }
        behind = null;
        return false;
    }

    private @Nullable Input least() {
        Input least = null;
        for (Input input : inputs) {
            least = input.live && (least == null || input.ownKey.compareBytes(least.ownKey) < 0) ? input : least;
        }
        return least;
    }

    private void choose(Input input) {
        chosen.clear();
        for (Value value : input.values) {
            chosen.add(value);
        }
    }

    /** Reads one set of equal rows. Of those that a UNION brings, the first of the last input stands for them all. */
    private boolean survives(Input least) {
        key.clear();
        key.append(least.ownKey.array(), 0, least.ownKey.length());
        boolean present = false;
        for (int i = 0; i < inputs.length; i++) {
            Input input = inputs[i];
            boolean has = input.live && input.ownKey.hasSameBytes(key);
            Select.Compound operator = i == 0 ? Select.Compound.UNION : operators.get(i - 1);
            if (operator == Select.Compound.INTERSECT || operator == Select.Compound.EXCEPT) {
                present &= has == (operator == Select.Compound.INTERSECT);
            } else if (has) {
                present = true;
                choose(input);
            }
            while (input.live && input.ownKey.hasSameBytes(key)) {
                input.advance();
            }
        }
        return present;
    }
}
