package dev.gemel.sql.ddl;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Check;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Table} from CREATE TABLE, and refuses what is wrong with its structure. */
final class TableDefinition {
    static final String AUTOMATIC_INDEX = "sqlite_autoindex_";
    private static final List<String> STRICT_TYPES = List.of("ANY", "BLOB", "INT", "INTEGER", "REAL", "TEXT");

    /** A PRIMARY KEY or UNIQUE constraint that needs an index. */
    private record Key(
            List<IndexColumn> terms,
            boolean primary,
            @Nullable ConflictAction conflict) {}

    private final CreateTable syntax;
    private final String name;
    private final List<Column> columns = new ArrayList<>();
    private final List<Key> keys = new ArrayList<>();
    private final List<Check> checks = new ArrayList<>();
    private final List<ForeignKey> foreignKeys = new ArrayList<>();
    private final Map<String, Integer> positions = new HashMap<>();
    private List<IndexColumn> primaryKey = List.of();
    private @Nullable String primaryKeyName;
    private @Nullable ConflictAction primaryKeyConflict;
    private int rowidAlias = -1;
    private boolean autoincrement;

    private TableDefinition(CreateTable syntax) {
        this.syntax = syntax;
        this.name = syntax.name().name().text();
    }

    /** Gives the ids of trees: first the table's, then those of its constraints' indexes in the order of declaration. */
    interface Trees {
        long idOf(String name, TreeOptions options);
    }

    /** Builds the table with only the indexes of its constraints. */
    static Table build(CreateTable syntax, String sql, SchemaId schemaId, Trees trees) {
        TableDefinition definition = new TableDefinition(syntax);
        definition.addColumns();
        for (int i = 0; i < syntax.columns().size(); i++) {
            definition.addConstraints(syntax.columns().get(i).constraints(), i);
        }
        definition.addConstraints(syntax.constraints(), -1);
        definition.settlePrimaryKey();
        return definition.table(sql, schemaId, trees);
    }

    /** Sorts the indexes of one table's constraints by the numbers that end their names. */
    static List<Index> inOrderOfDeclaration(List<Index> indexes) {
        Map<Integer, Index> numbered = new TreeMap<>();
        for (Index index : indexes) {
            numbered.put(Integer.valueOf(index.name().substring(index.name().lastIndexOf('_') + 1)), index);
        }
        return new ArrayList<>(numbered.values());
    }

    private void addColumns() {
        if (syntax.columns().size() > Limits.COLUMNS) {
            throw SqlException.limit("too many columns on " + name);
        }
        boolean anyPlain = false;
        for (ColumnDefinition column : syntax.columns()) {
            if (positions.put(Names.fold(column.name().text()), columns.size()) != null) {
                throw SqlException.error("duplicate column name: " + column.name());
            }
            Column built = column(column);
            columns.add(built);
            anyPlain |= built.generated() == null;
        }
        if (!anyPlain) {
            throw SqlException.error("must have at least one non-generated column");
        }
    }

    private Column column(ColumnDefinition column) {
        String collation = "BINARY";
        Constraint.NotNull notNull = null;
        Constraint.Default initial = null;
        Constraint.Generated generated = null;
        for (Constraint constraint : column.constraints()) {
            if (constraint.rule() instanceof Constraint.Collation rule) {
                collation = rule.name().text();
            } else if (constraint.rule() instanceof Constraint.NotNull rule) {
                notNull = rule;
            } else if (constraint.rule() instanceof Constraint.Default rule) {
                if (generated != null) {
                    throw SqlException.error("cannot use DEFAULT on a generated column");
                }
                initial = rule;
            } else if (constraint.rule() instanceof Constraint.Generated rule) {
                if (generated != null || initial != null) {
                    throw SqlException.error("error in generated column \"" + column.name() + "\"");
                }
                generated = rule;
            }
        }
        String type = declaredType(column);
        return new Column(
                column.name().text(),
                type,
                syntax.strict() && type.equals("ANY") ? Affinity.BLOB : Affinity.of(type),
                collation,
                notNull != null,
                notNull == null ? null : notNull.conflict(),
                initial == null ? null : initial.value(),
                initial == null ? null : initial.text(),
                generated == null ? null : generated.value(),
                generated == null || generated.stored());
    }

    /** The types that a STRICT table allows are shown in upper case, in any table. */
    private String declaredType(ColumnDefinition column) {
        for (String type : STRICT_TYPES) {
            if (Names.same(type, column.type())) {
                return type;
            }
        }
        if (syntax.strict()) {
            String where = " datatype for " + name + "." + column.name();
            throw SqlException.error(
                    column.type().isEmpty() ? "missing" + where : "unknown" + where + ": \"" + column.type() + "\"");
        }
        return column.type();
    }

    /** Adds the constraints of one column, or with -1 those of the table. */
    private void addConstraints(List<Constraint> constraints, int column) {
        String label = null;
        for (Constraint constraint : constraints) {
            // Within a column, a name also covers the constraints after the one that it stands before.
            label = constraint.name() != null ? constraint.name().text() : column < 0 ? null : label;
            String own = constraint.name() == null ? null : label;
            if (constraint.rule() instanceof Constraint.PrimaryKey rule) {
                addPrimaryKey(rule, column, own);
            } else if (constraint.rule() instanceof Constraint.Unique rule) {
                addKey(new Key(terms(rule.terms(), column, false), false, rule.conflict()));
            } else if (constraint.rule() instanceof Constraint.Check rule) {
                checks.add(new Check(label == null ? rule.text() : label, rule.condition()));
            } else if (constraint.rule() instanceof Constraint.References rule) {
                addForeignKey(rule, column, own);
            }
        }
    }

    private void addPrimaryKey(Constraint.PrimaryKey rule, int column, @Nullable String constraintName) {
        if (!primaryKey.isEmpty()) {
            throw SqlException.error("table \"" + name + "\" has more than one primary key");
        }
        primaryKey = terms(rule.terms(), column, rule.descending());
        primaryKeyName = constraintName;
        primaryKeyConflict = rule.conflict();
        autoincrement = rule.autoincrement();
        for (IndexColumn term : primaryKey) {
            if (columns.get(term.column()).generated() != null) {
                throw SqlException.error("generated columns cannot be part of the PRIMARY KEY");
            }
        }
        int first = primaryKey.get(0).column();
        if (primaryKey.size() == 1 && columns.get(first).declaredType().equals("INTEGER") && !rule.descending()) {
            rowidAlias = first;
        } else if (autoincrement) {
            throw SqlException.error("AUTOINCREMENT is only allowed on an INTEGER PRIMARY KEY");
        } else {
            addKey(new Key(primaryKey, true, rule.conflict()));
        }
    }

    private List<IndexColumn> terms(List<Ordering> written, int column, boolean descending) {
        if (column >= 0) {
            return List.of(new IndexColumn(column, null, columns.get(column).collation(), descending));
        }
        List<IndexColumn> terms = new ArrayList<>();
        for (Ordering ordering : written) {
            IndexColumn term = IndexDefinition.term(ordering, columns);
            if (term.expression() instanceof Expression.ColumnName unknown
                    && unknown.column().quote() != '"') {
                throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + unknown);
            } else if (term.column() < 0) {
                throw SqlException.error("expressions prohibited in PRIMARY KEY and UNIQUE constraints");
            }
            terms.add(term);
        }
        return List.copyOf(terms);
    }

    /** Constraints on the same columns share an index. */
    private void addKey(Key key) {
        for (int i = 0; i < keys.size(); i++) {
            Key other = keys.get(i);
            if (IndexDefinition.sameColumns(key.terms(), other.terms())) {
                if (key.conflict() != null && other.conflict() != null && key.conflict() != other.conflict()) {
                    throw SqlException.error("conflicting ON CONFLICT clauses specified");
                }
                keys.set(
                        i,
                        new Key(
                                other.terms(),
                                key.primary() || other.primary(),
                                other.conflict() == null ? key.conflict() : other.conflict()));
                return;
            }
        }
        keys.add(key);
    }

    private void addForeignKey(Constraint.References rule, int column, @Nullable String constraintName) {
        List<String> parentColumns = new ArrayList<>();
        for (Name parentColumn : rule.parentColumns()) {
            parentColumns.add(parentColumn.text());
        }
        if (column >= 0 && parentColumns.size() > 1) {
            throw SqlException.error("foreign key on " + columns.get(column).name()
                    + " should reference only one column of table " + rule.parent());
        }
        if (column < 0
                && !parentColumns.isEmpty()
                && parentColumns.size() != rule.columns().size()) {
            throw SqlException.error(
                    "number of columns in foreign key does not match the number of columns in the referenced table");
        }
        List<Integer> children = new ArrayList<>(column < 0 ? List.of() : List.of(column));
        for (Name child : rule.columns()) {
            Integer position = positions.get(Names.fold(child.text()));
            if (position == null) {
                throw SqlException.error("unknown column \"" + child + "\" in foreign key definition");
            }
            children.add(position);
        }
        foreignKeys.add(new ForeignKey(
                constraintName,
                name,
                List.copyOf(children),
                rule.parent().text(),
                List.copyOf(parentColumns),
                rule.onDelete(),
                rule.onUpdate(),
                rule.deferred()));
    }

    private void settlePrimaryKey() {
        if (syntax.withoutRowid()) {
            if (autoincrement) {
                throw SqlException.error("AUTOINCREMENT not allowed on WITHOUT ROWID tables");
            }
            if (primaryKey.isEmpty()) {
                throw SqlException.error("PRIMARY KEY missing on table " + name);
            }
            if (rowidAlias >= 0) {
                rowidAlias = -1;
                addKey(new Key(primaryKey, true, primaryKeyConflict));
            }
        }
        if (rowidAlias < 0 && (syntax.withoutRowid() || syntax.strict())) {
            for (IndexColumn term : primaryKey) {
                Column c = columns.get(term.column());
                columns.set(
                        term.column(),
                        new Column(
                                c.name(),
                                c.declaredType(),
                                c.affinity(),
                                c.collation(),
                                true,
                                c.notNullConflict(),
                                c.defaultValue(),
                                c.defaultText(),
                                null,
                                true));
            }
        }
    }

    private Table table(String sql, SchemaId schemaId, Trees trees) {
        TreeOptions options = OptionClause.forTable(syntax.options(), columns);
        long tree = trees.idOf(name, options);
        TreeOptions indexOptions = OptionClause.forIndex(null, options);
        Index clustered = null;
        List<Index> indexes = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            Key key = keys.get(i);
            String indexName = AUTOMATIC_INDEX + name + "_" + (i + 1);
            boolean own = !key.primary() || !syntax.withoutRowid();
            Index index = new Index(
                    indexName,
                    name,
                    own ? trees.idOf(indexName, indexOptions) : tree,
                    own ? key.terms() : distinct(key.terms()),
                    true,
                    key.primary() ? Index.Origin.PRIMARY_KEY : Index.Origin.UNIQUE,
                    key.conflict(),
                    null,
                    null,
                    indexOptions,
                    null);
            if (own) {
                IndexDefinition.insert(indexes, index);
            } else {
                clustered = index;
            }
            if (key.primary()) {
                primaryKey = index.columns();
                primaryKeyConflict = key.conflict();
            }
        }
        return new Table(
                name,
                schemaId,
                tree,
                List.copyOf(columns),
                rowidAlias,
                autoincrement,
                syntax.strict(),
                primaryKey,
                primaryKeyName,
                primaryKeyConflict,
                clustered,
                List.copyOf(indexes),
                List.copyOf(checks),
                List.copyOf(foreignKeys),
                options,
                sql,
                null);
    }

    private static List<IndexColumn> distinct(List<IndexColumn> terms) {
        List<IndexColumn> kept = new ArrayList<>();
        for (IndexColumn term : terms) {
            boolean repeated = false;
            for (IndexColumn earlier : kept) {
                repeated |= IndexDefinition.sameColumns(List.of(term), List.of(earlier));
            }
            if (!repeated) {
                kept.add(term);
            }
        }
        return List.copyOf(kept);
    }
}
