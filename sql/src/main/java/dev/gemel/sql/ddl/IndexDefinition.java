package dev.gemel.sql.ddl;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Options;
import dev.gemel.sql.syntax.Ordering;
import java.util.ArrayList;
import java.util.List;

/** Makes an {@link Index} from CREATE INDEX, and the terms of any index. */
final class IndexDefinition {
    private IndexDefinition() {}

    static Index build(CreateIndex syntax, String sql, Table table, long treeId) {
        if (syntax.terms().size() > Limits.COLUMNS) {
            throw SqlException.limit("too many columns in index");
        }
        List<IndexColumn> terms = new ArrayList<>();
        for (Ordering ordering : syntax.terms()) {
            terms.add(term(ordering, table.columns()));
        }
        return new Index(
                syntax.name().name().text(),
                table.name(),
                treeId,
                List.copyOf(terms),
                syntax.unique(),
                Index.Origin.CREATE_INDEX,
                null,
                syntax.where(),
                syntax.where() == null ? null : whereText(syntax, sql),
                OptionClause.forIndex(syntax.options(), table.options()),
                sql);
    }

    static IndexColumn term(Ordering ordering, List<Column> columns) {
        Expression expression = ordering.expression();
        String collation = expression instanceof Expression.Collate collate ? collate.collation() : null;
        while (expression instanceof Expression.Collate collate) {
            expression = collate.operand();
        }
        if (expression instanceof Expression.ColumnName name && name.table() == null) {
            for (int i = 0; i < columns.size(); i++) {
                if (Names.same(columns.get(i).name(), name.column().text())) {
                    return new IndexColumn(
                            i, null, collation == null ? columns.get(i).collation() : collation, ordering.descending());
                }
            }
        }
        return new IndexColumn(-1, expression, collation == null ? "BINARY" : collation, ordering.descending());
    }

    /** Whether two keys of plain columns make the same rows equal. */
    static boolean sameColumns(List<IndexColumn> a, List<IndexColumn> b) {
        boolean same = a.size() == b.size();
        for (int i = 0; same && i < a.size(); i++) {
            same = a.get(i).column() == b.get(i).column()
                    && Names.same(a.get(i).collation(), b.get(i).collation());
        }
        return same;
    }

    /** Adds a new index at its place in the order of {@link Table#indexes}. */
    static void insert(List<Index> indexes, Index index) {
        int place = 0;
        while (index.onConflict() == ConflictAction.REPLACE
                && place < indexes.size()
                && indexes.get(place).onConflict() != ConflictAction.REPLACE) {
            place++;
        }
        indexes.add(place, index);
    }

    private static String whereText(CreateIndex syntax, String sql) {
        int start = SqlText.skipBlanks(
                sql,
                SqlText.skipParentheses(
                        sql, SqlText.skipBlanks(sql, syntax.table().span().end())));
        int end = sql.length();
        Options options = syntax.options();
        if (options != null && options.span().start() == start) {
            start = SqlText.skipBlanks(sql, options.span().end());
        } else if (options != null) {
            end = options.span().start();
        }
        return sql.substring(start + "WHERE".length(), end).strip();
    }
}
