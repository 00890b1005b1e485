package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The RETURNING clause. Its rows are worked out as the statement changes them, and are read after it has ended. */
final class Returning implements Rows {
    private final List<ResultColumn> columns = new ArrayList<>();
    private final List<Formula> expressions = new ArrayList<>();
    private final Registers changed;
    private final int source;
    private final Execution run;
    /** Lasts while the rows are read, which the other executions do not. */
    private final Execution kept;

    private final RowBuffer buffer;
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private final Value[] current;
    /** Whether a subquery reads the table that is changing, and so must run again for each row. */
    private final boolean readsSubject;

    private boolean mayFail;
    private long position;

    Returning(WriteRun execution, Subject subject, Change change, Value[] parameters) {
        changed = new Registers(subject.rowid() + 1);
        run = new Execution(execution.context, parameters);
        kept = new Execution(execution.context, parameters);
        buffer = new RowBuffer(kept);
        source = execution.ids.next();
        Binding names =
                Binding.of(execution, run).with(change.with()).withRow(subject.name(), subject, source, changed);
        for (Select.Item item : change.returning()) {
            if (item instanceof Select.Result result) {
                add(subject, names.expression(result.expression()), result.alias(), result.text());
            } else if (((Select.Star) item).table() != null) {
                throw SqlException.error("RETURNING may not use \"TABLE.*\" wildcards");
            } else {
                for (Column column : subject.columns().subList(0, subject.visibleColumns())) {
                    add(subject, names.expression(Expression.ColumnName.of(column.name())), null, column.name());
                }
            }
        }
        readsSubject = subject.isAmong(names.tables());
        current = Value.array(columns.size());
    }

    private void add(Subject subject, Formula expression, @Nullable Name alias, String text) {
        int position = expression.expr().op() instanceof Op.ColumnRef reference ? reference.index() : -1;
        mayFail |= position < 0 || subject.isGenerated(position);
        int shown = position == subject.rowid() ? subject.rowidAlias() : position;
        Column column = shown < 0 ? null : subject.columns().get(shown);
        String label = alias != null ? alias.text() : column != null ? column.name() : position >= 0 ? "rowid" : text;
        String type = column != null ? column.declaredType() : position >= 0 ? "INTEGER" : "";
        columns.add(new ResultColumn(label, type, position < 0 ? null : subject.table(), column));
        expressions.add(expression);
    }

    static boolean hasSubquery(Expression expression) {
        boolean found = expression.query() != null;
        for (Expression child : expression.children()) {
            found = found || hasSubquery(child);
        }
        return found;
    }

    boolean mayFail() {
        return mayFail;
    }

    void add(Row row) {
        changed.moveTo(row);
        record.clear();
        for (int i = 0; i < current.length; i++) {
            record.add(expressions.get(i).eval());
        }
        buffer.add(record);
        if (readsSubject) {
            run.reset();
        }
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public boolean next() {
        if (position == buffer.count()) {
            close();
            return false;
        }
        buffer.read(position++, reader).readAll(current);
        return true;
    }

    @Override
    public Value get(int column) {
        return current[column];
    }

    @Override
    public void close() {
        position = 0;
        buffer.clear();
        kept.reset();
        run.reset();
    }
}
