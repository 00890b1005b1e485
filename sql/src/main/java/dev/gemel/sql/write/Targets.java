package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that an UPDATE or DELETE is to change. All are found before the first is changed, and they come in the order
 * of the table's key, each once. Beside its key a target carries the columns of a view, and with FROM the new values.
 */
final class Targets {
    private static final int ORDINAL_BYTES = 6;

    private final WriteRun statement;
    private final Execution run;
    private final Binding.Source query;
    private final RowSource rows;
    /** Null for a view, whose rows keep the order in which they were found. */
    private final @Nullable KeyLayout layout;

    private final int width;
    private final int viewColumns;
    /** Whether a row may be found several times, of which the last counts. */
    private final boolean joined;

    private final Sorter sorter;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter payload = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private final Value field = new Value();
    private long count;
    private boolean started;

    private Targets(
            Site site,
            Change change,
            List<From> from,
            @Nullable Expression where,
            Change.@Nullable Limit limit,
            List<Expression> values) {
        statement = site.execution;
        run = site.execution.run;
        Table table = site.subject.table();
        layout = table == null ? null : KeyLayout.of(table, site.execution.context.functions());
        viewColumns = table == null ? site.subject.rowid() : 0;
        joined = !from.isEmpty();
        sorter = new Sorter(run);
        List<Select.Item> items = identity(site);
        for (Expression value : values) {
            items.add(new Select.Result(value, null, ""));
        }
        width = items.size();
        Select.Core core = new Select.Simple(
                false, items, sources(site, change.target(), from), where, List.of(), null, List.of());
        query = site.names.query(
                limit == null
                        ? Select.of(core)
                        : new Select(
                                With.NONE, List.of(core), List.of(), limit.orderBy(), limit.count(), limit.offset()));
        rows = query.rows();
    }

    static Targets ofDelete(Site site, Change.Delete delete) {
        return new Targets(site, delete, List.of(), delete.where(), delete.limit(), List.of());
    }

    /** Without FROM, the new values are worked out from {@code old} as each row is reached. */
    static Targets ofUpdate(Site site, Change.Update update, Assignments assignments, Row old) {
        if (update.from().isEmpty()) {
            assignments.bind(site.names.withRow(site.alias, old));
        }
        return new Targets(
                site,
                update,
                update.from(),
                update.where(),
                update.limit(),
                update.from().isEmpty() ? List.of() : assignments.scalars());
    }

    private List<Select.Item> identity(Site site) {
        Subject subject = site.subject;
        List<Select.Item> items = new ArrayList<>();
        for (int i = 0; i < (layout == null ? viewColumns : layout.size()); i++) {
            int column = layout == null ? i : layout.term(i).column();
            items.add(new Select.Result(subject.columnName(site.alias, column), null, ""));
        }
        return items;
    }

    private static List<From> sources(Site site, Change.Target target, List<From> from) {
        From.Named named = new From.Named(site.subject.qualifiedName(), null, target.indexedBy(), target.notIndexed());
        From own = From.of(named, Name.of(site.alias));
        if (from.isEmpty()) {
            return List.of(own);
        }
        // A lone table-valued function may read the target. A join is complete before the target enters it.
        return List.of(own, from.size() == 1 ? from.get(0) : From.of(new From.Nested(from), null));
    }

    /** Finds the rows, and returns how many there are at most. A single one bypasses the sorter. */
    long collect() {
        count = 0;
        started = false;
        for (rows.open(); rows.next(); count++) {
            if (count > 0) {
                sorter.add(key, payload);
            }
            encode();
        }
        if (count > 1) {
            sorter.add(key, payload);
            sorter.sort();
        }
        return count;
    }

    private void encode() {
        key.clear();
        payload.clear();
        int column = 0;
        for (; layout != null && column < layout.size(); column++) {
            layout.term(column).write(rows.column(column), key);
        }
        for (; column < width; column++) {
            payload.add(rows.column(column));
        }
        if (layout == null) {
            key.add(count);
        }
        for (int i = ORDINAL_BYTES - 1; joined && i >= 0; i--) {
            key.append((int) (~count >>> (8 * i)));
        }
    }

    boolean next() {
        run.step();
        int ordinal = joined ? ORDINAL_BYTES : 0;
        boolean first = !started;
        started = true;
        if (count <= 1) {
            if (first && count == 1) {
                key.truncate(key.length() - ordinal);
                reader.reset(payload.array(), 0, payload.length());
            }
            return first && count == 1;
        }
        while (sorter.next()) {
            int end = sorter.keyOffset() + sorter.keyLength() - ordinal;
            if (first || !Arrays.equals(sorter.array(), sorter.keyOffset(), end, key.array(), 0, key.length())) {
                sorter.copyKey(key);
                key.truncate(key.length() - ordinal);
                sorter.payload(reader);
                return true;
            }
        }
        return false;
    }

    ByteSink key() {
        return key;
    }

    void readViewRow(Row into) {
        for (int i = 0; i < viewColumns; i++) {
            reader.read(i, into.values[i]);
        }
    }

    /** Sets the assigned columns for the current target. */
    void assign(Assignments assignments, Row into) {
        assignments.evaluate(into);
        for (int i = 0; joined && i < assignments.targets.length; i++) {
            reader.read(viewColumns + i, field);
            into.set(assignments.targets[i], field);
        }
    }

    void close() {
        if (count > 1) {
            sorter.clear();
        }
    }

    void explain(Explanation out) {
        statement.explain(query, out, 0);
    }
}
