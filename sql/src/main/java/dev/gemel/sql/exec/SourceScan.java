package dev.gemel.sql.exec;

import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.eval.SharedResult;
import dev.gemel.sql.eval.ValuesRows;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The rows of a subquery or of VALUES. The column after the last is the row's number. */
final class SourceScan extends Operator implements Registers.Loader {
    private final Registers row;
    private final RowSource source;
    private final int width;

    /** The kept rows that it reads, if they depend on an outer query's row. */
    private final @Nullable SharedResult correlated;

    private final boolean keepsJson;
    private long number;

    SourceScan(Registers row, RowSource source, int width, @Nullable SharedResult correlated) {
        this.row = row;
        this.source = source;
        this.width = width;
        this.correlated = correlated;
        this.keepsJson = source instanceof ValuesRows;
    }

    @Override
    void open() {
        number = 0;
        source.open();
    }

    @Override
    boolean next() {
        number++;
        row.moveTo(this);
        return source.next();
    }

    @Override
    void limit(long rows) {
        source.limit(rows);
    }

    @Override
    long skip(long rows) {
        long passed = source.skip(rows);
        number += passed;
        return passed;
    }

    @Override
    void invalidate() {
        if (correlated != null) {
            correlated.invalidate();
        }
    }

    @Override
    public void load(int column, Value into) {
        if (column < width) {
            into.set(source.column(column)).markJson(keepsJson && into.isJson());
        } else {
            into.setLong(number);
        }
    }
}
