package dev.gemel.jdbc;

import dev.gemel.sql.Limits;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;

/** The answers of {@link DatabaseMetaData} about names, versions and limits. A limit of 0 means that there is none. */
abstract class ProductFacts extends Capabilities {
    @Override
    public final String getDatabaseProductVersion() {
        return "3.54.1";
    }

    @Override
    public final String getDriverName() {
        return "Gemel JDBC";
    }

    @Override
    public final String getIdentifierQuoteString() {
        return "\"";
    }

    @Override
    public final String getSearchStringEscape() {
        return "\\";
    }

    @Override
    public final String getExtraNameCharacters() {
        return "$";
    }

    @Override
    public final String getSchemaTerm() {
        return "schema";
    }

    @Override
    public final String getProcedureTerm() {
        return "procedure";
    }

    @Override
    public final String getCatalogTerm() {
        return "catalog";
    }

    @Override
    public final String getCatalogSeparator() {
        return ".";
    }

    @Override
    public final String getUserName() {
        return "";
    }

    @Override
    public final String getSQLKeywords() {
        return "ABORT,ANALYZE,ATTACH,AUTOINCREMENT,CONCURRENT,CONFLICT,DATABASE,DETACH,EXCLUSIVE,"
                + "EXPLAIN,FAIL,GLOB,IGNORE,INDEX,INDEXED,INSTEAD,ISNULL,LIMIT,MATERIALIZED,NOTHING,"
                + "NOTNULL,OFFSET,PLAN,PRAGMA,QUERY,RAISE,REGEXP,REINDEX,RENAME,REPLACE,RESTORE,"
                + "RETURNING,TEMP,VACUUM,VERSION,VIRTUAL";
    }

    @Override
    public final String getNumericFunctions() {
        return "abs,acos,asin,atan,atan2,ceil,ceiling,cos,degrees,exp,floor,ln,log,log10,log2,"
                + "mod,pi,pow,power,radians,random,round,sign,sin,sqrt,tan,trunc";
    }

    @Override
    public final String getStringFunctions() {
        return "char,concat,concat_ws,format,hex,instr,length,lower,ltrim,octet_length,printf,"
                + "quote,replace,rtrim,substr,substring,trim,unhex,unicode,upper";
    }

    @Override
    public final String getSystemFunctions() {
        return "changes,coalesce,ifnull,last_insert_rowid,nullif,sqlite_version,total_changes," + "typeof";
    }

    @Override
    public final String getTimeDateFunctions() {
        return "date,datetime,julianday,strftime,time,timediff,unixepoch";
    }

    @Override
    public final String getDriverVersion() {
        return Driver.MAJOR_VERSION + "." + Driver.MINOR_VERSION;
    }

    @Override
    public final int getDriverMajorVersion() {
        return Driver.MAJOR_VERSION;
    }

    @Override
    public final int getDriverMinorVersion() {
        return Driver.MINOR_VERSION;
    }

    @Override
    public final int getDatabaseMajorVersion() {
        return 3;
    }

    @Override
    public final int getDatabaseMinorVersion() {
        return 54;
    }

    @Override
    public final int getJDBCMajorVersion() {
        return 4;
    }

    @Override
    public final int getJDBCMinorVersion() {
        return 3;
    }

    @Override
    public final int getSQLStateType() {
        return sqlStateSQL;
    }

    @Override
    public final int getDefaultTransactionIsolation() {
        return Connection.TRANSACTION_SERIALIZABLE;
    }

    @Override
    public final int getResultSetHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final int getMaxStatementLength() {
        return Limits.TEXT_CHARS;
    }

    @Override
    public final int getMaxTablesInSelect() {
        return Limits.JOINED_TABLES;
    }

    @Override
    public final int getMaxColumnsInGroupBy() {
        return Limits.COLUMNS;
    }

    @Override
    public final int getMaxColumnsInIndex() {
        return Limits.COLUMNS;
    }

    @Override
    public final int getMaxColumnsInOrderBy() {
        return Limits.COLUMNS;
    }

    @Override
    public final int getMaxColumnsInSelect() {
        return Limits.COLUMNS;
    }

    @Override
    public final int getMaxColumnsInTable() {
        return Limits.COLUMNS;
    }

    @Override
    public final int getMaxBinaryLiteralLength() {
        return 0;
    }

    @Override
    public final int getMaxCharLiteralLength() {
        return 0;
    }

    @Override
    public final int getMaxColumnNameLength() {
        return 0;
    }

    @Override
    public final int getMaxConnections() {
        return 0;
    }

    @Override
    public final int getMaxCursorNameLength() {
        return 0;
    }

    @Override
    public final int getMaxIndexLength() {
        return 0;
    }

    @Override
    public final int getMaxSchemaNameLength() {
        return 0;
    }

    @Override
    public final int getMaxProcedureNameLength() {
        return 0;
    }

    @Override
    public final int getMaxCatalogNameLength() {
        return 0;
    }

    @Override
    public final int getMaxRowSize() {
        return 0;
    }

    @Override
    public final int getMaxStatements() {
        return 0;
    }

    @Override
    public final int getMaxTableNameLength() {
        return 0;
    }

    @Override
    public final int getMaxUserNameLength() {
        return 0;
    }

    @Override
    public final RowIdLifetime getRowIdLifetime() {
        return RowIdLifetime.ROWID_UNSUPPORTED;
    }
}
