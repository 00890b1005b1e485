package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

final class StatementTest extends InMemory {
    @Test
    void aTextOfSeveralStatementsGivesEachResultInTurn() throws SQLException {
        assertFalse(statement.execute(
                "CREATE TABLE t(a); INSERT INTO t VALUES (1), (2); SELECT * FROM t; DELETE FROM t; -- end"));
        assertEquals("0", query("SELECT count(*) FROM t"));
        assertEquals(0, statement.getUpdateCount());
        assertFalse(statement.getMoreResults());
        assertEquals(2, statement.getUpdateCount());
        assertTrue(statement.getMoreResults());
        assertEquals("1;2", render(statement.getResultSet()));
        assertFalse(statement.getMoreResults());
        assertEquals(2, statement.getUpdateCount());
        assertFalse(statement.getMoreResults());
        assertEquals(-1, statement.getUpdateCount());
    }

    @Test
    void parametersRunThroughSeveralPreparedStatements() throws SQLException {
        connection
                .prepareStatement("CREATE TABLE t(a); INSERT INTO t VALUES (0)")
                .execute();
        PreparedStatement both = connection.prepareStatement("INSERT INTO t VALUES (?); INSERT INTO t VALUES (?)");
        both.setInt(1, 1);
        both.setString(2, "two");
        assertEquals(2, both.executeUpdate());
        assertEquals("0;1;two", query("SELECT * FROM t"));
    }

    @Test
    void keysComeForEveryRowOfABatchOrInsert() throws SQLException {
        statement.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, a UNIQUE, b DEFAULT 'x')");
        PreparedStatement insert =
                connection.prepareStatement("INSERT OR IGNORE INTO t(a) VALUES (?)", Statement.RETURN_GENERATED_KEYS);
        byte[] reused = new byte[1];
        for (int value : new int[] {1, 2, 2, 3}) {
            reused[0] = (byte) value;
            insert.setBytes(1, reused);
            insert.addBatch();
        }
        assertArrayEquals(new int[] {1, 1, 0, 1}, insert.executeBatch());
        assertEquals("1;2;3", render(insert.getGeneratedKeys()));
        statement.executeUpdate("INSERT INTO t(a) VALUES (4), (5)", new String[] {"B", "id"});
        assertEquals("x|4;x|5", render(statement.getGeneratedKeys()));
        statement.executeUpdate("INSERT INTO t(a) VALUES (6)");
        assertEquals("6", render(statement.getGeneratedKeys()));
        statement.executeUpdate("UPDATE t SET b = 1", Statement.RETURN_GENERATED_KEYS);
        assertEquals("", render(statement.getGeneratedKeys()));
    }

    @Test
    void aFailedBatchReportsWhatRanBeforeIt() throws SQLException {
        statement.execute("CREATE TABLE t(a UNIQUE)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)");
        for (String value : List.of("a", "b", "a", "c")) {
            insert.setString(1, value);
            insert.addBatch();
        }
        BatchUpdateException failure = assertThrows(BatchUpdateException.class, insert::executeBatch);
        assertArrayEquals(new int[] {1, 1}, failure.getUpdateCounts());
        assertEquals("23505", failure.getSQLState());
        assertEquals(1, insert.executeUpdate());
        assertEquals("a;b;c", query("SELECT * FROM t"));
    }

    @Test
    void errorsHaveTheirClassAndState() throws SQLException {
        statement.execute(
                "PRAGMA foreign_keys = on; CREATE TABLE t(a UNIQUE NOT NULL CHECK (a > 0), b REFERENCES t(a));"
                        + " INSERT INTO t VALUES (1, 1)");
        assertFails(SQLIntegrityConstraintViolationException.class, "23505", 19, "INSERT INTO t VALUES (1, 1)");
        assertFails(SQLIntegrityConstraintViolationException.class, "23502", 19, "INSERT INTO t VALUES (NULL, 1)");
        assertFails(SQLIntegrityConstraintViolationException.class, "23503", 19, "INSERT INTO t VALUES (2, 3)");
        assertFails(SQLIntegrityConstraintViolationException.class, "23514", 19, "INSERT INTO t VALUES (0, 1)");
        assertFails(SQLSyntaxErrorException.class, "42000", 1, "SELEC 1");
        assertFails(SQLSyntaxErrorException.class, "42S02", 1, "SELECT * FROM nope");
        assertFails(SQLSyntaxErrorException.class, "42S22", 1, "SELECT nope FROM t");
        assertFails(SQLFeatureNotSupportedException.class, "HYC00", 1, "CREATE VIRTUAL TABLE v USING rtree(a, b, c)");
    }

    private void assertFails(Class<? extends SQLException> type, String state, int code, String sql) {
        SQLException failure = assertThrows(type, () -> statement.execute(sql));
        assertEquals(state, failure.getSQLState(), sql);
        assertEquals(code, failure.getErrorCode(), sql);
    }

    @Test
    void timeoutAndCancelStopAQuery() throws Exception {
        String endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n";
        ResultSet rows = statement.executeQuery(endless);
        assertTrue(rows.next());
        statement.cancel();
        assertEquals(
                "57014", assertThrows(SQLException.class, () -> render(rows)).getSQLState());
        statement.setQueryTimeout(1);
        assertThrows(SQLTimeoutException.class, () -> statement.executeQuery(endless + " WHERE i < 0"));
        assertEquals("1", render(statement.executeQuery("SELECT 1")));
    }

    @Test
    void aResultSetOutlivesWritesCommitsAndNewParameters() throws SQLException {
        statement.execute(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, a); INSERT INTO t VALUES (1, 'one'), (2, 'two'), (3, 'six')");
        connection.setAutoCommit(false);
        PreparedStatement scan = connection.prepareStatement("SELECT a FROM t WHERE a <> ?");
        scan.setString(1, "none");
        ResultSet rows = scan.executeQuery();
        assertTrue(rows.next());
        scan.setString(1, "two");
        statement.execute("UPDATE t SET a = 'uno' WHERE id = 1");
        connection.commit();
        assertEquals("one", rows.getString(1));
        assertEquals("two;six", render(rows));
        assertEquals("uno;six", render(scan.executeQuery()));
    }

    @Test
    void aPreparedStatementFollowsTheSchema() throws SQLException {
        statement.execute("CREATE TABLE t(a); INSERT INTO t VALUES (1)");
        PreparedStatement all = connection.prepareStatement("SELECT * FROM t WHERE a = ?");
        all.setInt(1, 1);
        statement.execute("ALTER TABLE t ADD b DEFAULT 2");
        assertEquals("1|2", render(all.executeQuery()));
        statement.execute("DROP TABLE t");
        assertEquals(
                "42S02", assertThrows(SQLException.class, all::executeQuery).getSQLState());
    }

    @Test
    void scrollingAndRowLimits() throws SQLException {
        Statement scrolling = connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY);
        scrolling.setMaxRows(3);
        ResultSet rows = scrolling.executeQuery("SELECT value FROM generate_series(10, 20)");
        assertTrue(rows.isBeforeFirst());
        assertTrue(rows.last());
        assertEquals(3, rows.getRow());
        assertTrue(rows.previous());
        assertEquals(11, rows.getInt(1));
        assertFalse(rows.relative(5));
        assertTrue(rows.isAfterLast());
        rows.beforeFirst();
        assertEquals("10;11;12", render(rows));
        statement.setMaxRows(2);
        assertEquals("10;11", render(statement.executeQuery("SELECT value FROM generate_series(10, 20)")));
        assertThrows(
                SQLException.class, () -> statement.executeQuery("SELECT 1").last());
    }

    @Test
    void misuseIsAnSqlException() throws SQLException {
        ResultSet rows = statement.executeQuery("SELECT 1");
        assertThrows(SQLException.class, () -> rows.getInt(1));
        assertTrue(rows.next());
        assertThrows(SQLException.class, () -> rows.getInt(2));
        assertThrows(SQLException.class, () -> rows.getInt("nope"));
        assertThrows(SQLException.class, () -> statement.execute(null));
        assertThrows(
                SQLException.class,
                () -> connection.prepareStatement("SELECT ?").setInt(2, 0));
        statement.closeOnCompletion();
        statement.executeQuery("SELECT 1").close();
        assertTrue(statement.isClosed());
        connection.close();
        assertThrows(SQLException.class, connection::createStatement);
    }

    @Test
    void aMistypedHintWarns() throws SQLException {
        statement.execute("CREATE TABLE t(a)");
        statement.execute("INSERT /*+ BLIDN */ INTO t VALUES (1)");
        assertTrue(statement.getWarnings().getMessage().contains("BLIDN"));
        statement.execute("INSERT /*+ BLIND */ INTO t VALUES (1)");
        assertNull(statement.getWarnings());
    }

    @Test
    void generatedKeysAnswerToSqliteJdbcsLabel() throws SQLException {
        statement.execute("CREATE TABLE labelled(id INTEGER PRIMARY KEY)");
        statement.executeUpdate("INSERT INTO labelled VALUES (5)", Statement.RETURN_GENERATED_KEYS);
        assertEquals("5|5", render(statement.getGeneratedKeys(), "last_insert_rowid()", "id"));
        assertEquals("id", statement.getGeneratedKeys().getMetaData().getColumnLabel(1));
        statement.execute("PRAGMA date_class = integer");
        statement.executeUpdate("INSERT INTO labelled VALUES (6)", Statement.RETURN_GENERATED_KEYS);
        assertEquals(
                "last_insert_rowid()",
                statement.getGeneratedKeys().getMetaData().getColumnLabel(1));
    }

    @Test
    void aMaximumFieldSizeIsAcceptedAndCutsNothing() throws SQLException {
        statement.setMaxFieldSize(2);
        assertTrue(statement.getWarnings().getMessage().contains("never cut"));
        assertEquals("whole", render(statement.executeQuery("SELECT 'whole'")));
    }

    @Test
    void fortyThousandParametersBind() throws SQLException {
        statement.execute("CREATE TABLE days(day DATE); INSERT INTO days VALUES ('2024-03-05'), ('2124-03-05')");
        Object[] days = new Object[40_000];
        Arrays.setAll(days, LocalDate::ofEpochDay);
        String list = "?" + ", ?".repeat(days.length - 1);
        assertEquals(
                1,
                row("SELECT count(*) FROM days WHERE day IN (" + list + ")", days)
                        .getInt(1));
    }
}
