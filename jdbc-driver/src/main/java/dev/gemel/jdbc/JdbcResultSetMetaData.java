package dev.gemel.jdbc;

import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes result columns by their declared types, and a column without one by the value in the current or first row. */
final class JdbcResultSetMetaData extends Unwrappable implements ResultSetMetaData {
    private final List<ResultColumn> columns;
    private final @Nullable JdbcResultSet cursor;

    JdbcResultSetMetaData(List<ResultColumn> columns, @Nullable JdbcResultSet cursor) {
        this.columns = columns;
        this.cursor = cursor;
    }

    private ResultColumn column(int column) throws SQLException {
        if (column < 1 || column > columns.size()) {
            throw Errors.badIndex("column", column, columns.size());
        }
        return columns.get(column - 1);
    }

    /** The value as {@code getObject} gives it; null if there is none to be seen. */
    private @Nullable Object sample(int column) throws SQLException {
        column(column);
        return cursor == null ? null : cursor.sampleObject(column);
    }

    /** Tools choose one getter for a whole column, and that for an integer would drop a later row's fraction. */
    private DeclaredType type(int column) throws SQLException {
        String declared = column(column).declaredType();
        DeclaredType type = declared.isEmpty() ? DeclaredType.of(sample(column)) : DeclaredType.parse(declared);
        JdbcResultSet rows = cursor;
        if (type.isInteger() && rows != null && rows.connection.call(() -> rows.mayHaveFractions(column))) {
            return DeclaredType.of(null);
        }
        return type;
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return column(column).label();
    }

    /** The label, as programs written for sqlite-jdbc expect. */
    @Override
    public String getColumnName(int column) throws SQLException {
        return getColumnLabel(column);
    }

    @Override
    public String getTableName(int column) throws SQLException {
        Table table = column(column).table();
        return table == null ? "" : table.name();
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        Table table = column(column).table();
        String attached = table == null ? null : KeyListings.schemaName(table.schema());
        return attached == null ? "" : attached;
    }

    @Override
    public String getCatalogName(int column) throws SQLException {
        column(column);
        return "";
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return type(column).jdbcType();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return type(column).name();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        Object sample = sample(column);
        if (sample instanceof Integer || sample instanceof Long) {
            int type = type(column).jdbcType();
            return (type == Types.NUMERIC || type == Types.DECIMAL ? Number.class : sample.getClass()).getName();
        }
        return (sample == null ? type(column).javaClass() : sample.getClass()).getName();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return type(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return type(column).scale();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        DeclaredType type = type(column);
        return type.numeric() ? 24 : type.precision() > 0 ? type.precision() : Integer.MAX_VALUE;
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return type(column).numeric();
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        Table table = column(column).table();
        Column origin = column(column).column();
        return table != null && (origin == null || table.columnIndex(origin.name()) == table.rowidAlias());
    }

    @Override
    public int isNullable(int column) throws SQLException {
        Column origin = column(column).column();
        if (origin == null) {
            return columnNullableUnknown;
        }
        return origin.notNull() ? columnNoNulls : columnNullable;
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        Column origin = column(column).column();
        return !type(column).numeric() && (origin == null || !origin.collation().equalsIgnoreCase("NOCASE"));
    }

    @Override
    public boolean isSearchable(int column) throws SQLException {
        column(column);
        return true;
    }

    @Override
    public boolean isCurrency(int column) throws SQLException {
        column(column);
        return false;
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        return !isWritable(column);
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        Column origin = column(column).column();
        return origin != null && origin.generated() == null;
    }

    @Override
    public boolean isDefinitelyWritable(int column) throws SQLException {
        column(column);
        return false;
    }
}
