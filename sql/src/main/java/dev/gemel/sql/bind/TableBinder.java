package dev.gemel.sql.bind;

import dev.gemel.sql.Limits;
import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.exec.Recursion;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Retyped;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.plan.FunctionRelation;
import dev.gemel.sql.plan.JoinGraph;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.plan.QueryRelation;
import dev.gemel.sql.plan.RecursiveRelation;
import dev.gemel.sql.plan.Relation;
import dev.gemel.sql.plan.SimpleQuery;
import dev.gemel.sql.plan.TableRelation;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds what one element of a FROM clause is, and adds it to the join. */
final class TableBinder {
    /**
     * @param relation null if it was flattened into the join
     * @param visible its columns as unqualified names see them
     */
    record Bound(@Nullable Relation relation, List<Source> sources, List<Slot> visible) {
        static Bound of(@Nullable Relation relation, Source source) {
            return new Bound(relation, List.of(source), source.columns());
        }
    }

    private final Compiler compiler;
    private final Scope scope;
    private final Scope outer;
    private final JoinGraph join;

    TableBinder(Compiler compiler, Scope scope, JoinGraph join) {
        this.compiler = compiler;
        this.scope = scope;
        this.outer = Objects.requireNonNull(scope.parent);
        this.join = join;
    }

    /** {@code spareTables} is how many relations this one may bring if it is flattened. */
    Bound bind(From from, int spareTables) {
        compiler.countRelation();

        String alias = from.alias() == null ? null : from.alias().text();
        if (from.source() instanceof From.Named named) {
            return named(named, alias != null ? alias : named.name().name().text(), spareTables);
        }
        if (from.source() instanceof From.Derived derived) {
            Query query = compiler.selects.bind(derived.query(), outer);
            return asTable(
                    query,
                    null,
                    Compiler.tableColumnNames(query.outputs()),
                    alias != null ? alias : "(subquery)",
                    null,
                    spareTables);
        }
        List<From> tables = ((From.Nested) from.source()).tables();
        return tables.size() == 1
                ? bind(
                        From.of(
                                tables.get(0).source(),
                                from.alias() != null
                                        ? from.alias()
                                        : tables.get(0).alias()),
                        spareTables)
                : nested(tables, alias, spareTables);
    }

    private Bound named(From.Named named, String alias, int spareTables) {
        String name = named.name().name().text();
        String database = named.name().databaseText();
        CommonTables.Entry common =
                database != null || scope.commonTables == null ? null : scope.commonTables.find(name);
        database = database == null && scope.mainOnly ? "main" : database;
        Table table = common != null ? null : compiler.catalog.table(database, name);
        View view = common != null ? null : compiler.catalog.view(database, name);
        if (common == null && table == null && view == null) {
            return function(named, database, alias);
        }
        if (named.arguments() != null) {
            throw SqlException.error("'" + name + "' is not a function");
        }
        if (table != null) {
            return table(table, named, alias);
        }
        if (named.indexedBy() != null) {
            throw SqlException.error("no such index: " + named.indexedBy());
        }
        return view != null
                ? view(view, alias, spareTables)
                : common(Objects.requireNonNull(common), alias, spareTables);
    }

    private Bound table(Table table, From.Named named, String alias) {
        compiler.tables.add(table);
        TableRelation relation =
                new TableRelation(compiler.run, table, compiler.catalog.schema(table.temp()), alias, new Definitions());
        if (named.indexedBy() != null || named.notIndexed()) {
            relation.allowOnly(
                    named.indexedBy() == null
                            ? null
                            : index(table, named.indexedBy().text()));
        }
        join.add(relation);
        return Bound.of(relation, sourceOf(alias, relation));
    }

    private static Source sourceOf(String alias, TableRelation relation) {
        return Source.of(alias, relation.table(), relation::column);
    }

    private final class Definitions implements TableRelation.Definitions {
        @Override
        public Expr bind(Expression expression, TableRelation relation) {
            Scope own = new Scope(new Scope());
            own.sources.add(sourceOf(relation.table().name(), relation));
            own.visible.addAll(own.sources.get(0).columns());
            return compiler.expressions.bind(expression, own);
        }
    }

    private static Index index(Table table, String name) {
        List<Index> all = new ArrayList<>(table.indexes());
        if (table.clusteredIndex() != null) {
            all.add(table.clusteredIndex());
        }
        for (Index index : all) {
            if (Names.same(index.name(), name)) {
                return index;
            }
        }
        throw SqlException.error("no such index: " + name);
    }

    private Bound function(From.Named named, @Nullable String database, String alias) {
        String name = named.name().name().text();
        TableFunction function = compiler.functions.tableFunction(name);
        function = function != null ? function : compiler.run.context().systemTable(name);
        if (function == null || (database != null && compiler.catalog.schema(database) == null)) {
            throw new SqlException(
                    SqlException.Kind.NO_SUCH_TABLE,
                    "no such table: " + (database == null ? "" : database + ".") + name);
        }
        if (named.arguments() != null
                && named.arguments().size() > function.parameters().size()) {
            throw SqlException.error("too many arguments on " + name + "() - max "
                    + function.parameters().size());
        }
        FunctionRelation relation = new FunctionRelation(function, alias);
        List<String> names = new ArrayList<>(function.columns());
        for (String parameter : function.parameters()) {
            names.add(names.contains(parameter) ? parameter + ":1" : parameter);
        }
        names.add("rowid");
        List<Slot> slots = new ArrayList<>();
        for (String column : names) {
            slots.add(new Slot(
                    column,
                    new Source.Value(relation::column, slots.size()),
                    ResultColumn.named(column),
                    slots.size() >= function.columns().size()));
        }
        join.add(relation);
        return Bound.of(
                relation, new Source(alias, "main", slots.subList(0, slots.size() - 1), slots.get(slots.size() - 1)));
    }

    private Bound view(View view, String alias, int spareTables) {
        for (View open : compiler.openViews) {
            if (open.temp() == view.temp() && open.name().equals(view.name())) {
                throw SqlException.error("view " + view.name() + " is circularly defined");
            }
        }
        if (compiler.openViews.size() == Limits.NESTING) {
            throw Limits.tooDeep();
        }
        Scope own = new Scope();
        own.mainOnly = !view.temp();
        compiler.openViews.add(view);
        Query query = compiler.selects.bind(view.select(), own);
        compiler.openViews.remove(compiler.openViews.size() - 1);
        if (!view.columnNames().isEmpty()
                && view.columnNames().size() != query.outputs().size()) {
            throw SqlException.error("expected " + view.columnNames().size() + " columns for '" + view.name()
                    + "' but got " + query.outputs().size());
        }
        return asTable(
                query,
                null,
                namesOf(view.columnNames(), query.outputs()),
                alias,
                view.temp() ? "temp" : "main",
                spareTables);
    }

    private Bound common(CommonTables.Entry entry, String alias, int spareTables) {
        List<String> declared = new ArrayList<>();
        for (Name column : entry.definition.columns()) {
            declared.add(column.text());
        }
        Recursion recursion = outer.equals(entry.recursiveScope) ? entry.recursion : null;
        Query query = recursion != null ? null : entry.bind(compiler);
        List<Query.Output> outputs = query == null ? entry.recursiveOutputs : query.outputs();
        if (!declared.isEmpty() && declared.size() != outputs.size()) {
            throw SqlException.error("table " + entry.definition.name() + " has " + outputs.size() + " values for "
                    + declared.size() + " columns");
        }
        if (query != null) {
            return asTable(query, entry.shared, namesOf(declared, outputs), alias, null, spareTables);
        }
        Relation relation = new RecursiveRelation(Objects.requireNonNull(recursion), outputs, alias);
        join.add(relation);
        return Bound.of(
                relation, new Source(alias, null, slots(namesOf(declared, outputs), outputs, relation::column), null));
    }

    private static List<String> namesOf(List<String> declared, List<Query.Output> outputs) {
        List<Query.Output> renamed = new ArrayList<>();
        for (String name : declared) {
            renamed.add(new Query.Output(ResultColumn.named(name), Affinity.NONE, null));
        }
        return Compiler.tableColumnNames(declared.isEmpty() ? outputs : renamed);
    }

    private Bound asTable(
            Query query,
            QueryRelation.@Nullable Shared shared,
            List<String> names,
            String alias,
            @Nullable String database,
            int spareTables) {
        Relation relation = null;
        IntFunction<Expr> values;
        if (shared == null
                && query instanceof SimpleQuery simple
                && simple.canFlatten()
                && simple.from.size() <= spareTables) {
            join.absorb(simple.from);
            values = index -> Retyped.asColumn(
                    simple.results.get(index),
                    simple.outputs.get(index).affinity(),
                    simple.outputs.get(index).collationOrBinary());
        } else {
            relation = new QueryRelation(compiler.run, query, shared, alias);
            join.add(relation);
            values = relation::column;
        }
        return Bound.of(relation, new Source(alias, database, slots(names, query.outputs(), values), null));
    }

    private static List<Slot> slots(List<String> names, List<Query.Output> outputs, IntFunction<Expr> values) {
        List<Slot> slots = new ArrayList<>();
        for (String name : names) {
            slots.add(new Slot(
                    name,
                    new Source.Value(values, slots.size()),
                    outputs.get(slots.size()).description(),
                    false));
        }
        return slots;
    }

    /** A join in parentheses is a subquery of all its columns, whose tables keep their names. */
    private Bound nested(List<From> tables, @Nullable String alias, int spareTables) {
        Scope inner = new Scope(outer);
        SimpleQuery query = new SimpleQuery(compiler.run);
        inner.query = query;
        FromBinder from = new FromBinder(compiler, inner, query);
        from.bindTables(tables);
        from.bindConditions();
        IdentityHashMap<Slot, Integer> positions = new IdentityHashMap<>();
        List<Slot> all = new ArrayList<>(inner.visible);
        for (Source source : inner.sources) {
            all.addAll(source.columns());
            all.addAll(source.rowid() == null ? List.of() : List.of(source.rowid()));
        }
        List<String> names = new ArrayList<>();
        for (Slot slot : all) {
            if (positions.putIfAbsent(slot, names.size()) == null) {
                names.add(slot.name());
                SelectBinder.addResult(query, slot.value().get(), slot.name(), slot);
            }
        }
        Bound whole = asTable(query, null, names, "(join)", null, spareTables);
        UnaryOperator<Slot> outside = slot -> slot.withValue(
                whole.visible.get(Objects.requireNonNull(positions.get(slot))).value());
        List<Slot> visible = inner.visible.stream().map(outside).toList();
        List<Source> sources = new ArrayList<>();
        for (Source source : inner.sources) {
            sources.add(new Source(
                    source.name(),
                    source.database(),
                    source.columns().stream().map(outside).toList(),
                    source.rowid() == null ? null : outside.apply(source.rowid())));
        }
        if (alias != null) {
            sources.add(new Source(alias, null, visible, null));
        }
        return new Bound(whole.relation, sources, visible);
    }
}
