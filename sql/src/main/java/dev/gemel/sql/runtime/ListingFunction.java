package dev.gemel.sql.runtime;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.function.BiConsumer;

/** A table-valued function whose few rows are all made when it is opened. */
public record ListingFunction(List<String> columns, List<String> parameters, BiConsumer<Value[], StoredRows> fill)
        implements TableFunction {
    @Override
    public TableFunction.Cursor newCursor() {
        List<ResultColumn> described = ResultColumn.named(columns);
        return new TableFunction.Cursor() {
            private final Value[] arguments = Value.array(parameters.size());
            private StoredRows rows = new StoredRows(described);
            private long rowid;

            @Override
            public void open(Value[] given) {
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i].copy(i < given.length ? given[i] : new Value());
                }
                rows = new StoredRows(described);
                rowid = 0;
                fill.accept(arguments, rows);
            }

            @Override
            public boolean next() {
                rowid++;
                return rows.next();
            }

            @Override
            public Value column(int index) {
                return index < columns.size() ? rows.get(index) : arguments[index - columns.size()];
            }

            @Override
            public long rowid() {
                return rowid;
            }
        };
    }
}
