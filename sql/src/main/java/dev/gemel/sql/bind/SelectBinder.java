package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Limit;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves the names of queries, clause by clause. */
final class SelectBinder {
    /** One term of a compound query, with what its ORDER BY may refer to. */
    record Term(BoundQuery bound, Scope scope, List<Select.Item> items) {}

    private static final Set<String> LIKELIHOODS = Set.of("likely", "unlikely", "likelihood");

    private final Binder statement;

    SelectBinder(Binder statement) {
        this.statement = statement;
    }

    BoundQuery bind(Select select, Scope outer) {
        boolean deep = statement.descend();
        try {
            return deep ? DeepStack.call(() -> bindHere(select, outer)) : bindHere(select, outer);
        } finally {
            statement.ascend();
        }
    }

    private BoundQuery bindHere(Select select, Scope outer) {
        Scope scope = outer.with(select.with(), select);
        if (select.cores().size() > 1) {
            List<Term> terms = new ArrayList<>();
            for (Select.Core core : select.cores()) {
                terms.add(term(core, scope));
            }
            return compound(terms, select.operators(), select, scope);
        }
        if (!(select.cores().get(0) instanceof Select.Simple simple)) {
            return term(select.cores().get(0), scope).bound;
        }
        Scope own = new Scope(scope);
        BlockBuilder query = simple(simple, own);
        orderBy(select.orderBy(), own, simple.items(), query);
        query.limit = limit(select, scope);
        return query.build();
    }

    Term term(Select.Core core, Scope outer) {
        Scope scope = new Scope(outer);

        return core instanceof Select.Simple simple
                ? new Term(simple(simple, scope).build(), scope, simple.items())
                : new Term(new ValuesBinder(statement).bind(((Select.Values) core).rows(), scope), scope, List.of());
    }

    private BlockBuilder simple(Select.Simple select, Scope scope) {
        BlockBuilder query = new BlockBuilder(statement.ids);
        scope.query = query;
        scope.windows = Windows.checked(select.windows());
        FromBinder from = new FromBinder(statement, scope, query);
        from.bindTables(select.from());
        query.distinct = select.distinct();
        allow(scope, true, true);
        for (Select.Item item : select.items()) {
            addResults(item, scope, query);
        }
        allow(scope, false, false);
        scope.aliases = select.items();
        from.bindConditions();
        if (select.where() != null) {
            query.where.addAll(Exprs.conjuncts(statement.expressions.bind(select.where(), scope)));
        }
        groupBy(select.groupBy(), scope, query);
        if (select.having() != null) {
            if (!query.isAggregate()) {
                throw SqlException.error("HAVING clause on a non-aggregate query");
            }
            allow(scope, true, false);
            query.having.addAll(Exprs.conjuncts(statement.expressions.bind(select.having(), scope)));
        }
        return query;
    }

    private static void allow(Scope scope, boolean aggregates, boolean windows) {
        scope.allowsAggregates = aggregates;
        scope.allowsWindows = windows;
    }

    private void addResults(Select.Item item, Scope scope, BlockBuilder query) {
        if (item instanceof Select.Result result) {
            Expr value = statement.expressions.bind(result.expression(), scope);
            Slot slot = result.expression() instanceof Expression.ColumnName name
                    ? ExpressionBinder.slotOf(name, scope)
                    : null;
            String label = result.alias() != null ? result.alias().text() : slot != null ? slot.name() : result.text();
            addResult(query, value, label, slot);
            if (result.alias() == null) {
                int last = query.outputs.size() - 1;
                query.outputs.set(last, namedAfterColumn(query.outputs.get(last), result.expression(), scope));
            }
            return;
        }
        Name table = ((Select.Star) item).table();
        List<Slot> slots = table == null ? scope.visible : new ArrayList<>();
        for (Source source : scope.sources) {
            if (table != null && source.isNamed(null, table)) {
                slots.addAll(source.columns());
            }
        }
        if (slots.isEmpty()) {
            throw table == null
                    ? SqlException.error("no tables specified")
                    : new SqlException(SqlException.Kind.NO_SUCH_TABLE, "no such table: " + table);
        }
        scope.requireUnambiguous(slots);
        for (Slot slot : slots) {
            if (!slot.hidden()) {
                addResult(query, slot.value().get(), slot.name(), slot);
            }
        }
    }

    /** As a table's column, a result is named after the column that it is, whatever COLLATE or likelihood it is given. */
    private static Output namedAfterColumn(Output output, Expression written, Scope scope) {
        Expression bare = uncollated(written);
        String inSubquery =
                bare instanceof Expression.ColumnName name ? name.column().text() : output.inSubquery();
        while (bare instanceof Expression.Call call
                && LIKELIHOODS.contains(Names.fold(call.name()))
                && !call.arguments().isEmpty()) {
            bare = uncollated(call.arguments().get(0));
        }
        Slot slot = bare instanceof Expression.ColumnName name ? ExpressionBinder.slotOf(name, scope) : null;
        return output.named(inSubquery, slot != null ? slot.name() : output.inSchema());
    }

    static void addResult(BlockBuilder query, Expr value, String label, @Nullable Slot slot) {
        checkWidth(query.results.size() + 1);
        ResultColumn origin = slot == null ? ResultColumn.named(label) : slot.origin();
        query.results.add(value);
        query.outputs.add(new Output(
                new ResultColumn(label, origin.declaredType(), origin.table(), origin.column()),
                value.affinity(),
                value.collation()));
    }

    static void checkWidth(int columns) {
        if (columns > Limits.COLUMNS) {
            throw SqlException.limit("too many columns in result set");
        }
    }

    private void groupBy(List<Expression> terms, Scope scope, BlockBuilder query) {
        checkWidth(terms.size());
        for (int i = 0; i < terms.size(); i++) {
            int position = position(terms.get(i), i, "GROUP", query.results.size());
            Expr value = position >= 0 ? query.results.get(position) : statement.expressions.bind(terms.get(i), scope);
            if (query.isComputedAfterJoin(value)) {
                throw SqlException.error("aggregate functions are not allowed in the GROUP BY clause");
            }
            query.groupBy.add(
                    new SortKey(value, SortOrder.ascending(collationOf(terms.get(i), value.collationOrBinary()))));
        }
    }

    private void orderBy(List<Ordering> terms, Scope scope, List<Select.Item> items, BlockBuilder query) {
        checkWidth(terms.size());
        allow(scope, query.isAggregate(), true);
        for (int i = 0; i < terms.size(); i++) {
            Expression term = terms.get(i).expression();
            int position = position(term, i, "ORDER", query.results.size());
            position = position >= 0 ? position : aliasPosition(term, items, query.outputs);
            Expr value = position >= 0 ? query.results.get(position) : statement.expressions.bind(term, scope);
            query.orderBy.add(new SortKey(value, orderOf(terms.get(i), collationOf(term, value.collationOrBinary()))));
        }
    }

    static SortOrder orderOf(Ordering term, Collation collation) {
        Boolean nullsFirst = term.nullsFirst();
        return new SortOrder(collation, term.descending(), nullsFirst != null ? nullsFirst : !term.descending());
    }

    BoundQuery compound(List<Term> terms, List<Select.Compound> operators, Select clauses, Scope scope) {
        int width = terms.get(0).bound.outputs().size();
        List<BoundQuery> bound = new ArrayList<>();
        List<Query> queries = new ArrayList<>();
        for (Term term : terms) {
            if (term.bound.outputs().size() != width) {
                throw SqlException.error("SELECTs to the left and right of "
                        + operators.get(queries.size() - 1).name().replace('_', ' ')
                        + " do not have the same number of result columns");
            }
            bound.add(term.bound);
            queries.add(term.bound.query());
        }
        List<Output> outputs = new ArrayList<>();
        List<Collation> collations = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            outputs.add(Output.ofCompound(bound, column));
            collations.add(outputs.get(column).collationOrBinary());
        }
        List<SortColumn> order = new ArrayList<>();
        for (Ordering term : clauses.orderBy()) {
            int column = position(term.expression(), order.size(), "ORDER", width);
            for (int t = 0; column < 0 && t < terms.size(); t++) {
                column = matchingResult(term.expression(), terms.get(t));
            }
            if (column < 0) {
                throw SqlException.error(
                        ordinal(order.size() + 1) + " ORDER BY term does not match any column in the result set");
            }
            order.add(new SortColumn(column, orderOf(term, collationOf(term.expression(), collations.get(column)))));
        }
        return new BoundQuery(new Compound(queries, operators, collations, order, limit(clauses, scope)), outputs);
    }

    private int matchingResult(Expression term, Term select) {
        int position = aliasPosition(term, select.items, select.bound.outputs());
        BlockBuilder query = select.scope.query;
        if (position >= 0 || query == null) {
            return position;
        }
        allow(select.scope, query.isAggregate(), false);
        try {
            Expr value = statement.expressions.bind(uncollated(term), select.scope);
            for (int i = 0; i < query.results.size(); i++) {
                if (query.results.get(i).core().isSame(value.core())) {
                    return i;
                }
            }
            return -1;
        } catch (SqlException e) {
            // It may make sense in another term.
            return -1;
        }
    }

    /** The result that a bare name means: one with that alias, or one of that name which a star brought. */
    private static int aliasPosition(Expression term, List<Select.Item> items, List<Output> outputs) {
        if (!(uncollated(term) instanceof Expression.ColumnName name) || name.table() != null) {
            return -1;
        }
        Set<String> unaliased = new HashSet<>();
        for (Select.Item item : items) {
            if (item instanceof Select.Result result
                    && result.alias() == null
                    && result.expression() instanceof Expression.ColumnName plain) {
                unaliased.add(Names.fold(plain.column().text()));
            }
        }
        Select.Result aliased = Scope.aliased(items, name);

        if (aliased != null && outputs.size() == items.size()) {
            return items.indexOf(aliased);
        }
        boolean byLabel =
                aliased != null || !unaliased.contains(Names.fold(name.column().text()));
        for (int i = 0; byLabel && i < outputs.size(); i++) {
            if (Names.same(outputs.get(i).description().label(), name.column().text())) {
                return i;
            }
        }
        return -1;
    }

    /** The result that an integer stands for, from 0, or -1 if the term is not an integer. */
    private static int position(Expression term, int index, String clause, int width) {
        Expression bare = uncollated(term);
        long sign = 1;
        while (bare instanceof Expression.Unary unary
                && (unary.operator() == Expression.Prefix.PLUS || unary.operator() == Expression.Prefix.MINUS)) {
            sign *= unary.operator() == Expression.Prefix.MINUS ? -1 : 1;
            bare = unary.operand();
        }
        if (!(bare instanceof Expression.Literal literal && literal.value() instanceof Long number)
                || number != number.intValue()) {
            return -1;
        }
        if (sign * number < 1 || sign * number > width) {
            throw SqlException.error(
                    ordinal(index + 1) + " " + clause + " BY term out of range - should be between 1 and " + width);
        }
        return (int) (sign * number) - 1;
    }

    private static Expression uncollated(Expression term) {
        return term instanceof Expression.Collate collate ? uncollated(collate.operand()) : term;
    }

    private Collation collationOf(Expression term, Collation otherwise) {
        return term instanceof Expression.Collate collate ? statement.collation(collate.collation()) : otherwise;
    }

    private static String ordinal(int n) {
        return n
                + (n % 100 / 10 == 1 || n % 10 == 0 || n % 10 > 3
                        ? "th"
                        : n % 10 == 1 ? "st" : n % 10 == 2 ? "nd" : "rd");
    }

    private @Nullable Limit limit(Select select, Scope scope) {
        if (select.limit() == null) {
            return null;
        }
        // It can name no column, but for a trigger's NEW and OLD.
        Scope outermost = scope;
        for (Scope each = scope; each != null; each = each.parent) {
            outermost = each.query != null && each.parent != null ? each.parent : outermost;
        }
        Scope bare = new Scope(outermost);
        bare.commonTables = scope.commonTables;
        return new Limit(
                statement.expressions.bind(select.limit(), bare),
                select.offset() == null ? null : statement.expressions.bind(select.offset(), bare));
    }
}
