package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.ddl.NameScope.Common;
import dev.gemel.sql.ddl.NameScope.Source;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.runtime.Engine;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds what the names in a stored query mean, for ALTER TABLE. It knows only scopes, not types or functions, and so
 * accepts what SQLite's ALTER TABLE accepts even where the query could not run.
 */
final class QueryNames {
    /** What is done about a name that means nothing. */
    enum Strictness {
        /** Nothing; the table may be created later. */
        LENIENT,
        /** It is an error, unless it is in double quotes and can be a string. */
        STRICT,
        NO_STRINGS
    }

    private final Catalog catalog;
    private final Engine engine;
    private final Strictness strictness;

    /** The views being expanded, innermost last. */
    private final List<String> views = new ArrayList<>();

    private final Map<String, Optional<List<String>>> viewColumns = new HashMap<>();
    private Mentions mentions;

    /** The database of the object being walked. Unless that is the temporary one, it sees no other. */
    private SchemaId home;

    /** The object as messages name it. */
    private final String object;

    QueryNames(Catalog catalog, Engine engine, Strictness strictness, Mentions mentions, SchemaId home, String object) {
        this.catalog = catalog;
        this.engine = engine;
        this.strictness = strictness;
        this.mentions = mentions;
        this.home = home;
        this.object = object;
    }

    static List<String> texts(List<Name> names) {
        List<String> texts = new ArrayList<>();
        for (Name name : names) {
            texts.add(name.text());
        }
        return texts;
    }

    static Source sourceOf(Table table) {
        List<String> columns = new ArrayList<>();
        for (Column column : table.columns()) {
            columns.add(column.name());
        }
        return new Source(table.name(), true, table, columns, false);
    }

    /** Returns the names of the result's columns, or null if they cannot be known. */
    @Nullable
    List<String> select(Select select, @Nullable NameScope outer) {
        return select(select, outer, null);
    }

    private @Nullable List<String> select(Select select, @Nullable NameScope outer, @Nullable Common defining) {
        NameScope with = new NameScope(outer);
        for (With.Definition definition : select.with().tables()) {
            with.commons.add(new Common(definition, with));
        }
        List<String> names = null;
        List<NameScope> scopes = new ArrayList<>();
        for (Select.Core core : select.cores()) {
            NameScope scope = new NameScope(with);
            List<String> own =
                    core instanceof Select.Simple simple ? simple(simple, scope) : values((Select.Values) core, scope);
            if (scopes.isEmpty()) {
                names = own;
                if (defining != null && defining.columns == null) {
                    defining.columns = own;
                }
            }
            scopes.add(scope);
        }
        for (Ordering term : select.orderBy()) {
            orderBy(term.expression(), scopes);
        }
        expression(select.limit(), with);
        expression(select.offset(), with);
        for (Common common : with.commons) {
            enter(common);
        }
        return names;
    }

    /** A term is an alias if it can be, and else belongs to the first SELECT that knows it. */
    private void orderBy(Expression term, List<NameScope> scopes) {
        Expression bare = term instanceof Expression.Collate collate ? collate.operand() : term;
        for (NameScope scope : scopes) {
            if (bare instanceof Expression.ColumnName name
                    && name.table() == null
                    && NameScope.contains(scope.aliases, name.column().text())) {
                return;
            }
            if (knows(scope, term)) {
                expression(term, scope);
                return;
            }
        }
        expression(term, scopes.get(0));
    }

    private static boolean knows(NameScope scope, Expression term) {
        boolean known = !(term instanceof Expression.ColumnName name)
                || !scope.find(name.table(), name.column().text()).isEmpty();
        for (Expression child : term.children()) {
            known = known && knows(scope, child);
        }
        return known;
    }

    private List<String> values(Select.Values values, NameScope scope) {
        for (List<Expression> row : values.rows()) {
            expressions(row, scope);
        }
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= values.rows().get(0).size(); i++) {
            names.add("column" + i);
        }
        return names;
    }

    private @Nullable List<String> simple(Select.Simple select, NameScope scope) {
        addSources(select.from(), scope);
        List<String> names = new ArrayList<>();
        List<String> aliases = new ArrayList<>();
        boolean known = true;
        for (Select.Item item : select.items()) {
            if (item instanceof Select.Result result) {
                expression(result.expression(), scope);
                Expression bare = result.expression() instanceof Expression.Collate collate
                        ? collate.operand()
                        : result.expression();
                if (result.alias() != null) {
                    aliases.add(result.alias().text());
                }
                names.add(
                        result.alias() != null
                                ? result.alias().text()
                                : bare instanceof Expression.ColumnName name
                                        ? name.column().text()
                                        : result.text());
            } else {
                known &= star(((Select.Star) item).table(), scope, names);
            }
        }
        scope.aliases.addAll(aliases);
        joinConditions(select.from(), scope);
        expression(select.where(), scope);
        expressions(select.groupBy(), scope);
        expression(select.having(), scope);
        for (Select.NamedWindow window : select.windows()) {
            expressions(window.window().expressions(), scope);
        }
        return known ? names : null;
    }

    private boolean star(@Nullable Name qualifier, NameScope scope, List<String> names) {
        boolean known = true;
        boolean found = false;
        for (Source source : scope.sources) {
            if (qualifier == null || source.isCalled(qualifier.text())) {
                found = true;
                known &= source.columns() != null;
                names.addAll(source.columns() == null ? List.of() : source.columns());
                if (qualifier != null && source.ownName() && source.table() != null) {
                    mentions.table(source.table(), qualifier);
                }
            }
        }
        if (!found) {
            fail(
                    SqlException.Kind.NO_SUCH_TABLE,
                    qualifier == null ? "no tables specified" : "no such table: " + qualifier);
        }
        return known;
    }

    void addSources(List<From> tables, NameScope scope) {
        for (From from : tables) {
            int before = scope.sources.size();
            String alias = from.alias() == null ? null : from.alias().text();
            if (from.source() instanceof From.Named named) {
                Source source = named(named.name(), scope);
                scope.sources.add(alias == null ? source : source.as(alias, false));
            } else if (from.source() instanceof From.Derived derived) {
                scope.sources.add(new Source(alias, false, null, select(derived.query(), scope.outer), false));
            } else {
                addSources(((From.Nested) from.source()).tables(), scope);
                if (alias != null) {
                    List<String> columns = new ArrayList<>();
                    scope.sources.add(
                            new Source(alias, false, null, star(null, scope, columns) ? columns : null, true));
                }
            }
            merge(from, scope, before);
        }
    }

    private void merge(From from, NameScope scope, int firstOnRight) {
        List<Source> left = scope.sources.subList(0, firstOnRight);
        List<Source> right = scope.sources.subList(firstOnRight, scope.sources.size());
        for (String column : texts(from.using())) {
            if (left.stream().noneMatch(source -> source.has(column))
                    || right.stream().noneMatch(source -> source.has(column))) {
                fail(
                        SqlException.Kind.ERROR,
                        "cannot join using column " + column + " - column not present in both tables");
            }
            scope.merged.add(column);
        }
        for (Source source : right) {
            if (from.natural() && source.columns() != null) {
                scope.merged.addAll(source.columns());
            }
        }
    }

    void joinConditions(List<From> tables, NameScope scope) {
        for (From from : tables) {
            if (from.source() instanceof From.Nested nested) {
                joinConditions(nested.tables(), scope);
            } else if (from.source() instanceof From.Named named && named.arguments() != null) {
                expressions(named.arguments(), scope);
            }
            expression(from.on(), scope);
        }
    }

    /** Looks up a table, view, common table expression or table-valued function. */
    Source named(QualifiedName qualified, NameScope scope) {
        String name = qualified.name().text();
        String database = qualified.databaseText();
        Common common = database == null ? scope.common(name) : null;
        if (common != null) {
            enter(common);
            return new Source(name, false, null, common.columns, false);
        }
        // Only a new definition is held to the name: its file may have had another one when it was stored.
        if (!home.isTemp()
                && database != null
                && !Names.same(database, home.name())
                && strictness == Strictness.LENIENT) {
            throw SqlException.error(object + " cannot reference objects in database " + database);
        }
        return stored(home.isTemp() ? database : home.name(), qualified.name());
    }

    Source stored(@Nullable String database, Name name) {
        Table table = catalog.table(database, name.text());
        View view = catalog.view(database, name.text());
        if (table != null) {
            mentions.table(table, name);
            return new Source(name.text(), true, table, sourceOf(table).columns(), false);
        } else if (view != null) {
            return new Source(
                    name.text(), false, null, strictness == Strictness.LENIENT ? null : columnsOf(view), false);
        }
        TableFunction function = engine.tableFunction(name.text());
        if (function == null) {
            fail(SqlException.Kind.NO_SUCH_TABLE, "no such table: " + (database == null ? "" : database + ".") + name);
            return new Source(name.text(), false, null, null, false);
        }
        List<String> columns = new ArrayList<>(function.columns());
        columns.addAll(function.parameters());
        return new Source(name.text(), false, null, columns, false);
    }

    private void enter(Common common) {
        if (!common.entered) {
            common.entered = true;
            common.columns = common.definition.columns().isEmpty() ? null : texts(common.definition.columns());
            select(common.definition.query(), common.scope, common);
        }
    }

    private @Nullable List<String> columnsOf(View view) {
        String key = view.schema().name() + "." + Names.fold(view.name());
        Optional<List<String>> known = viewColumns.get(key);
        if (known != null) {
            return known.orElse(null);
        }
        if (views.contains(key)) {
            throw SqlException.error("view " + view.name() + " is circularly defined");
        }
        Mentions outerMentions = mentions;
        SchemaId outerHome = home;
        mentions = Mentions.IGNORED;
        home = view.schema();
        views.add(key);
        List<String> names = select(view.select(), null);
        views.remove(key);
        mentions = outerMentions;
        home = outerHome;
        List<String> columns = view.columnNames().isEmpty() ? names : view.columnNames();
        viewColumns.put(key, Optional.ofNullable(columns));
        return columns;
    }

    void expressions(List<Expression> expressions, NameScope scope) {
        for (Expression expression : expressions) {
            expression(expression, scope);
        }
    }

    void expression(@Nullable Expression expression, NameScope scope) {
        if (expression instanceof Expression.ColumnName name) {
            column(name, scope);
        } else if (expression != null) {
            expressions(expression.children(), scope);
            Select query = expression.query();
            if (query != null) {
                select(query, scope);
            }
        }
    }

    private void column(Expression.ColumnName name, NameScope innermost) {
        String column = name.column().text();
        for (NameScope scope = innermost; scope != null; scope = scope.outer) {
            List<Source> found = scope.find(name.table(), column);
            if (found.size() > 1 && name.table() == null && !NameScope.contains(scope.merged, column)) {
                fail(SqlException.Kind.ERROR, "ambiguous column name: " + name);
            }
            if (!found.isEmpty()) {
                mention(found.get(0), name);
                return;
            }
            if (name.table() == null && NameScope.contains(scope.aliases, column)) {
                return;
            }
        }
        if (name.table() == null && name.column().quote() == '"' && strictness != Strictness.NO_STRINGS) {
            mentions.string(name.column());
        } else if (!ExpressionRules.isTruthValue(name)) {
            fail(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + name);
        }
    }

    private void mention(Source source, Expression.ColumnName name) {
        Table table = source.table();
        if (table != null) {
            mentions.column(table, name.column());
            if (name.table() != null && source.ownName()) {
                mentions.table(table, name.table());
            }
        }
    }

    private void fail(SqlException.Kind kind, String message) {
        if (strictness != Strictness.LENIENT) {
            throw new SqlException(kind, message);
        }
    }
}
