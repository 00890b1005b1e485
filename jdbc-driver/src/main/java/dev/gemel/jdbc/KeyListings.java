package dev.gemel.jdbc;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Constraint;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The listings of {@link DatabaseMetaData} for keys and indexes. They take a table's name, not a pattern. */
abstract class KeyListings extends AbsentObjects {
    abstract Catalog catalog() throws SQLException;

    /**
     * The databases that a caller's schema or schema pattern means, in the order in which SQL searches them. Only an
     * attached one counts as a JDBC schema. The other two are left out only where an attached one is asked for by name.
     */
    final List<Schema> schemas(@Nullable String pattern) throws SQLException {
        Catalog catalog = catalog();
        Schema named = pattern == null ? null : catalog.schema(pattern);
        if (named != null && schemaName(named.id()) != null) {
            return List.of(named);
        }
        List<Schema> found = new ArrayList<>();
        for (Schema schema : catalog.searchPath(null)) {
            if (schemaName(schema.id()) == null || new NamePattern(pattern).matches(schema.name())) {
                found.add(schema);
            }
        }
        return found;
    }

    static @Nullable String schemaName(SchemaId id) {
        return id.isMain() || id.isTemp() ? null : id.name();
    }

    /** The table that this name means, or for null every table. */
    private static List<Table> tables(List<Schema> schemas, @Nullable String name) {
        List<Table> all = new ArrayList<>();
        for (Schema schema : schemas) {
            Table table = name == null ? null : schema.table(name);
            if (name == null) {
                all.addAll(schema.tables());
            } else if (table != null || schema.view(name) != null) {
                return table == null ? List.of() : List.of(table);
            }
        }
        return all;
    }

    @Override
    public final ResultSet getPrimaryKeys(String catalog, String schema, @Nullable String tableName)
            throws SQLException {
        Listing listing = listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #KEY_SEQ PK_NAME");
        for (Table table : tables(schemas(schema), tableName)) {
            int sequence = 1;
            for (IndexColumn term : table.primaryKey()) {
                listing.add(
                        null,
                        schemaName(table.schema()),
                        table.name(),
                        name(table, term.column()),
                        sequence++,
                        table.primaryKeyName());
            }
        }
        return listing.result(3, 4);
    }

    @Override
    public final ResultSet getBestRowIdentifier(
            String catalog, String schema, String tableName, int scope, boolean nullable) throws SQLException {
        Listing listing = listing(
                "#SCOPE COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH #DECIMAL_DIGITS #PSEUDO_COLUMN");
        for (Table table : tables(schemas(schema), tableName)) {
            boolean usable = !table.primaryKey().isEmpty();
            for (IndexColumn term : table.primaryKey()) {
                usable &= nullable
                        || table.rowidAlias() >= 0
                        || table.columns().get(term.column()).notNull();
            }
            if (!usable) {
                listing.add(bestRowSession, "_rowid_", Types.BIGINT, "INTEGER", 19, null, 0, bestRowPseudo);
                continue;
            }
            for (IndexColumn term : table.primaryKey()) {
                Column column = table.columns().get(term.column());
                DeclaredType type = DeclaredType.parse(column.declaredType());
                listing.add(
                        bestRowSession,
                        column.name(),
                        type.jdbcType(),
                        type.name(),
                        type.precision(),
                        null,
                        type.scale(),
                        bestRowNotPseudo);
            }
        }
        return listing.result();
    }

    @Override
    public final ResultSet getIndexInfo(
            String catalog, String schema, @Nullable String tableName, boolean unique, boolean approximate)
            throws SQLException {
        Listing listing = listing("TABLE_CAT TABLE_SCHEM TABLE_NAME ?NON_UNIQUE INDEX_QUALIFIER INDEX_NAME #TYPE"
                + " #ORDINAL_POSITION COLUMN_NAME ASC_OR_DESC #CARDINALITY #PAGES FILTER_CONDITION");
        for (Table table : tables(schemas(schema), tableName)) {
            for (Index index : table.allIndexes()) {
                int kind = index.treeId() == table.treeId() ? tableIndexClustered : tableIndexOther;
                for (int i = 0; i < index.columns().size() && (index.unique() || !unique); i++) {
                    IndexColumn term = index.columns().get(i);
                    listing.add(
                            null,
                            schemaName(table.schema()),
                            table.name(),
                            !index.unique(),
                            null,
                            index.name(),
                            kind,
                            i + 1,
                            term.column() < 0 ? null : name(table, term.column()),
                            term.descending() ? "D" : "A",
                            0,
                            0,
                            index.whereText());
                }
            }
        }
        return listing.result(4, 7, 6, 8);
    }

    @Override
    public final ResultSet getImportedKeys(String catalog, String schema, String table) throws SQLException {
        return references(schema, null, table).result(3, 9);
    }

    @Override
    public final ResultSet getExportedKeys(String catalog, String schema, String table) throws SQLException {
        return references(schema, table, null).result(7, 9);
    }

    @Override
    public final ResultSet getCrossReference(
            String parentCatalog,
            String parentSchema,
            String parentTable,
            String childCatalog,
            String childSchema,
            String childTable)
            throws SQLException {
        return references(childSchema != null ? childSchema : parentSchema, parentTable, childTable)
                .result(7, 9);
    }

    /** A foreign key's two tables are in one database. */
    private Listing references(@Nullable String schemaName, @Nullable String parentName, @Nullable String childName)
            throws SQLException {
        Listing listing = listing("PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM"
                + " FKTABLE_NAME FKCOLUMN_NAME #KEY_SEQ #UPDATE_RULE #DELETE_RULE FK_NAME PK_NAME #DEFERRABILITY");
        List<Schema> schemas = schemas(schemaName);
        List<Table> named = childName == null ? null : tables(schemas, childName);
        if (named == null && parentName != null) {
            // Of tables with that name, only the one that SQL would mean.
            for (Table parent : tables(schemas, parentName)) {
                schemas = List.of(catalog().schema(parent.schema()));
            }
        }
        for (Schema schema : schemas) {
            for (Table child :
                    named != null ? named : parentName == null ? schema.tables() : children(schema, parentName)) {
                List<ForeignKey> keys = child.schema().equals(schema.id()) ? child.foreignKeys() : List.of();
                for (int i = 0; i < keys.size(); i++) {
                    ForeignKey key = keys.get(i);
                    if (parentName == null || Names.same(parentName, key.parentTable())) {
                        addReference(listing, child, key, keyName(child, i), schema.table(key.parentTable()));
                    }
                }
            }
        }
        return listing;
    }

    private static List<Table> children(Schema schema, String parentName) {
        Map<String, Table> children = new HashMap<>();
        for (ForeignKey key : schema.referencesTo(parentName)) {
            children.put(key.childTable(), Objects.requireNonNull(schema.table(key.childTable())));
        }
        return new ArrayList<>(children.values());
    }

    /** Tools tell keys apart by their names, so one that has none is given {@code table_columns_fkey}. */
    private static String keyName(Table child, int position) {
        ForeignKey key = child.foreignKeys().get(position);
        if (key.name() != null) {
            return key.name();
        }
        StringBuilder name = new StringBuilder(child.name());
        for (int column : key.columns()) {
            name.append('_').append(name(child, column));
        }
        name.append("_fkey");
        for (int i = 0; i < child.foreignKeys().size(); i++) {
            ForeignKey other = child.foreignKeys().get(i);
            String taken = other.name();
            if (taken != null
                    ? Names.same(taken, name.toString())
                    : i < position && other.columns().equals(key.columns())) {
                return name.append(position + 1).toString();
            }
        }
        return name.toString();
    }

    private static void addReference(
            Listing listing, Table child, ForeignKey key, String name, @Nullable Table parent) {
        for (int i = 0; i < key.columns().size(); i++) {
            String parentColumn =
                    key.parentColumns().isEmpty() ? null : key.parentColumns().get(i);
            String keyName = null;
            if (parent != null) {
                int position = parentColumn != null
                        ? parent.columnIndex(parentColumn)
                        : i < parent.primaryKey().size()
                                ? parent.primaryKey().get(i).column()
                                : -1;
                parentColumn = position < 0 ? parentColumn : name(parent, position);
                keyName = parent.primaryKeyPosition(position) < 0 ? null : parent.primaryKeyName();
            }
            listing.add(
                    null,
                    schemaName(child.schema()),
                    parent == null ? key.parentTable() : parent.name(),
                    parentColumn,
                    null,
                    schemaName(child.schema()),
                    child.name(),
                    name(child, key.columns().get(i)),
                    i + 1,
                    rule(key.onUpdate()),
                    rule(key.onDelete()),
                    name,
                    keyName,
                    key.deferred() ? importedKeyInitiallyDeferred : importedKeyNotDeferrable);
        }
    }

    private static int rule(Constraint.Action action) {
        return switch (action) {
            case NO_ACTION -> importedKeyNoAction;
            case RESTRICT -> importedKeyRestrict;
            case CASCADE -> importedKeyCascade;
            case SET_NULL -> importedKeySetNull;
            case SET_DEFAULT -> importedKeySetDefault;
        };
    }

    private static String name(Table table, int column) {
        return table.columns().get(column).name();
    }
}
