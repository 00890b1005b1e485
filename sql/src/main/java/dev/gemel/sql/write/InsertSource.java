package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Fills a {@link Row} with each row that an INSERT supplies, and with the defaults of the columns that it leaves out. */
final class InsertSource {
    private final WriteRun statement;
    private final Row row;
    /** By position in the source, the column that it fills, or -1 for a repeated one. */
    private final int[] targets;
    /** The columns that an expression fills: the defaulted ones, and those of a single row of VALUES. */
    private final int[] computed;

    private final Formula[] expressions;
    private final Binding.@Nullable Source query;
    private final boolean readsSubject;
    private final RowBuffer buffer;
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private final Value field = new Value();
    private boolean buffered;
    private long position;

    InsertSource(Site site, Change.Insert insert, Row row) {
        this.row = row;
        buffer = new RowBuffer(site.execution.run);
        statement = site.execution;
        Select select = insert.source();
        List<Expression> single = select == null ? List.of() : singleRow(select);
        query = select == null || single != null ? null : site.names.query(select);
        readsSubject = query != null && site.subject.isAmong(query.tables());
        int width =
                query != null ? query.width() : Objects.requireNonNull(single).size();
        targets = select == null && insert.columns().isEmpty() ? new int[0] : targets(insert, width);
        Formula[] byColumn = new Formula[row.values.length];
        for (int i = 0; single != null && i < width; i++) {
            Formula value = site.names.expression(single.get(i));
            if (targets[i] >= 0) {
                byColumn[targets[i]] = value;
            }
        }
        int[] columns = new int[byColumn.length];
        int count = 0;
        for (int i = 0; i < byColumn.length; i++) {
            boolean defaulted = !isTarget(i) && i != row.subject.rowidAlias() && !row.subject.isGenerated(i);
            if (defaulted || byColumn[i] != null) {
                byColumn[count] = defaulted ? row.defaultOf(i) : byColumn[i];
                columns[count++] = i;
            }
        }
        computed = Arrays.copyOf(columns, count);
        expressions = Arrays.copyOf(byColumn, count);
    }

    private static @Nullable List<Expression> singleRow(Select select) {
        boolean plain = select.cores().size() == 1
                && select.with().tables().isEmpty()
                && select.limit() == null
                && select.orderBy().isEmpty();
        return plain
                        && select.cores().get(0) instanceof Select.Values values
                        && values.rows().size() == 1
                ? values.rows().get(0)
                : null;
    }

    private int[] targets(Change.Insert insert, int width) {
        Subject subject = row.subject;
        int[] found = new int[Math.max(subject.rowid(), insert.columns().size())];
        int count = 0;
        BitSet seen = new BitSet();
        for (Name name : insert.columns()) {
            int column = subject.position(name.text());
            if (column < 0) {
                throw new SqlException(
                        SqlException.Kind.NO_SUCH_COLUMN,
                        "table " + insert.target().name() + " has no column named " + name);
            } else if (subject.isGenerated(column)) {
                throw SqlException.error("cannot INSERT into generated column \""
                        + subject.columns().get(column).name() + "\"");
            }
            // Of a column that is named twice the first value counts, but of the rowid the last.
            for (int i = 0; column == subject.rowid() && i < count; i++) {
                found[i] = found[i] == column ? -1 : found[i];
            }
            found[count++] = seen.get(column) && column != subject.rowid() ? -1 : column;
            seen.set(column);
        }
        for (int i = 0; insert.columns().isEmpty() && i < subject.visibleColumns(); i++) {
            if (!subject.isGenerated(i)) {
                found[count++] = subject.canonical(i);
            }
        }
        if (count != width) {
            throw SqlException.error(
                    insert.columns().isEmpty()
                            ? "table " + insert.target().name() + " has " + count + " columns but " + width
                                    + " values were supplied"
                            : width + " values for " + count + " columns");
        }
        return Arrays.copyOf(found, count);
    }

    private boolean isTarget(int column) {
        for (int target : targets) {
            if (target == column) {
                return true;
            }
        }
        return false;
    }

    boolean isSingle() {
        return query == null;
    }

    boolean givesRowid() {
        return isTarget(row.subject.rowid());
    }

    /** @param sideEffects whether inserting a row may change other tables */
    void open(boolean sideEffects) {
        position = 0;
        if (query == null) {
            return;
        }
        RowSource rows = query.rows();
        rows.open();
        buffered = sideEffects || readsSubject;
        while (buffered && rows.next()) {
            record.clear();
            for (int i = 0; i < targets.length; i++) {
                record.add(rows.column(i));
            }
            buffer.add(record);
        }
    }

    boolean next() {
        if (query == null ? position++ > 0 : !(buffered ? nextBuffered() : nextOf(query.rows()))) {
            return false;
        }
        for (int i = 0; i < computed.length; i++) {
            row.set(computed[i], expressions[i].eval());
        }
        return true;
    }

    private boolean nextOf(RowSource rows) {
        boolean found = rows.next();
        for (int i = 0; found && i < targets.length; i++) {
            if (targets[i] >= 0) {
                row.set(targets[i], rows.column(i));
            }
        }
        return found;
    }

    private boolean nextBuffered() {
        if (position == buffer.count()) {
            return false;
        }
        buffer.read(position++, reader);
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] >= 0 && reader.read(i, field)) {
                row.set(targets[i], field);
            }
        }
        return true;
    }

    void close() {
        if (buffered) {
            buffer.clear();
        }
    }

    void explain(Explanation out) {
        if (query != null) {
            statement.explain(query, out, 0);
        }
        for (Formula expression : expressions) {
            statement.explain(expression, out);
        }
    }
}
