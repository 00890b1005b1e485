package dev.gemel.sql.parse;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Builds queries from the parse tree. */
final class Queries {
    private final Source source;
    private final Expressions expressions;

    Queries(Source source, Expressions expressions) {
        this.source = source;
        this.expressions = expressions;
    }

    Select select(SqlGrammar.SelectContext node) {
        return select(with(node.with()), node.query());
    }

    Select select(With with, SqlGrammar.QueryContext node) {
        List<Select.Core> cores = new ArrayList<>();
        List<Select.Compound> operators = new ArrayList<>();
        for (SqlGrammar.CoreContext core : node.core()) {
            cores.add(core.K_VALUES() != null ? values(core) : simple(core));
        }
        for (SqlGrammar.CompoundContext operator : node.compound()) {
            operators.add(
                    operator.K_ALL() != null
                            ? Select.Compound.UNION_ALL
                            : Select.Compound.valueOf(Statements.upper(operator.getStart())));
        }
        if (cores.size() > Limits.COMPOUND_TERMS) {
            throw SqlException.limit("too many terms in compound SELECT");
        }
        if (cores.get(cores.size() - 1) instanceof Select.Values && (node.orderBy() != null || node.limit() != null)) {
            throw source.syntaxError(
                    node.orderBy() != null
                            ? node.orderBy().getStart()
                            : node.limit().getStart());
        }
        Change.Limit limit = limit(null, node.limit());
        return new Select(
                with,
                cores,
                operators,
                expressions.orderBy(node.orderBy()),
                limit == null ? null : limit.count(),
                limit == null ? null : limit.offset());
    }

    Change.@Nullable Limit limit(SqlGrammar.@Nullable OrderByContext orderBy, SqlGrammar.@Nullable LimitContext node) {
        if (node == null) {
            if (orderBy != null) {
                throw source.errorAt(orderBy.getStart(), "ORDER BY without LIMIT");
            }
            return null;
        }
        int count = node.COMMA() != null ? 1 : 0;
        return new Change.Limit(
                expressions.orderBy(orderBy),
                expressions.expression(node.expr(count)),
                expressions.optional(node.expr(1 - count)));
    }

    With with(SqlGrammar.@Nullable WithContext node) {
        if (node == null) {
            return With.NONE;
        }
        List<With.Definition> tables = new ArrayList<>();
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (SqlGrammar.CteContext cte : node.cte()) {
            Name name = source.name(cte.name());
            if (!names.add(name.text())) {
                throw SqlException.error("duplicate WITH table name: " + name);
            }
            Boolean materialized = cte.K_MATERIALIZED() == null ? null : Boolean.valueOf(cte.K_NOT() == null);
            tables.add(new With.Definition(name, source.names(cte.names()), materialized, select(cte.select())));
        }
        return new With(tables);
    }

    private Select.Core values(SqlGrammar.CoreContext node) {
        List<List<Expression>> rows = new ArrayList<>();
        for (int i = 1; i < node.size; i += 2) {
            SqlGrammar.RowContext row = (SqlGrammar.RowContext) node.node(i);
            PackedCells.Rows packed = ((Lexeme) row.getStart()).rows;
            if (packed != null && node.size == 2) {
                return new Select.Values(packed);
            }
            List<List<Expression>> more = packed != null ? packed : List.of(expressions.list(row.exprs()));
            if (!rows.isEmpty() && more.get(0).size() != rows.get(0).size()) {
                throw source.errorAt(row.getStart(), "all VALUES must have the same number of terms");
            }
            rows.addAll(more);
        }
        return new Select.Values(rows);
    }

    private Select.Core simple(SqlGrammar.CoreContext node) {
        List<Select.NamedWindow> windows = new ArrayList<>();
        for (SqlGrammar.NamedWindowContext each : node.namedWindow()) {
            windows.add(new Select.NamedWindow(source.name(each.name()).text(), expressions.window(each.window())));
        }
        return new Select.Simple(
                node.K_DISTINCT() != null,
                items(node.items()),
                from(node.joins()),
                expressions.where(node.where()),
                expressions.list(node.exprs()),
                expressions.optional(node.having),
                windows);
    }

    List<Select.Item> items(SqlGrammar.@Nullable ItemsContext node) {
        List<Select.Item> items = new ArrayList<>();
        for (SqlGrammar.ItemContext item : node == null ? List.<SqlGrammar.ItemContext>of() : node.item()) {
            items.add(
                    item.expr() == null
                            ? new Select.Star(source.optionalName(item.name()))
                            : new Select.Result(
                                    expressions.expression(item.expr()),
                                    source.optionalName(item.alias()),
                                    source.text(item.expr())));
        }
        return items;
    }

    List<From> from(SqlGrammar.@Nullable JoinsContext node) {
        List<From> tables = new ArrayList<>();
        for (int i = 0; node != null && i < node.size; i += 2) {
            tables.add(joined(i == 0 ? null : (SqlGrammar.JoinContext) node.node(i - 1), (SqlGrammar.SourceContext)
                    node.node(i)));
        }
        return tables;
    }

    private From joined(SqlGrammar.@Nullable JoinContext join, SqlGrammar.SourceContext node) {
        boolean constrained = node.K_ON() != null || node.K_USING() != null;
        if (join == null && constrained) {
            throw SqlException.error("a JOIN clause is required before " + (node.K_ON() != null ? "ON" : "USING"));
        }
        boolean natural = join != null && !join.K_NATURAL().isEmpty();
        if (natural && constrained) {
            throw SqlException.error("a NATURAL join may not have an ON or USING clause");
        }
        return new From(
                table(node),
                source.optionalName(node.tableAlias()),
                join == null ? From.Join.INNER : kind(join),
                natural,
                expressions.optional(node.expr()),
                source.names(node.names()));
    }

    private From.Join kind(SqlGrammar.JoinContext join) {
        boolean full = !join.K_FULL().isEmpty();
        boolean left = full || !join.K_LEFT().isEmpty();
        boolean right = full || !join.K_RIGHT().isEmpty();
        boolean cross = !join.K_CROSS().isEmpty();
        if ((left || right)
                ? cross || !join.K_INNER().isEmpty()
                : !join.K_OUTER().isEmpty()) {
            throw source.errorAt(join.getStart(), "unknown join type: " + source.text(join));
        }
        return left && right
                ? From.Join.FULL
                : left ? From.Join.LEFT : right ? From.Join.RIGHT : cross ? From.Join.CROSS : From.Join.INNER;
    }

    private From.Source table(SqlGrammar.SourceContext node) {
        if (node.select() != null) {
            return new From.Derived(select(node.select()));
        }
        if (node.joins() != null) {
            return new From.Nested(from(node.joins()));
        }
        SqlGrammar.IndexedContext indexed = node.indexed();
        return new From.Named(
                source.qualified(node.qualified()),
                node.LP() == null ? null : expressions.list(node.exprs()),
                indexed == null ? null : source.optionalName(indexed.name()),
                indexed != null && indexed.K_NOT() != null);
    }
}
