package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.exec.Recursion;
import dev.gemel.sql.exec.RowOrder;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.plan.CompoundQuery;
import dev.gemel.sql.plan.Limit;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.plan.SimpleQuery;
import dev.gemel.sql.plan.ValuesQuery;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves the names of queries, clause by clause. */
final class SelectBinder {
    /** One term of a compound query, with what its ORDER BY may refer to. */
    record Term(Query query, Scope scope, List<Select.Item> items) {}

    private final Compiler compiler;

    SelectBinder(Compiler compiler) {
        this.compiler = compiler;
    }

    Query bind(Select select, Scope outer) {
        boolean deep = compiler.descend();
        try {
            return deep ? DeepStack.call(() -> bindHere(select, outer)) : bindHere(select, outer);
        } finally {
            compiler.ascend();
        }
    }

    private Query bindHere(Select select, Scope outer) {
        Scope scope = outer.with(select.with(), select);
        if (select.cores().size() > 1) {
            List<Term> terms = new ArrayList<>();
            for (Select.Core core : select.cores()) {
                terms.add(term(core, scope));
            }
            return compound(terms, select.operators(), select, scope, null);
        }
        Term only = term(select.cores().get(0), scope);
        if (only.query instanceof SimpleQuery query) {
            orderBy(select.orderBy(), only, query);
            query.limit = limit(select, scope);
        }
        return only.query;
    }

    Term term(Select.Core core, Scope outer) {
        Scope scope = new Scope(outer);
        if (core instanceof Select.Simple simple) {
            return new Term(simple(simple, scope), scope, simple.items());
        }
        List<List<Expression>> rows = ((Select.Values) core).rows();
        checkWidth(rows.get(0).size());
        Expr[][] bound = new Expr[rows.size()][];
        for (int i = 0; i < bound.length; i++) {
            bound[i] = compiler.expressions.bindAll(rows.get(i), scope).toArray(new Expr[0]);
        }
        return new Term(new ValuesQuery(bound), scope, List.of());
    }

    private SimpleQuery simple(Select.Simple select, Scope scope) {
        SimpleQuery query = new SimpleQuery(compiler.run);
        scope.query = query;
        scope.windows = Windows.checked(select.windows());
        FromBinder from = new FromBinder(compiler, scope, query);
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
            query.from.where(compiler.expressions.bind(select.where(), scope));
        }
        groupBy(select.groupBy(), scope, query);
        if (select.having() != null) {
            if (!query.isAggregate()) {
                throw SqlException.error("HAVING clause on a non-aggregate query");
            }
            allow(scope, true, false);
            query.having = compiler.expressions.bind(select.having(), scope);
        }
        return query;
    }

    private static void allow(Scope scope, boolean aggregates, boolean windows) {
        scope.allowsAggregates = aggregates;
        scope.allowsWindows = windows;
    }

    private void addResults(Select.Item item, Scope scope, SimpleQuery query) {
        if (item instanceof Select.Result result) {
            Expr value = compiler.expressions.bind(result.expression(), scope);
            Slot slot = result.expression() instanceof Expression.ColumnName name
                    ? ExpressionBinder.slotOf(name, scope)
                    : null;
            String label = result.alias() != null ? result.alias().text() : slot != null ? slot.name() : result.text();
            addResult(query, value, label, slot);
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

    static void addResult(SimpleQuery query, Expr value, String label, @Nullable Slot slot) {
        checkWidth(query.results.size() + 1);
        ResultColumn origin = slot == null ? ResultColumn.named(label) : slot.origin();
        query.results.add(value);
        query.outputs.add(new Query.Output(
                new ResultColumn(label, origin.declaredType(), origin.table(), origin.column()),
                value.affinity(),
                value.collation()));
    }

    private static void checkWidth(int columns) {
        if (columns > Limits.COLUMNS) {
            throw SqlException.limit("too many columns in result set");
        }
    }

    private void groupBy(List<Expression> terms, Scope scope, SimpleQuery query) {
        checkWidth(terms.size());
        for (int i = 0; i < terms.size(); i++) {
            int position = position(terms.get(i), i, "GROUP", query.results.size());
            Expr value = position >= 0 ? query.results.get(position) : compiler.expressions.bind(terms.get(i), scope);
            if (query.isComputedAfterJoin(value)) {
                throw SqlException.error("aggregate functions are not allowed in the GROUP BY clause");
            }
            query.groupBy.add(new SortKey(value, collationOf(terms.get(i), value.collationOrBinary()), false, true));
        }
    }

    private void orderBy(List<Ordering> terms, Term select, SimpleQuery query) {
        checkWidth(terms.size());
        allow(select.scope, query.isAggregate(), true);
        for (int i = 0; i < terms.size(); i++) {
            Expression term = terms.get(i).expression();
            int position = position(term, i, "ORDER", query.results.size());
            position = position >= 0 ? position : aliasPosition(term, select);
            Expr value = position >= 0 ? query.results.get(position) : compiler.expressions.bind(term, select.scope);
            query.orderBy.add(SortKey.of(value, collationOf(term, value.collationOrBinary()), terms.get(i)));
        }
    }

    Query compound(
            List<Term> terms,
            List<Select.Compound> operators,
            Select clauses,
            Scope scope,
            @Nullable Recursion recursion) {
        List<Query> queries = new ArrayList<>();
        for (Term term : terms) {
            if (term.query.outputs().size() != terms.get(0).query.outputs().size()) {
                throw SqlException.error("SELECTs to the left and right of "
                        + operators.get(queries.size() - 1).name().replace('_', ' ')
                        + " do not have the same number of result columns");
            }
            queries.add(term.query);
        }
        CompoundQuery query = new CompoundQuery(compiler.run, queries, operators, recursion);
        SortKey[] keys = new SortKey[clauses.orderBy().size()];
        int[] columns = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            Ordering term = clauses.orderBy().get(i);
            columns[i] = position(term.expression(), i, "ORDER", query.outputs().size());
            for (int t = 0; columns[i] < 0 && t < terms.size(); t++) {
                columns[i] = matchingResult(term.expression(), terms.get(t));
            }
            if (columns[i] < 0) {
                throw SqlException.error(ordinal(i + 1) + " ORDER BY term does not match any column in the result set");
            }
            keys[i] = SortKey.of(
                    Constant.literal(null),
                    collationOf(
                            term.expression(), query.outputs().get(columns[i]).collationOrBinary()),
                    term);
        }
        query.finish(new RowOrder(keys, columns), limit(clauses, scope));
        return query;
    }

    private int matchingResult(Expression term, Term select) {
        int position = aliasPosition(term, select);
        if (position >= 0 || !(select.query instanceof SimpleQuery query)) {
            return position;
        }
        allow(select.scope, query.isAggregate(), false);
        try {
            Expr value = compiler.expressions.bind(uncollated(term), select.scope);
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
    private static int aliasPosition(Expression term, Term select) {
        if (!(uncollated(term) instanceof Expression.ColumnName name) || name.table() != null) {
            return -1;
        }
        Set<String> unaliased = new HashSet<>();
        for (Select.Item item : select.items) {
            if (item instanceof Select.Result result
                    && result.alias() == null
                    && result.expression() instanceof Expression.ColumnName plain) {
                unaliased.add(Names.fold(plain.column().text()));
            }
        }
        Select.Result aliased = Scope.aliased(select.items, name);
        List<Query.Output> outputs = select.query.outputs();
        if (aliased != null && outputs.size() == select.items.size()) {
            return select.items.indexOf(aliased);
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
        return term instanceof Expression.Collate collate ? compiler.collation(collate.collation()) : otherwise;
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
                compiler.expressions.bind(select.limit(), bare),
                select.offset() == null ? null : compiler.expressions.bind(select.offset(), bare));
    }
}
