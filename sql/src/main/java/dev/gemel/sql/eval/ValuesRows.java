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

    private final Execution execution;

    /** By column, the evaluator or the parameter's register that gives it in the current row; neither for a literal. */
    private final @Nullable Evaluator[] current;

    private final @Nullable Value[] currentParameters;

    private int position;
    private int cell;
    private int nextOther;
    private int nextComputed;

    public ValuesRows(Values values, Environment environment) {
        this.values = values;
        this.computed = environment.evaluators(values.computed());
        this.literals = Value.array(values.width());
        this.current = new Evaluator[values.width()];
        this.currentParameters = new Value[values.width()];
        this.execution = environment.execution();
    }

    @Override
    public void open() {
        position = 0;
        cell = 0;
        nextOther = 0;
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
            boolean literal = nextOther == values.cells().length || values.cells()[nextOther] != cell;
            int parameter = literal ? -1 : values.parameters()[nextOther++];
            current[column] = literal || parameter >= 0 ? null : computed[nextComputed++];
            currentParameters[column] = parameter < 0 ? null : execution.parameter(parameter);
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
        Value parameter = currentParameters[index];
        if (parameter != null) {
            return parameter;
        }
        reader.load(index, literals[index]);
        return literals[index];
    }
}
