package dev.gemel.sql.table;

import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table-valued function. Its visible columns are followed by a hidden one for each parameter and then the rowid. An
 * equality on a hidden column gives that argument.
 */
public record FunctionTable(TableFunction function) implements TableSource, TableStatistics {
    private static final double ROWS = 100;

    @Override
    public int width() {
        return function.columns().size() + function.parameters().size() + 1;
    }

    @Override
    public int[] identity() {
        return new int[] {width() - 1};
    }

    @Override
    public int columnOf(int parameter) {
        return function.columns().size() + parameter;
    }

    @Override
    public TableStatistics statistics(Storage storage) {
        return this;
    }

    @Override
    public double rows() {
        return ROWS;
    }

    @Override
    public List<AccessPath> accessPaths(AccessRequest request) {
        List<ColumnConstraint> given = new ArrayList<>();
        for (int wanted = 0;
                wanted == given.size() && wanted < function.parameters().size();
                wanted++) {
            for (ColumnConstraint constraint : request.constraints()) {
                if (wanted == given.size()
                        && constraint.kind() == ColumnConstraint.Kind.EQUAL
                        && constraint.column() == columnOf(wanted)) {
                    given.add(constraint);
                }
            }
            if (wanted == given.size() && request.pending().get(columnOf(wanted))) {
                return List.of();
            }
        }
        return List.of(new Invocation(this, List.copyOf(given)));
    }

    private record Invocation(FunctionTable table, @Override List<ColumnConstraint> constraints) implements AccessPath {
        @Override
        public double rows() {
            return ROWS;
        }

        @Override
        public double cost() {
            return 5 * Costs.ROW * ROWS;
        }

        @Override
        public String describe(String alias) {
            return "SCAN " + alias + " VIRTUAL TABLE";
        }

        @Override
        public TableCursor newCursor(CursorHost host, @Nullable Argument[] arguments, Definitions definitions) {
            if (!table.function.isPure()) {
                host.requireCaller();
            }
            List<Argument> own = new ArrayList<>();
            for (ColumnConstraint constraint : constraints) {
                own.add(Objects.requireNonNull(arguments[constraint.argument()]));
            }
            return new FunctionCursor(table.function.newCursor(), own, table.width() - 1);
        }
    }

    private static final class FunctionCursor implements TableCursor, Registers.Loader {
        private final TableFunction.Cursor cursor;
        private final List<Argument> arguments;
        private final int rowid;

        FunctionCursor(TableFunction.Cursor cursor, List<Argument> arguments, int rowid) {
            this.cursor = cursor;
            this.arguments = arguments;
            this.rowid = rowid;
        }

        @Override
        public void open() {
            Value[] values = new Value[arguments.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = arguments.get(i).value(0);
            }
            cursor.open(values);
        }

        @Override
        public boolean next() {
            return cursor.next();
        }

        @Override
        public Registers.Loader row() {
            return this;
        }

        @Override
        public void load(int column, Value into) {
            if (column == rowid) {
                into.setLong(cursor.rowid());
            } else {
                into.set(cursor.column(column));
            }
        }

        @Override
        public long entriesRead() {
            return 0;
        }
    }
}
