package dev.gemel.jdbc;

import dev.gemel.sql.Limits;
import dev.gemel.sql.Setting;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.ResultColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Describes the database from its catalog. There are no JDBC catalogs, so that argument is ignored. */
final class JdbcDatabaseMetaData extends KeyListings {

    private final JdbcConnection connection;

    JdbcDatabaseMetaData(JdbcConnection connection) {
        this.connection = connection;
    }

    @Override
    Listing listing(String columns) throws SQLException {
        connection.checkOpen();
        return new Listing(connection, columns);
    }

    @Override
    Catalog catalog() throws SQLException {
        connection.lock();
        try {
            return connection.session().catalog();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return connection.url();
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public String getDatabaseProductName() throws SQLException {
        return connection.session().settings().get(Setting.PRODUCT_NAME);
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String pattern) throws SQLException {
        Listing listing = listing("TABLE_SCHEM TABLE_CATALOG");
        for (Schema schema : schemas(pattern)) {
            if (schemaName(schema.id()) != null) {
                listing.add(schema.name(), null);
            }
        }
        return listing.result(1);
    }

    @Override
    public ResultSet getTableTypes() throws SQLException {
        Listing listing = listing("TABLE_TYPE");
        for (String type : List.of("LOCAL TEMPORARY", "SYSTEM TABLE", "TABLE", "VIEW")) {
            listing.add(type);
        }
        return listing.result();
    }

    @Override
    public ResultSet getTables(
            String catalog, String schemaPattern, @Nullable String pattern, String @Nullable [] types)
            throws SQLException {
        Listing listing = listing("TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
                + " SELF_REFERENCING_COL_NAME REF_GENERATION");
        NamePattern names = new NamePattern(pattern);
        for (Schema schema : schemas(schemaPattern)) {
            String usual = schema.id().isTemp() ? "LOCAL TEMPORARY" : "TABLE";
            for (Table table : tables(schema, names)) {
                addTable(
                        listing, schema, nameOf(table), Names.isReserved(table.name()) ? "SYSTEM TABLE" : usual, types);
            }
            for (View view : views(schema, names)) {
                addTable(listing, schema, view.name(), "VIEW", types);
            }
        }
        return listing.result(4, 3);
    }

    private static void addTable(Listing listing, Schema schema, String name, String type, String @Nullable [] types) {
        boolean wanted = types == null;
        for (int i = 0; types != null && i < types.length; i++) {
            wanted |= type.equalsIgnoreCase(types[i]);
        }
        if (wanted) {
            listing.add(null, schemaName(schema.id()), name, type, null, null, null, null, null, null);
        }
    }

    /** The tables whose names fit, with the one that lists the others. */
    private static List<Table> tables(Schema schema, NamePattern names) {
        List<Table> found = new ArrayList<>();
        String only = names.onlyName();
        if (only == null) {
            for (Table table : schema.tables()) {
                if (names.matches(table.name())) {
                    found.add(table);
                }
            }
        } else {
            Table table = schema.table(only);
            if (table != null && !table.readOnly()) {
                found.add(table);
            }
        }
        if (!schema.id().isTemp() && names.matches(nameOf(schema.master()))) {
            found.add(schema.master());
        }
        return found;
    }

    private static String nameOf(Table table) {
        return table.readOnly() ? "sqlite_schema" : table.name();
    }

    private static List<View> views(Schema schema, NamePattern names) {
        String only = names.onlyName();
        if (only != null) {
            View view = schema.view(only);
            return view == null ? List.of() : List.of(view);
        }
        List<View> found = new ArrayList<>();
        for (View view : schema.views()) {
            if (names.matches(view.name())) {
                found.add(view);
            }
        }
        return found;
    }

    @Override
    public ResultSet getColumns(
            String catalog, String schemaPattern, @Nullable String tablePattern, @Nullable String pattern)
            throws SQLException {
        Listing listing = listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE"
                + " #BUFFER_LENGTH #DECIMAL_DIGITS #NUM_PREC_RADIX #NULLABLE REMARKS COLUMN_DEF #SQL_DATA_TYPE"
                + " #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA"
                + " SCOPE_TABLE #SOURCE_DATA_TYPE IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
        NamePattern names = new NamePattern(tablePattern);
        NamePattern columnNames = new NamePattern(pattern);
        for (Schema schema : schemas(schemaPattern)) {
            for (Table table : tables(schema, names)) {
                addColumns(
                        listing,
                        schema,
                        nameOf(table),
                        table.columns().subList(0, table.visibleColumns()),
                        table.rowidAlias(),
                        columnNames);
            }
            for (View view : views(schema, names)) {
                addColumns(listing, schema, view.name(), columnsOf(schema, view), -1, columnNames);
            }
        }
        // The sort is stable, and each table's columns are in order.
        return listing.result(3);
    }

    /** A view that no longer compiles has no columns, and does not hide the other tables' ones. */
    private List<Column> columnsOf(Schema schema, View view) throws SQLException {
        List<Column> columns = new ArrayList<>();
        connection.lock();
        try {
            try (Command query = connection
                    .session()
                    .prepare("SELECT * FROM " + Names.quote(schema.name()) + "." + Names.quote(view.name()), 0)) {
                for (ResultColumn column : Objects.requireNonNull(query).columns()) {
                    columns.add(Column.plain(column.label(), column.declaredType()));
                }
            } catch (RuntimeException | VirtualMachineError e) {
                SQLException failure = Errors.translate(e);
                if (failure.getErrorCode() != SqlException.Kind.ERROR.code()) {
                    throw failure;
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
        return columns;
    }

    private static void addColumns(
            Listing listing, Schema schema, String table, List<Column> columns, int rowidAlias, NamePattern names) {
        for (int i = 0; i < columns.size(); i++) {
            Column column = columns.get(i);
            if (names.matches(column.name())) {
                DeclaredType type = DeclaredType.parse(column.declaredType());
                boolean nullable = !column.notNull() && i != rowidAlias;
                int size = type.precision() > 0 || type.numeric() ? type.precision() : Limits.VALUE_BYTES;
                listing.add(
                        null,
                        schemaName(schema.id()),
                        table,
                        column.name(),
                        type.jdbcType(),
                        type.name(),
                        size,
                        null,
                        type.numeric() ? type.scale() : null,
                        10,
                        nullable ? columnNullable : columnNoNulls,
                        null,
                        column.defaultText(),
                        null,
                        null,
                        type.numeric() ? null : Limits.VALUE_BYTES,
                        i + 1,
                        yesOrNo(nullable),
                        null,
                        null,
                        null,
                        null,
                        yesOrNo(i == rowidAlias),
                        yesOrNo(column.generated() != null));
            }
        }
    }

    private static String yesOrNo(boolean yes) {
        return yes ? "YES" : "NO";
    }

    @Override
    public ResultSet getTypeInfo() throws SQLException {
        Listing listing =
                listing("TYPE_NAME #DATA_TYPE #PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS #NULLABLE"
                        + " ?CASE_SENSITIVE #SEARCHABLE ?UNSIGNED_ATTRIBUTE ?FIXED_PREC_SCALE ?AUTO_INCREMENT LOCAL_TYPE_NAME"
                        + " #MINIMUM_SCALE #MAXIMUM_SCALE #SQL_DATA_TYPE #SQL_DATETIME_SUB #NUM_PREC_RADIX");
        for (String name : List.of(
                "INTEGER",
                "BIGINT",
                "REAL",
                "NUMERIC",
                "DECIMAL",
                "BOOLEAN",
                "TEXT",
                "VARCHAR",
                "BLOB",
                "DATE",
                "TIME",
                "TIMESTAMP")) {
            DeclaredType type = DeclaredType.parse(name);
            boolean number = type.numeric();
            listing.add(
                    name,
                    type.jdbcType(),
                    number ? type.precision() : Limits.VALUE_BYTES,
                    number ? null : name.equals("BLOB") ? "x'" : "'",
                    number ? null : "'",
                    null,
                    typeNullable,
                    !number,
                    typeSearchable,
                    false,
                    false,
                    name.equals("INTEGER"),
                    null,
                    0,
                    0,
                    null,
                    null,
                    10);
        }
        return listing.result(2);
    }
}
