package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.exec.Sink;
import dev.gemel.sql.exec.SortingSink;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts the entries that all rows of a table have in one index. */
final class IndexEntries extends SortingSink {
    private final KeyLayout layout;

    private IndexEntries(KeyLayout layout, Execution execution) {
        super(execution);
        this.layout = layout;
    }

    /** The sorter holds its memory until the statement's execution is reset. */
    static Sorter sorted(WriteRun statement, Table table, Index index, KeyLayout layout) {
        Subject subject = Subject.of(table);
        List<Select.Item> terms = new ArrayList<>();
        for (int i = 0; i < layout.size(); i++) {
            Expression formula = layout.term(i).expression();
            terms.add(new Select.Result(
                    formula != null
                            ? formula
                            : subject.columnName(table.name(), layout.term(i).column()),
                    null,
                    ""));
        }
        From rows = From.of(new From.Named(subject.qualifiedName(), null, null, true), null);
        Select query =
                Select.of(new Select.Simple(false, terms, List.of(rows), index.where(), List.of(), null, List.of()));
        IndexEntries entries = new IndexEntries(layout, statement.run);
        Binding.of(statement, statement.run).storedIn("an index").feed(query).drain(entries);
        entries.sorter.sort();
        return entries.sorter;
    }

    @Override
    protected void add(Value[] values) {
        key.clear();
        for (int i = 0; i < values.length; i++) {
            layout.term(i).write(values[i], key);
        }
        layout.writeCorrections(values, payload);
        sorter.add(key, payload);
    }

    @Override
    protected @Nullable Sink split(Execution execution) {
        for (int i = 0; i < layout.size(); i++) {
            if (!layout.term(i).collation().isBuiltIn()) {
                return null;
            }
        }
        return new IndexEntries(layout, execution);
    }
}
