package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.user.UserAggregate;
import dev.gemel.sql.user.UserDefinitions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Collator;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UserFunctionTest {
    private Connection connection;
    private UserDefinitions definitions;

    @BeforeEach
    void open() throws SQLException {
        connection = DriverManager.getConnection("jdbc:gemel::memory:");
        definitions = connection.unwrap(UserDefinitions.class);
        connection
                .createStatement()
                .execute("CREATE TABLE t(n, word); INSERT INTO t VALUES (2, 'zebra'), (3, 'été'), (7, 'eel')");
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void aPreparedStatementSeesAReplacedFunction() throws SQLException {
        PreparedStatement statement = connection.prepareStatement("SELECT max(abs(n)) FROM t");
        assertEquals("7", first(statement));
        definitions.createFunction("abs", 1, true, arguments -> 10 * (Long) arguments[0]);
        assertEquals("70", first(statement));
    }

    @Test
    void anAggregateWorksInGroupsAndWindows() throws SQLException {
        definitions.createAggregate("product", 1, Product::new);
        assertEquals("42", first("SELECT product(n) FROM t"));
        assertEquals(
                "2,6,21",
                first("SELECT group_concat(p) FROM (SELECT product(n) OVER (ORDER BY n ROWS 1 PRECEDING) p FROM t)"));
    }

    @Test
    void aCollationOrdersAnIndex() throws SQLException {
        Collator french = Collator.getInstance(Locale.FRENCH);
        definitions.createCollation(
                "french", text -> french.getCollationKey(text).toByteArray());
        connection.createStatement().execute("CREATE INDEX by_word ON t(word COLLATE french)");
        assertEquals(
                "eel,été,zebra",
                first("SELECT group_concat(word) FROM (SELECT word FROM t ORDER BY word COLLATE french)"));
    }

    @Test
    void aFailureIsAnSqlExceptionAndUndoesTheStatement() throws SQLException {
        definitions.createFunction("fussy", 1, false, arguments -> {
            if (arguments[0].equals(7L)) {
                throw new IOException("not seven");
            }
            return 0;
        });
        SQLException error = assertThrows(
                SQLException.class, () -> connection.createStatement().execute("UPDATE t SET n = fussy(n)"));
        assertTrue(error.getMessage().contains("not seven"), error.getMessage());
        assertEquals("12", first("SELECT sum(n) FROM t"));
    }

    private String first(String sql) throws SQLException {
        return first(connection.prepareStatement(sql));
    }

    private static String first(PreparedStatement statement) throws SQLException {
        try (ResultSet rows = statement.executeQuery()) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }

    private static final class Product implements UserAggregate {
        private long product = 1;

        @Override
        public void step(Object[] arguments) {
            product *= (Long) arguments[0];
        }

        @Override
        public Object result() {
            return product;
        }
    }
}
