package dev.gemel.sql.bind;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts how often a query names a table. It ignores shadowing, so it may count too many. */
final class Mentions {
    private final String name;
    private int count;

    private Mentions(String name) {
        this.name = name;
    }

    static int count(Select select, String name) {
        Mentions mentions = new Mentions(name);
        mentions.visit(select);
        return mentions.count;
    }

    static boolean names(From from, String name) {
        return from.source() instanceof From.Named named
                && named.name().database() == null
                && Names.same(named.name().name().text(), name);
    }

    private void visit(Select select) {
        for (With.Definition definition : select.with().tables()) {
            visit(definition.query());
        }
        for (Select.Core core : select.cores()) {
            if (core instanceof Select.Simple simple) {
                visitTables(simple.from());
                visit(simple.where());
                visit(simple.having());
                simple.groupBy().forEach(this::visit);
                for (Select.Item item : simple.items()) {
                    visit(item instanceof Select.Result result ? result.expression() : null);
                }
            } else if (!(((Select.Values) core).rows() instanceof PackedCells.Rows)) {
                ((Select.Values) core).rows().forEach(row -> row.forEach(this::visit));
            }
        }
        select.orderBy().forEach(term -> visit(term.expression()));
    }

    private void visitTables(List<From> tables) {
        for (From from : tables) {
            count += names(from, name) ? 1 : 0;
            visit(from.on());
            if (from.source() instanceof From.Derived derived) {
                visit(derived.query());
            } else if (from.source() instanceof From.Nested nested) {
                visitTables(nested.tables());
            }
        }
    }

    private void visit(@Nullable Expression expression) {
        if (expression != null) {
            Select query = expression.query();
            if (query != null) {
                visit(query);
            }
            expression.children().forEach(this::visit);
        }
    }
}
