package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class MetaDataTest extends InMemory {
    private DatabaseMetaData meta;

    @BeforeEach
    void createSchema() throws SQLException {
        statement.execute("""
                CREATE TABLE "it's"(id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL DEFAULT 'x' UNIQUE, price DECIMAL(8, 2));
                CREATE TABLE a_b(x BIGINT, y TEXT, z AS (x), CONSTRAINT pk PRIMARY KEY (y, x),
                    CONSTRAINT fk FOREIGN KEY (x) REFERENCES "IT'S" ON DELETE CASCADE);
                CREATE TABLE axb(a);
                CREATE INDEX big ON a_b(x DESC) WHERE x > 9;
                CREATE VIEW v AS SELECT name, 1 AS one FROM "it's";
                """);
        meta = connection.getMetaData();
    }

    @Test
    void tablesAreFoundByPattern() throws SQLException {
        assertEquals(
                "sqlite_schema|SYSTEM TABLE;a_b|TABLE;axb|TABLE;it's|TABLE;v|VIEW",
                render(meta.getTables(null, null, "%", null), "TABLE_NAME", "TABLE_TYPE"));
        assertEquals("a_b;axb", render(meta.getTables(null, null, "A_B", new String[] {"TABLE"}), "TABLE_NAME"));
        assertEquals("a_b", render(meta.getTables(null, null, "%\\_b", null), "TABLE_NAME"));
    }

    @Test
    void columns() throws SQLException {
        assertEquals(
                "id|4|19|0|NO|null|YES;name|12|20|null|NO|'x'|NO;price|3|8|2|YES|null|NO",
                render(
                        meta.getColumns(null, null, "it's", null),
                        "COLUMN_NAME",
                        "DATA_TYPE",
                        "COLUMN_SIZE",
                        "DECIMAL_DIGITS",
                        "IS_NULLABLE",
                        "COLUMN_DEF",
                        "IS_AUTOINCREMENT"));
        assertEquals("name|VARCHAR;one|", render(meta.getColumns(null, null, "v", "%"), "COLUMN_NAME", "TYPE_NAME"));
        assertEquals(24, meta.getColumns(null, null, "nope", null).getMetaData().getColumnCount());
    }

    @Test
    void keysAndIndexes() throws SQLException {
        assertEquals(
                "x|2|pk;y|1|pk", render(meta.getPrimaryKeys(null, null, "a_b"), "COLUMN_NAME", "KEY_SEQ", "PK_NAME"));
        String reference = "null|null|it's|id|null|null|a_b|x|1|3|0|fk|null|7";
        assertEquals(reference, render(meta.getImportedKeys(null, null, "a_b")));
        assertEquals(reference, render(meta.getExportedKeys(null, null, "it's")));
        assertEquals(
                "0|y|A|null;0|x|A|null;1|x|D|x > 9",
                render(
                        meta.getIndexInfo(null, null, "a_b", false, true),
                        "NON_UNIQUE",
                        "COLUMN_NAME",
                        "ASC_OR_DESC",
                        "FILTER_CONDITION"));
    }

    @Test
    void resultColumnsAreDescribedWithoutRows() throws SQLException {
        ResultSetMetaData columns = connection
                .prepareStatement("SELECT id, name AS n, price FROM \"it's\"")
                .getMetaData();
        assertTrue(columns.isAutoIncrement(1));
        assertEquals("n", columns.getColumnLabel(2));
        assertEquals("it's", columns.getTableName(2));
        assertEquals(ResultSetMetaData.columnNoNulls, columns.isNullable(2));
        assertEquals(
                List.of(Types.DECIMAL, 8, 2),
                List.of(columns.getColumnType(3), columns.getPrecision(3), columns.getScale(3)));
        assertEquals(
                Types.DOUBLE, statement.executeQuery("SELECT 1.5").getMetaData().getColumnType(1));
    }

    @Test
    void unnamedForeignKeysCanBeToldApart() throws SQLException {
        statement.execute(
                "CREATE TABLE trip(a REFERENCES axb(a), b REFERENCES axb(a), FOREIGN KEY (a) REFERENCES a_b(x))");
        assertEquals(
                "trip_a_fkey3;trip_a_fkey;trip_b_fkey", render(meta.getImportedKeys(null, null, "TRIP"), "FK_NAME"));
        assertEquals("trip_a_fkey;trip_b_fkey", render(meta.getExportedKeys(null, null, "axb"), "FK_NAME"));
    }

    @Test
    void aNameWithoutWildcardsFindsWhatAPatternDoes() throws SQLException {
        statement.execute("CREATE TEMP TABLE axb(b, c)");
        for (String name : List.of("AXB", "a\\_b", "V", "sqlite\\_schema", "sqlite\\_master", "")) {
            String pattern = name.isEmpty() ? "none%" : name + "%";
            assertEquals(
                    render(meta.getColumns(null, null, pattern, null)),
                    render(meta.getColumns(null, null, name, null)));
            assertEquals(
                    render(meta.getTables(null, null, pattern, null)), render(meta.getTables(null, null, name, null)));
        }
        ResultSet columns = meta.getColumns(null, null, "axb", null);
        assertTrue(columns.last());
        assertEquals(3, columns.getRow());
    }

    @Test
    void aColumnIsCalledAnIntegerOnlyIfNoRowCanHaveAFraction() throws SQLException {
        statement.execute("INSERT INTO \"it's\" VALUES (1, 'a', 10), (2, 'b', 20.5)");
        for (String mixed : List.of(
                "sum(price)",
                "price * 2",
                "abs(max(price))",
                "iif(id = 1, 0, avg(id))",
                "sum(price) OVER (ORDER BY id)",
                "(SELECT sum(price) FROM \"it's\" i WHERE i.id = o.id)",
                "json_extract('[1, 1.5]', '$[' || (id - 1) || ']')")) {
            assertEquals(Types.NUMERIC, typeOf("SELECT " + mixed + " FROM \"it's\" o GROUP BY id"), mixed);
        }
        assertEquals(Types.NUMERIC, typeOf("SELECT id FROM \"it's\" UNION ALL VALUES (0.5)"));
        assertEquals(Types.NUMERIC, typeOf("SELECT column1 FROM (VALUES (1), (1.5))"));
        ResultSetMetaData prices =
                statement.executeQuery("SELECT price, id FROM \"it's\"").getMetaData();
        assertEquals("java.lang.Number", prices.getColumnClassName(1));
        assertEquals("java.lang.Integer", prices.getColumnClassName(2));
        for (String whole : List.of(
                "count(price)",
                "sum(id) + 1",
                "price > 1",
                "length(name)",
                "CAST(price AS INT)",
                "rank() OVER ()",
                "id")) {
            assertEquals(Types.INTEGER, typeOf("SELECT " + whole + " FROM \"it's\" GROUP BY id"), whole);
        }
    }

    @Test
    void anAttachedDatabaseIsASchema() throws SQLException {
        statement.execute("""
                ATTACH ':memory:' AS aux;
                CREATE TABLE aux.axb(k PRIMARY KEY, up REFERENCES axb);
                CREATE VIEW aux.w AS SELECT k FROM axb;
                """);
        assertEquals("aux", render(meta.getSchemas(), "TABLE_SCHEM"));
        assertEquals("null;aux", render(meta.getTables(null, null, "axb", null), "TABLE_SCHEM"));
        assertEquals("a", render(meta.getColumns(null, "main", "axb", null), "COLUMN_NAME"));
        assertEquals("axb|k;w|k", render(meta.getColumns(null, "AUX", "%", "_"), "TABLE_NAME", "COLUMN_NAME"));
        assertEquals("", render(meta.getPrimaryKeys(null, null, "axb")));
        assertEquals("aux|k", render(meta.getPrimaryKeys(null, "aux", "axb"), "TABLE_SCHEM", "COLUMN_NAME"));
        assertEquals("aux|k", render(meta.getIndexInfo(null, "aux", "axb", true, true), "TABLE_SCHEM", "COLUMN_NAME"));
        assertEquals("aux|up", render(meta.getImportedKeys(null, "aux", "axb"), "PKTABLE_SCHEM", "FKCOLUMN_NAME"));
        assertEquals("", render(meta.getExportedKeys(null, null, "axb")));
        assertEquals(
                "aux", statement.executeQuery("SELECT * FROM w").getMetaData().getSchemaName(1));
    }

    private int typeOf(String query) throws SQLException {
        return statement.executeQuery(query).getMetaData().getColumnType(1);
    }
}
