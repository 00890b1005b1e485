package dev.gemel.sql.ddl;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the names in one part of a definition can mean. */
final class NameScope {
    /**
     * Something with columns.
     *
     * @param name what qualifies its columns; null for a subquery without an alias
     * @param ownName whether that is the table's name and not an alias
     * @param columns null when they cannot be known
     * @param qualifiedOnly for NEW, OLD and excluded
     */
    record Source(
            @Nullable String name,
            boolean ownName,
            @Nullable Table table,
            @Nullable List<String> columns,
            boolean qualifiedOnly) {
        boolean isCalled(String qualifier) {
            return name != null && Names.same(name, qualifier);
        }

        boolean has(String column) {
            return columns == null || contains(columns, column);
        }

        Source as(String alias, boolean needsQualifier) {
            return new Source(alias, false, table, columns, needsQualifier);
        }
    }

    /** A common table expression. Its columns are known once its first SELECT has been walked. */
    static final class Common {
        final With.Definition definition;
        final NameScope scope;
        boolean entered;

        @Nullable
        List<String> columns;

        Common(With.Definition definition, NameScope scope) {
            this.definition = definition;
            this.scope = scope;
        }
    }

    final @Nullable NameScope outer;
    final List<Source> sources = new ArrayList<>();
    final List<Common> commons = new ArrayList<>();

    /** The aliases of the result list, once they are visible. */
    final List<String> aliases = new ArrayList<>();

    /** The columns that USING or NATURAL has made one. */
    final List<String> merged = new ArrayList<>();

    NameScope(@Nullable NameScope outer) {
        this.outer = outer;
    }

    static boolean contains(List<String> names, String name) {
        for (String each : names) {
            if (Names.same(each, name)) {
                return true;
            }
        }
        return false;
    }

    @Nullable
    Common common(String name) {
        for (Common common : commons) {
            if (Names.same(common.definition.name().text(), name)) {
                return common;
            }
        }
        return outer == null ? null : outer.common(name);
    }

    /** The sources of this scope alone in which a column's name is found. */
    List<Source> find(@Nullable Name qualifier, String column) {
        List<Source> found = new ArrayList<>();
        List<Source> withRowid = new ArrayList<>();
        for (Source source : sources) {
            if (qualifier == null ? !source.qualifiedOnly() : source.isCalled(qualifier.text())) {
                if (source.has(column)) {
                    found.add(source);
                } else if (Names.isRowid(column)
                        && (source.table() == null || !source.table().withoutRowid())) {
                    withRowid.add(source);
                }
            }
        }
        return found.isEmpty() && withRowid.size() == 1 ? withRowid : found;
    }
}
