package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The SET clause of an UPDATE or an upsert. */
final class Assignments {
    private final List<Change.Assignment> written;
    /** The column of each value, in the order written. Of a column that is set twice the last value counts. */
    final int[] targets;

    private final BitSet columns = new BitSet();
    private Formula[] values = {};

    Assignments(Subject subject, List<Change.Assignment> written) {
        this.written = written;
        List<Name> names = new ArrayList<>();
        for (Change.Assignment assignment : written) {
            names.addAll(assignment.columns());
        }
        targets = new int[names.size()];
        for (int i = 0; i < targets.length; i++) {
            targets[i] = subject.position(names.get(i).text());
            if (targets[i] < 0) {
                throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + names.get(i));
            } else if (subject.isGenerated(targets[i])) {
                throw SqlException.error("cannot UPDATE generated column \""
                        + subject.columns().get(targets[i]).name() + "\"");
            }
            columns.set(targets[i]);
        }
        if (columns.get(subject.rowid()) && subject.rowidAlias() >= 0) {
            columns.set(subject.rowidAlias());
        }
    }

    /** The columns that are set. The rowid and its alias go together. */
    BitSet columns() {
        return columns;
    }

    /** Compiles the values for {@link #evaluate}. */
    void bind(Binding names) {
        List<Formula> all = new ArrayList<>();
        for (Change.Assignment assignment : written) {
            all.addAll(names.row(assignment.value(), assignment.columns().size()));
        }
        values = all.toArray(new Formula[0]);
    }

    void evaluate(Row into) {
        for (int i = 0; i < values.length; i++) {
            into.set(targets[i], values[i].eval());
        }
    }

    /** One scalar expression for each of {@link #targets}. */
    List<Expression> scalars() {
        List<Expression> all = new ArrayList<>();
        for (Change.Assignment assignment : written) {
            int width = assignment.columns().size();
            if (width > 1 && assignment.value() instanceof Expression.Subquery subquery) {
                for (int i = 0; i < width; i++) {
                    all.add(columnOf(subquery.query(), i, width));
                }
            } else {
                List<Expression> items =
                        assignment.value() instanceof Expression.Row row ? row.items() : List.of(assignment.value());
                requireWidth(assignment, items.size());
                all.addAll(items);
            }
        }
        return all;
    }

    /** {@code (WITH row(c0, c1, ...) AS (query) SELECT cN FROM row)}. */
    private static Expression columnOf(Select query, int column, int width) {
        Name table = Name.of("(row value)");
        List<Name> names = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            names.add(Name.of("c" + i));
        }
        From source = From.of(new From.Named(new QualifiedName(null, table), null, null, false), null);
        Select.Item item = new Select.Result(Expression.ColumnName.of("c" + column), null, "");
        Select.Core core = new Select.Simple(false, List.of(item), List.of(source), null, List.of(), null, List.of());
        With with = new With(List.of(new With.Definition(table, names, null, query)));
        return new Expression.Subquery(new Select(with, List.of(core), List.of(), List.of(), null, null));
    }

    private static void requireWidth(Change.Assignment assignment, int width) {
        if (width != assignment.columns().size()) {
            throw SqlException.error(assignment.columns().size() + " columns assigned " + width + " values");
        }
    }

    void explain(WriteRun statement, Explanation out) {
        for (Formula value : values) {
            statement.explain(value, out);
        }
    }
}
