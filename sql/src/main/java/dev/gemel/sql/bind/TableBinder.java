package dev.gemel.sql.bind;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.table.StoredTable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds what one element of a FROM clause is. */
final class TableBinder {
    /**
     *
     * @param visible its columns as unqualified names see them
     */
    record Bound(RelationBuilder relation, List<Source> sources, List<Slot> visible) {
        static Bound of(RelationBuilder relation, Source source) {
            return new Bound(relation, List.of(source), source.columns());
        }
    }

    private final Binder statement;
    private final Scope scope;
    private final Scope outer;

    TableBinder(Binder statement, Scope scope) {
        this.statement = statement;
        this.scope = scope;
        this.outer = Objects.requireNonNull(scope.parent);
    }

    Bound bind(From from) {
        statement.countRelation();

        String alias = from.alias() == null ? null : from.alias().text();
        if (from.source() instanceof From.Named named) {
            return named(named, alias != null ? alias : named.name().name().text());
        }
        if (from.source() instanceof From.Derived derived) {
            BoundQuery query = statement.selects.bind(derived.query(), outer);
            return asTable(
                    query,
                    null,
                    Binder.tableColumnNames(query.outputs(), false),
                    alias != null ? alias : "(subquery)",
                    null);
        }
        List<From> tables = ((From.Nested) from.source()).tables();
        return tables.size() == 1
                ? bind(From.of(
                        tables.get(0).source(),
                        from.alias() != null ? from.alias() : tables.get(0).alias()))
                : nested(tables, alias);
    }

    private Bound named(From.Named named, String alias) {
        String name = named.name().name().text();
        String database = named.name().databaseText();
        CommonTables.Entry common =
                database != null || scope.commonTables == null ? null : scope.commonTables.find(name);
        // A stored qualifier is the name that its own database had at the time.
        database = scope.home == null || scope.home.isTemp() ? database : scope.home.name();
        Table table = common != null ? null : statement.catalog.table(database, name);
        View view = common != null ? null : statement.catalog.view(database, name);
        if (common == null && table == null && view == null) {
            return function(named, database, alias);
        }
        if (table != null && table.virtual() != null && named.indexedBy() == null) {
            return virtual(table, named, alias);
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
        return view != null ? view(view, alias) : common(Objects.requireNonNull(common), alias);
    }

    private Bound table(Table table, From.Named named, String alias) {
        statement.tables.add(table);
        List<Index> only = named.indexedBy() != null
                ? List.of(index(table, named.indexedBy().text()))
                : named.notIndexed() ? List.of() : null;
        StoredTable stored =
                new StoredTable(table, statement.catalog.schema(table.schema()), statement.functions, only);
        RelationBuilder.OfTable relation = new RelationBuilder.OfTable(statement, alias, stored);
        return Bound.of(relation, Source.of(alias, table, relation));
    }

    private Bound virtual(Table table, From.Named named, String alias) {
        checkArguments(named, table.columns().size() - table.visibleColumns());
        statement.tables.add(table);
        VirtualRelation relation = new VirtualRelation(statement.ids.next(), alias, table);
        statement.virtualRelations.add(relation);
        return Bound.of(relation, Source.of(alias, table, relation));
    }

    private static void checkArguments(From.Named named, int parameters) {
        if (named.arguments() != null && named.arguments().size() > parameters) {
            throw SqlException.error(
                    "too many arguments on " + named.name().name().text() + "() - max " + parameters);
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
        TableFunction function = statement.functions.tableFunction(name);
        statement.readsSystemTable |= function == null;
        function = function != null ? function : statement.namespace.systemTable(name);
        if (function == null || (database != null && statement.catalog.schema(database) == null)) {
            throw new SqlException(
                    SqlException.Kind.NO_SUCH_TABLE,
                    "no such table: " + (database == null ? "" : database + ".") + name);
        }
        checkArguments(named, function.parameters().size());
        RelationBuilder.OfFunction relation = new RelationBuilder.OfFunction(statement.ids.next(), alias, function);
        List<String> names = new ArrayList<>(function.columns());
        for (String parameter : function.parameters()) {
            names.add(names.contains(parameter) ? parameter + ":1" : parameter);
        }
        names.add("rowid");
        List<Slot> slots = new ArrayList<>();
        for (String column : names) {
            slots.add(new Slot(
                    column,
                    new Source.Value(relation, slots.size()),
                    ResultColumn.named(column),
                    slots.size() >= function.columns().size()));
        }
        return Bound.of(
                relation, new Source(alias, "main", slots.subList(0, slots.size() - 1), slots.get(slots.size() - 1)));
    }

    private Bound view(View view, String alias) {
        for (View open : statement.openViews) {
            if (open.schema().equals(view.schema()) && open.name().equals(view.name())) {
                throw SqlException.error("view " + view.name() + " is circularly defined");
            }
        }
        if (statement.openViews.size() == Limits.NESTING) {
            throw Limits.tooDeep();
        }
        Scope own = new Scope();
        own.home = view.schema();
        statement.openViews.add(view);
        BoundQuery query = statement.selects.bind(view.select(), own);
        statement.openViews.remove(statement.openViews.size() - 1);
        if (!view.columnNames().isEmpty()
                && view.columnNames().size() != query.outputs().size()) {
            throw SqlException.error("expected " + view.columnNames().size() + " columns for '" + view.name()
                    + "' but got " + query.outputs().size());
        }
        return asTable(
                query,
                null,
                namesOf(view.columnNames(), query.outputs(), true),
                alias,
                view.schema().name());
    }

    private Bound common(CommonTables.Entry entry, String alias) {
        List<String> declared = new ArrayList<>();
        for (Name column : entry.definition.columns()) {
            declared.add(column.text());
        }
        BoundQuery currentRow = outer.equals(entry.recursiveScope) ? entry.currentRow : null;
        BoundQuery query = currentRow != null ? currentRow : entry.bind(statement);
        List<Output> outputs = query.outputs();
        if (!declared.isEmpty() && declared.size() != outputs.size()) {
            throw SqlException.error("table " + entry.definition.name() + " has " + outputs.size() + " values for "
                    + declared.size() + " columns");
        }
        return asTable(query, currentRow != null ? null : entry.shared, namesOf(declared, outputs, false), alias, null);
    }

    private static List<String> namesOf(List<String> declared, List<Output> outputs, boolean inSchema) {
        return declared.isEmpty() ? Binder.tableColumnNames(outputs, inSchema) : Names.distinct(declared);
    }

    private Bound asTable(
            BoundQuery query, @Nullable Subquery shared, List<String> names, String alias, @Nullable String database) {
        Relation.Content content = shared != null ? new Relation.Shared(shared) : new Relation.Derived(query.query());
        RelationBuilder relation = new RelationBuilder(statement.ids.next(), alias, content);
        IntFunction<Expr> values = column -> query.outputs().get(column).in(relation.source, column);
        List<Slot> slots = new ArrayList<>();
        for (String name : names) {
            slots.add(new Slot(
                    name,
                    new Source.Value(values, slots.size()),
                    query.outputs().get(slots.size()).description(),
                    false));
        }
        return Bound.of(relation, new Source(alias, database, slots, null));
    }

    /** A join in parentheses is a subquery of all its columns, whose tables keep their names. */
    private Bound nested(List<From> tables, @Nullable String alias) {
        Scope inner = new Scope(outer);
        BlockBuilder query = new BlockBuilder(statement.ids);
        inner.query = query;
        FromBinder from = new FromBinder(statement, inner, query);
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
        Bound whole = asTable(query.build(), null, names, "(join)", null);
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
