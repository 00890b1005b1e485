package dev.gemel.sql.ddl;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.ddl.NameScope.Source;
import dev.gemel.sql.runtime.Engine;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Options;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what the names in a stored table, index, view or trigger mean. */
final class DefinitionNames {
    private final Catalog catalog;
    private final SchemaId schemaId;
    private final Mentions mentions;
    private final QueryNames queries;

    /** Takes the object as messages name it, such as {@code view v}. */
    DefinitionNames(
            Catalog catalog,
            Engine engine,
            SchemaId schemaId,
            String object,
            QueryNames.Strictness strictness,
            Mentions mentions) {
        this.catalog = catalog;
        this.schemaId = schemaId;
        this.mentions = mentions;
        this.queries = new QueryNames(catalog, engine, strictness, mentions, schemaId, object);
    }

    void walk(Statement definition) {
        if (definition instanceof CreateTable table) {
            table(table);
        } else if (definition instanceof CreateVirtualTable table) {
            queries.stored(catalog.schema(schemaId).name(), table.name().name());
        } else if (definition instanceof CreateIndex index) {
            NameScope scope = scopeOf(queries.stored(catalog.schema(schemaId).name(), index.table()), null);
            terms(index.terms(), scope);
            queries.expression(index.where(), scope);
        } else if (definition instanceof CreateView view) {
            queries.select(view.query(), null);
        } else {
            trigger((CreateTrigger) definition);
        }
    }

    private static NameScope scopeOf(Source source, @Nullable NameScope outer) {
        NameScope scope = new NameScope(outer);
        scope.sources.add(source);
        return scope;
    }

    private void table(CreateTable definition) {
        Source self = queries.stored(
                catalog.schema(schemaId).name(), definition.name().name());
        NameScope scope = scopeOf(self, null);
        for (ColumnDefinition column : definition.columns()) {
            columns(self.table(), List.of(column.name()));
            constraints(column.constraints(), self, scope);
        }
        constraints(definition.constraints(), self, scope);
        for (Options.Option option : definition.options() == null
                ? List.<Options.Option>of()
                : definition.options().list()) {
            if (Names.same(option.key().text(), OptionClause.EXPIRE_COLUMN)) {
                columns(self.table(), List.of(new Name(option.value(), '"', option.valueSpan())));
            }
        }
    }

    private void constraints(List<Constraint> constraints, Source self, NameScope scope) {
        for (Constraint constraint : constraints) {
            if (constraint.rule() instanceof Constraint.PrimaryKey key) {
                terms(key.terms(), scope);
            } else if (constraint.rule() instanceof Constraint.Unique key) {
                terms(key.terms(), scope);
            } else if (constraint.rule() instanceof Constraint.Check check) {
                queries.expression(check.condition(), scope);
            } else if (constraint.rule() instanceof Constraint.Generated generated) {
                queries.expression(generated.value(), scope);
            } else if (constraint.rule() instanceof Constraint.References key) {
                columns(self.table(), key.columns());
                Table parent = catalog.schema(schemaId).table(key.parent().text());
                if (parent != null) {
                    mentions.table(parent, key.parent());
                    columns(parent, key.parentColumns());
                }
            }
        }
    }

    private void trigger(CreateTrigger definition) {
        Trigger stored =
                catalog.schema(schemaId).trigger(definition.name().name().text());
        String database = stored == null ? definition.table().databaseText() : stored.tableDatabase();
        Source table = queries.stored(database, definition.table().name());
        columns(table.table(), definition.columns());
        NameScope rows = new NameScope(null);
        if (definition.event() != CreateTrigger.Event.DELETE) {
            rows.sources.add(table.as("new", true));
        }
        if (definition.event() != CreateTrigger.Event.INSERT) {
            rows.sources.add(table.as("old", true));
        }
        queries.expression(definition.when(), rows);
        for (Statement step : definition.body()) {
            if (step instanceof Change change) {
                change(change, rows);
            } else {
                queries.select((Select) step, rows);
            }
        }
    }

    private void change(Change change, NameScope rows) {
        Source target = queries.named(change.target().name(), rows);
        Name alias = change.target().alias();
        NameScope scope = scopeOf(alias == null ? target : target.as(alias.text(), false), rows);
        if (change instanceof Change.Insert insert) {
            columns(target.table(), insert.columns());
            if (insert.source() != null) {
                queries.select(insert.source(), rows);
            }
            scope.sources.add(target.as("excluded", true));
            for (Change.Upsert upsert : insert.upserts()) {
                terms(upsert.target(), scope);
                queries.expression(upsert.targetWhere(), scope);
                assignments(upsert.assignments(), target, scope);
                queries.expression(upsert.where(), scope);
            }
        } else if (change instanceof Change.Update update) {
            queries.addSources(update.from(), scope);
            queries.joinConditions(update.from(), scope);
            assignments(update.assignments(), target, scope);
            queries.expression(update.where(), scope);
        } else {
            queries.expression(((Change.Delete) change).where(), scope);
        }
    }

    private void assignments(List<Change.Assignment> assignments, Source target, NameScope scope) {
        for (Change.Assignment assignment : assignments) {
            columns(target.table(), assignment.columns());
            queries.expression(assignment.value(), scope);
        }
    }

    private void terms(List<Ordering> terms, NameScope scope) {
        for (Ordering term : terms) {
            queries.expression(term.expression(), scope);
        }
    }

    private void columns(@Nullable Table table, List<Name> names) {
        for (int i = 0; table != null && i < names.size(); i++) {
            mentions.column(table, names.get(i));
        }
    }
}
