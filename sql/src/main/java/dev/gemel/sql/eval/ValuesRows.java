package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Values;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The rows of VALUES, or the items of an IN list. */
public final class ValuesRows implements RowSource {
    private final Values values;
    private final Evaluator[] computed;
    private final RecordReader reader = new RecordReader();
    private final Value[] literals;

    /** By column, what computes it in the current row, or null for a literal. */
    private final @Nullable Evaluator[] current;

    private int position;
    private int cell;
    private int nextComputed;

    public ValuesRows(Values values, Environment environment) {
        this.values = values;
        this.computed = environment.evaluators(values.computed());
        this.literals = Value.array(values.width());
        this.current = new Evaluator[values.width()];
    }

    @Override
    public void open() {
        position = 0;
        cell = 0;
        nextComputed = 0;
    }

    @Override
    public boolean next() {
        byte[] fields = values.fields();
        if (position == fields.length) {
            return false;
        }
        int start = position;
        for (int column = 0; column < current.length; column++, cell++) {
            boolean isComputed = nextComputed < computed.length && values.cells()[nextComputed] == cell;
            current[column] = isComputed ? computed[nextComputed++] : null;
            position = RecordReader.skipField(fields, position, fields.length);
        }
        reader.reset(fields, start, position - start);
        return true;
    }

    @Override
    public Value column(int index) {
        Evaluator expression = current[index];
        if (expression != null) {
            return expression.eval();
        }
        reader.load(index, literals[index]);
        return literals[index];
    }
}
