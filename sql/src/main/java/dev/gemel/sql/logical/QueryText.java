package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.From;
import java.util.List;

/** Prints a query on one line, much like SQL, for tests and debugging. A relation is followed by its source's number. */
public final class QueryText {
    private final StringBuilder text = new StringBuilder();

    private QueryText() {}

    public static String of(Query query) {
        QueryText printer = new QueryText();
        printer.query(query);
        return printer.text.toString();
    }

    private void query(Query query) {
        if (query instanceof Block block) {
            block(block);
        } else if (query instanceof Values values) {
            text.append(values.count()).append(" VALUES");
        } else if (query instanceof Recursive recursive) {
            text.append("RECURSIVE #").append(recursive.source()).append(' ');
            query(recursive.body());
        } else {
            compound((Compound) query);
        }
    }

    private void compound(Compound compound) {
        for (int i = 0; i < compound.terms().size(); i++) {
            text.append(
                    i == 0 ? "" : " " + compound.operators().get(i - 1).name().replace('_', ' ') + " ");
            query(compound.terms().get(i));
        }
        for (int i = 0; i < compound.order().size(); i++) {
            text.append(i == 0 ? " ORDER BY " : ", ")
                    .append(compound.order().get(i).column() + 1);
        }
        clause(" LIMIT ", Limit.expressions(compound.limit()), " OFFSET ");
    }

    private void block(Block block) {
        clause(block.distinct() == null ? "SELECT " : "SELECT DISTINCT ", block.results(), ", ");
        for (int i = 0; i < block.from().size(); i++) {
            relation(block.from().get(i), i == 0);
        }
        clause(" WHERE ", block.where(), " AND ");
        clause(" IMPLYING ", block.implied(), " AND ");
        Grouping grouping = block.grouping();
        if (grouping != null) {
            text.append(" AGGREGATE #").append(grouping.source());
            for (AggregateCall call : grouping.calls()) {
                text.append(' ')
                        .append(call.name())
                        .append('(')
                        .append(ExprText.list(call.arguments(), ", "))
                        .append(')');
            }
            clause(" GROUP BY ", SortKey.values(grouping.keys()), ", ");
            clause(" HAVING ", grouping.having(), " AND ");
        }
        for (WindowPass pass : block.windows()) {
            text.append(" WINDOW #").append(pass.source());
        }
        clause(" ORDER BY ", SortKey.values(block.orderBy()), ", ");
        clause(" LIMIT ", Limit.expressions(block.limit()), " OFFSET ");
    }

    private void relation(Relation relation, boolean first) {
        text.append(first ? " FROM" : "");
        text.append(relation.join() != From.Join.INNER ? " " + relation.join() + " JOIN " : first ? " " : ", ");
        if (relation.content() instanceof Relation.Derived derived) {
            text.append('(');
            query(derived.query());
            text.append(')');
        } else {
            text.append(relation.alias());
        }
        text.append('#').append(relation.source());
        clause(" ON ", relation.on(), " AND ");
    }

    private void clause(String keyword, List<Expr> expressions, String separator) {
        if (!expressions.isEmpty()) {
            text.append(keyword).append(ExprText.list(expressions, separator));
        }
    }
}
