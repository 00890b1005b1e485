package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.Alter;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Options;
import dev.gemel.sql.syntax.Span;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs ALTER. A failure at any point is undone with the statement. */
final class Alteration {
    private final Schemas schemas;
    private final SessionState state;
    private final Alter alter;
    private final String statementText;
    private final Table table;

    private final Redefinition redefinition;

    Alteration(Schemas schemas, Alter alter, String statementText) {
        this.schemas = schemas;
        this.state = schemas.state();
        this.alter = alter;
        this.statementText = statementText;
        table = target(alter, schemas.catalog());

        redefinition = new Redefinition(schemas, table);
    }

    /** The table that is changed, or whose index is. */
    static Table target(Alter alter, Catalog catalog) {
        String database = alter.name().databaseText();
        String name = alter.name().name().text();
        if (alter.index()) {
            for (Schema schema : catalog.searchPath(database)) {
                Index index = schema.index(name);
                if (index != null) {
                    return Objects.requireNonNull(schema.table(index.tableName()));
                }
            }
            throw SqlException.error("no such index: " + alter.name());
        }
        Table table = catalog.table(database, name);
        if (table != null && Names.isReserved(name)) {
            throw SqlException.error("table " + table.name() + " may not be altered");
        } else if (table == null) {
            throw catalog.view(database, name) == null
                    ? Placement.noSuchTable(alter.name())
                    : viewRefusal(alter.action(), name);
        }
        return table;
    }

    private static SqlException viewRefusal(Alter.Action action, String view) {
        if (action instanceof Alter.AddColumn) {
            return SqlException.error("Cannot add a column to a view");
        } else if (action instanceof Alter.RenameColumn) {
            return SqlException.error("cannot rename columns of view \"" + view + "\"");
        } else if (action instanceof Alter.DropColumn) {
            return SqlException.error("cannot drop column from view \"" + view + "\"");
        }
        return SqlException.error("view " + view + " may not be altered");
    }

    void run() {
        Alter.Action action = alter.action();
        if (table.virtual() != null && !(action instanceof Alter.Rename)) {
            throw SqlException.error(
                    action instanceof Alter.RenameColumn
                            ? "cannot rename columns of virtual table \"" + table.name() + "\""
                            : action instanceof Alter.DropColumn
                                    ? "cannot drop column from virtual table \"" + table.name() + "\""
                                    : "virtual tables may not be altered");
        }
        List<Table> followers = schemas.catalog().schema(table.schema()).followersOf(table.name());
        if (action instanceof Alter.SetType && !followers.isEmpty()) {
            // A new affinity can change the text of a value.
            throw SqlException.error("cannot change a type in " + table.name() + " while "
                    + followers.get(0).name() + " follows it");
        }
        apply(action);
        VirtualTables.checkFollowers(schemas.catalog().schema(table.schema()), table.name());
    }

    private void apply(Alter.Action action) {
        if (action instanceof Alter.Rename rename) {
            new Renaming(schemas, table).renameTable(rename.to().text());
        } else if (action instanceof Alter.RenameColumn rename) {
            column(rename.column(), "\"");
            new Renaming(schemas, table).renameColumn(rename.column().text(), rename.to());
        } else if (action instanceof Alter.AddColumn add) {
            addColumn(add.column());
        } else if (action instanceof Alter.DropColumn drop) {
            dropColumn(drop.column());
        } else if (action instanceof Alter.AddConstraint add) {
            addConstraint(add.constraint());
        } else if (action instanceof Alter.DropConstraint drop) {
            dropConstraint(drop.constraint());
        } else if (action instanceof Alter.SetNotNull set) {
            setNotNull(column(set.column(), ""), set.clause());
        } else if (action instanceof Alter.SetDefault set) {
            // Rows from before the column was added read as its default, and must go on reading as the old one.
            redefinition.rewrite(textOf(table)
                    .setConstraint(column(set.column(), ""), Constraint.Default.class, written(set.clause())));
        } else if (action instanceof Alter.SetType set) {
            setType(column(set.column(), ""), set.type());
        } else if (action instanceof Alter.SetOptions set) {
            setOptions(set.options());
        }
    }

    private static TableText textOf(Table defined) {
        return new TableText(
                defined.sql(), (CreateTable) SqlParser.one(defined.sql()).statement());
    }

    private @Nullable String written(@Nullable Span span) {
        return span == null ? null : span.in(statementText);
    }

    private int column(Name name, String quote) {
        int column = table.columnIndex(name.text());
        if (column < 0) {
            throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + quote + name + quote);
        }
        return column;
    }

    private void addColumn(ColumnDefinition definition) {
        for (Constraint constraint : definition.constraints()) {
            if (constraint.rule() instanceof Constraint.PrimaryKey) {
                throw SqlException.error("Cannot add a PRIMARY KEY column");
            } else if (constraint.rule() instanceof Constraint.Unique) {
                throw SqlException.error("Cannot add a UNIQUE column");
            }
        }
        String sql = textOf(table).addColumn(definition.span().in(statementText));
        boolean fills = ExistingRows.needsFilling(definition) && !new ExistingRows(schemas, table).isEmpty();
        new ExistingRows(schemas, fills ? redefinition.rewrite(sql) : redefinition.keepRows(sql))
                .checkNewColumn(definition);
    }

    private void dropColumn(Name name) {
        int column = column(name, "\"");
        boolean unique = false;
        for (Constraint constraint :
                textOf(table).syntax().columns().get(column).constraints()) {
            unique |= constraint.rule() instanceof Constraint.Unique;
        }
        if (unique || table.primaryKeyPosition(column) >= 0) {
            throw SqlException.error("cannot drop " + (table.primaryKeyPosition(column) >= 0 ? "PRIMARY KEY" : "UNIQUE")
                    + " column: \"" + name + "\"");
        } else if (table.columns().size() == 1) {
            throw SqlException.error("cannot drop column \"" + name + "\": no other columns exist");
        }
        Renaming renaming = new Renaming(schemas, table);
        renaming.quoteStrings();
        Table quoted = target(alter, schemas.catalog());
        String sql = textOf(quoted).dropColumn(column);
        Redefinition without = new Redefinition(schemas, quoted);
        try {
            without.draft(sql);
        } catch (SqlException e) {
            throw new SqlException(
                    SqlException.Kind.ERROR,
                    "error in table " + table.name() + " after drop column: " + e.getMessage(),
                    e);
        }
        Table empty = without.withNewTrees(sql);
        renaming.check(" after drop column", QueryNames.Strictness.NO_STRINGS);
        without.copyRows(empty);
    }

    private void addConstraint(Constraint constraint) {
        if (constraint.rule() instanceof Constraint.PrimaryKey) {
            throw SqlException.unsupported("adding a PRIMARY KEY");
        } else if (constraint.name() != null
                && textOf(table).constraint(constraint.name().text()) != null) {
            throw SqlException.error("constraint " + constraint.name() + " already exists");
        }
        Table altered = redefinition.keepRows(
                textOf(table).addConstraint(constraint.span().in(statementText)));
        ExistingRows rows = new ExistingRows(schemas, altered);
        if (constraint.rule() instanceof Constraint.Check) {
            rows.check(altered.checks().get(altered.checks().size() - 1));
        } else if (constraint.rule() instanceof Constraint.References) {
            rows.check(altered.foreignKeys().get(altered.foreignKeys().size() - 1));
        }
    }

    private void dropConstraint(Name name) {
        Constraint constraint = textOf(table).constraint(name.text());
        if (constraint == null) {
            throw SqlException.error("no such constraint: " + name);
        }
        Constraint.Rule rule = constraint.rule();
        if (rule instanceof Constraint.PrimaryKey
                || rule instanceof Constraint.Generated
                || rule instanceof Constraint.Collation) {
            throw SqlException.error("constraint may not be dropped: " + name);
        } else if (rule instanceof Constraint.References && state.writes().deferredViolations() > 0) {
            throw SqlException.error("a foreign key cannot be dropped while the transaction has violations to mend");
        } else if (rule instanceof Constraint.Default) {
            redefinition.rewrite(textOf(table).dropConstraint(constraint));
        } else {
            redefinition.keepRows(textOf(table).dropConstraint(constraint));
        }
    }

    private void setNotNull(int column, @Nullable Span clause) {
        if (clause != null) {
            new ExistingRows(schemas, table).checkNotNull(table.columns().get(column));
        }
        redefinition.keepRows(textOf(table).setConstraint(column, Constraint.NotNull.class, written(clause)));
    }

    /** New affinity can part a child from its parent, at either end of a foreign key. */
    private void setType(int column, String type) {
        Table altered = redefinition.rewrite(textOf(table).setType(column, type));
        Schema schema = schemas.catalog().schema(table.schema());
        for (ForeignKey key : altered.foreignKeys()) {
            if (key.columns().contains(column)) {
                new ExistingRows(schemas, altered).check(key);
            }
        }
        for (ForeignKey key : schema.referencesTo(table.name())) {
            if (key.parentColumns().isEmpty()
                    ? table.primaryKeyPosition(column) >= 0
                    : NameScope.contains(
                            key.parentColumns(), table.columns().get(column).name())) {
                new ExistingRows(schemas, Objects.requireNonNull(schema.table(key.childTable()))).check(key);
            }
        }
    }

    private void setOptions(Options changes) {
        if (alter.index()) {
            StoredSchema stored = schemas.stored(table.schema());
            String name = alter.name().name().text();
            if (Objects.requireNonNull(stored.schema().index(name)).sql() == null) {
                throw SqlException.error(
                        "the index of a UNIQUE or PRIMARY KEY constraint follows its table: use ALTER TABLE");
            }
            OptionClause.forIndex(changes, table.options());
            Entry entry = stored.entry(Entry.INDEX, name);
            String merged = OptionClause.merge(
                    entry.text(), entry.syntax(CreateIndex.class).options(), changes, statementText);
            stored.replace(entry, entry.withSql(merged));
            schemas.publish(table.schema());
        } else {
            redefinition.keepRows(
                    OptionClause.merge(table.sql(), textOf(table).syntax().options(), changes, statementText));
        }
        Table altered = target(alter, schemas.catalog());
        schemas.declare(table.schema(), altered.treeId(), altered.options());
        for (Index index : altered.indexes()) {
            schemas.declare(table.schema(), index.treeId(), index.options());
        }
    }
}
