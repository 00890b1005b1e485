package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Span;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What names mean at one place in a statement. A name that a scope does not know is looked up in its parent. The public
 * methods each return a new scope within this one.
 */
public final class Scope {
    /** The quote of a name that means the rowid, even where columns have taken all its names. */
    private static final char TRUE_ROWID = 1;

    final @Nullable Scope parent;
    final List<Source> sources = new ArrayList<>();

    /** What unqualified names can mean, in the order of {@code *}. */
    final List<Slot> visible = new ArrayList<>();

    /** Null outside a SELECT. */
    @Nullable
    BlockBuilder query;

    /** The result list, where its aliases may be used. */
    List<Select.Item> aliases = List.of();

    List<Select.NamedWindow> windows = List.of();
    boolean allowsAggregates;
    boolean allowsWindows;

    @Nullable
    CommonTables commonTables;

    /** The database of the view or trigger that is being bound, if any. Only the temporary one sees others. */
    @Nullable
    SchemaId home;

    boolean inTrigger;

    /** Whether it is that of a table's own expressions, as a query reads them. */
    boolean ofDefinition;

    /** See {@link CallSite#storedIn()}. */
    @Nullable
    String storedIn;

    private boolean qualifiedOnly;

    /** The scope of a statement. */
    public Scope() {
        this.parent = null;
    }

    Scope(Scope parent) {
        this.parent = parent;
        this.commonTables = parent.commonTables;
        this.home = parent.home;
        this.inTrigger = parent.inTrigger;
        this.storedIn = parent.storedIn;
    }

    /** The rowid of the table with that name or alias, for a query that a writer makes up. */
    public static Expression rowidOf(String table) {
        return new Expression.ColumnName(null, Name.of(table), new Name("rowid", TRUE_ROWID, new Span(0, 0)));
    }

    /**
     * Adds a row that a writer holds.
     *
     * @param table null for a view
     * @param values gives the expression of each column, and after the last that of the rowid
     * @param qualifiedOnly true for NEW, OLD and excluded
     */
    public Scope withRow(
            String name, List<Column> columns, @Nullable Table table, IntFunction<Expr> values, boolean qualifiedOnly) {
        Scope scope = new Scope(this);
        Source source = table == null
                ? new Source(name, null, Source.slots(columns, null, values), null)
                : Source.of(name, table, values);
        scope.sources.add(source);
        scope.qualifiedOnly = qualifiedOnly;
        if (!qualifiedOnly) {
            scope.visible.addAll(source.columns());
        }
        return scope;
    }

    /** Adds the common table expressions of a statement that writes. */
    public Scope with(With with) {
        return with(with, null);
    }

    Scope with(With with, @Nullable Select user) {
        if (with.tables().isEmpty()) {
            return this;
        }
        Scope scope = new Scope(this);
        scope.commonTables = new CommonTables(with, commonTables, scope, user);
        return scope;
    }

    /** The scope of a trigger's body, where RAISE is allowed. One that is not temporary sees only its own schema. */
    public Scope inTrigger(SchemaId schema) {
        Scope scope = new Scope(this);
        scope.inTrigger = true;
        scope.home = schema;
        return scope;
    }

    /**
     * The scope of an expression whose value is stored, and which may have no subquery, parameter or volatile function.
     *
     * @param place "an index", "a CHECK constraint" or "a generated column"
     */
    public Scope storedIn(String place) {
        Scope scope = new Scope(this);
        scope.storedIn = place;
        return scope;
    }

    /** In a stored definition, a column's database is the name that its own had at the time, and so says nothing. */
    Expression.ColumnName asMeant(Expression.ColumnName name) {
        boolean stored = storedIn != null || ofDefinition || (home != null && !home.isTemp());
        return stored && name.database() != null ? new Expression.ColumnName(null, name.table(), name.column()) : name;
    }

    /** Looks in this scope alone. */
    @Nullable
    Slot find(Expression.ColumnName name) {
        Name table = name.table();

        List<Source> candidates = new ArrayList<>();
        List<Slot> slots = table == null ? visible : new ArrayList<>();
        for (Source source : sources) {
            if (table == null ? !qualifiedOnly : source.isNamed(name.database(), table)) {
                candidates.add(source);
                if (table != null) {
                    slots.addAll(source.columns());
                }
            }
        }
        Slot found = null;
        for (Slot slot : name.column().quote() == TRUE_ROWID ? List.<Slot>of() : slots) {
            if (Names.same(slot.name(), name.column().text())) {
                if (found != null && !visible.contains(slot)) {
                    // USING has made it one with the column of an earlier table of the same name.
                    continue;
                } else if (found != null) {
                    throw SqlException.error("ambiguous column name: " + name);
                }
                found = slot;
            }
        }
        return found != null || !isRowid(name.column().text()) ? found : rowid(candidates, name);
    }

    /** A star cannot bring two columns whose qualified names are the same. */
    void requireUnambiguous(List<Slot> starred) {
        Set<String> names = new HashSet<>();
        for (Source source : sources.size() > 1 ? sources : List.<Source>of()) {
            for (Slot slot : source.columns()) {
                String name = source.database() + "." + source.name() + "." + slot.name();
                if (source.database() != null
                        && !slot.hidden()
                        && starred.contains(slot)
                        && !names.add(Names.fold(name))) {
                    throw SqlException.error("ambiguous column name: " + name);
                }
            }
        }
    }

    private static @Nullable Slot rowid(List<Source> candidates, Expression.ColumnName name) {
        Slot found = null;
        for (Source source : candidates) {
            if (source.rowid() != null) {
                if (found != null) {
                    throw SqlException.error("ambiguous column name: " + name);
                }
                found = source.rowid();
                if (name.column().quote() == TRUE_ROWID) {
                    // The writer's table comes first, and another may share its alias.
                    break;
                }
            }
        }
        return found;
    }

    private static boolean isRowid(String name) {
        return Names.same(name, "rowid") || Names.same(name, "_rowid_") || Names.same(name, "oid");
    }

    /** The result column that has this alias. */
    static Select.@Nullable Result aliased(List<Select.Item> items, Expression expression) {
        if (expression instanceof Expression.ColumnName name && name.table() == null) {
            for (Select.Item item : items) {
                if (item instanceof Select.Result result
                        && result.alias() != null
                        && Names.same(result.alias().text(), name.column().text())) {
                    return result;
                }
            }
        }
        return null;
    }
}
