package dev.gemel.fulltext;

import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.CursorHost;
import dev.gemel.sql.table.Definitions;
import dev.gemel.sql.table.TableCursor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one way to read a full-text table, with whatever it can use of a query's conditions.
 *
 * @param scoreColumn the score by which the rows come, or -1 if they come by rowid
 * @param wanted about how many of them will be read
 */
record SearchPath(
        SearchSource source,
        @Override List<ColumnConstraint> constraints,
        @Override double rows,
        @Override double cost,
        @Override int sortedTerms,
        @Override boolean isUnique,
        boolean descending,
        int scoreColumn,
        double wanted)
        implements AccessPath {
    @Override
    public String describe(String alias) {
        Set<String> uses = new LinkedHashSet<>();
        for (ColumnConstraint constraint : constraints) {
            if (constraint.column() != source.rankColumn()) {
                uses.add(
                        constraint.column() == source.rowidColumn()
                                ? "rowid"
                                : constraint.kind() == ColumnConstraint.Kind.EQUAL
                                        ? "MATCH"
                                        : constraint.kind().name());
            }
        }
        return (uses.isEmpty() ? "SCAN " : "SEARCH ") + alias + " VIRTUAL TABLE"
                + (uses.isEmpty() ? "" : " (" + String.join(" AND ", uses) + ")")
                + (scoreColumn < 0 ? "" : " BEST FIRST");
    }

    @Override
    public TableCursor newCursor(CursorHost host, @Nullable Argument[] arguments, Definitions definitions) {
        return new SearchCursor(this, host, arguments, definitions);
    }
}
