package dev.gemel.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;

/** The listings of {@link DatabaseMetaData} for kinds of object that Gemel lacks: the right columns, and no rows. */
abstract class AbsentObjects extends ProductFacts {
    /** Starts a result with these columns; see {@link Listing}. */
    abstract Listing listing(String columns) throws SQLException;

    @Override
    public final ResultSet getCatalogs() throws SQLException {
        return listing("TABLE_CAT").result();
    }

    @Override
    public final ResultSet getProcedures(String catalog, String schema, String procedure) throws SQLException {
        return listing("PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 "
                        + "REMARKS #PROCEDURE_TYPE SPECIFIC_NAME")
                .result();
    }

    @Override
    public final ResultSet getProcedureColumns(String catalog, String schema, String procedure, String column)
            throws SQLException {
        return listing("PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME #COLUMN_TYPE #DATA_TYPE "
                        + "TYPE_NAME #PRECISION #LENGTH #SCALE #RADIX #NULLABLE REMARKS COLUMN_DEF "
                        + "#SQL_DATA_TYPE #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE "
                        + "SPECIFIC_NAME")
                .result();
    }

    @Override
    public final ResultSet getFunctions(String catalog, String schema, String function) throws SQLException {
        return listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS #FUNCTION_TYPE SPECIFIC_NAME")
                .result();
    }

    @Override
    public final ResultSet getFunctionColumns(String catalog, String schema, String function, String column)
            throws SQLException {
        return listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME #COLUMN_TYPE #DATA_TYPE "
                        + "TYPE_NAME #PRECISION #LENGTH #SCALE #RADIX #NULLABLE REMARKS #CHAR_OCTET_LENGTH "
                        + "#ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME")
                .result();
    }

    @Override
    public final ResultSet getColumnPrivileges(String catalog, String schema, String table, String column)
            throws SQLException {
        return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE " + "IS_GRANTABLE")
                .result();
    }

    @Override
    public final ResultSet getTablePrivileges(String catalog, String schema, String table) throws SQLException {
        return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE")
                .result();
    }

    @Override
    public final ResultSet getVersionColumns(String catalog, String schema, String table) throws SQLException {
        return listing("#SCOPE COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH #DECIMAL_DIGITS "
                        + "#PSEUDO_COLUMN")
                .result();
    }

    @Override
    public final ResultSet getUDTs(String catalog, String schema, String type, int[] types) throws SQLException {
        return listing("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME #DATA_TYPE REMARKS #BASE_TYPE")
                .result();
    }

    @Override
    public final ResultSet getSuperTypes(String catalog, String schema, String type) throws SQLException {
        return listing("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME")
                .result();
    }

    @Override
    public final ResultSet getSuperTables(String catalog, String schema, String table) throws SQLException {
        return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME").result();
    }

    @Override
    public final ResultSet getAttributes(String catalog, String schema, String type, String attribute)
            throws SQLException {
        return listing("TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME #DATA_TYPE ATTR_TYPE_NAME #ATTR_SIZE "
                        + "#DECIMAL_DIGITS #NUM_PREC_RADIX #NULLABLE REMARKS ATTR_DEF #SQL_DATA_TYPE "
                        + "#SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG "
                        + "SCOPE_SCHEMA SCOPE_TABLE #SOURCE_DATA_TYPE")
                .result();
    }

    @Override
    public final ResultSet getClientInfoProperties() throws SQLException {
        return listing("NAME #MAX_LEN DEFAULT_VALUE DESCRIPTION").result();
    }

    @Override
    public final ResultSet getPseudoColumns(String catalog, String schema, String table, String column)
            throws SQLException {
        return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE #COLUMN_SIZE #DECIMAL_DIGITS "
                        + "#NUM_PREC_RADIX COLUMN_USAGE REMARKS #CHAR_OCTET_LENGTH IS_NULLABLE")
                .result();
    }
}
