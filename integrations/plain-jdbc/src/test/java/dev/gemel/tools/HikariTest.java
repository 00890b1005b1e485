package dev.gemel.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HikariTest {
    private final HikariDataSource pool = new HikariDataSource();

    @BeforeEach
    void open(@TempDir Path directory) throws SQLException {
        pool.setJdbcUrl("jdbc:gemel:" + directory.resolve("pool.db")
                + "?transaction_mode=immediate&synchronous=normal&busy_timeout=60000");
        pool.setMaximumPoolSize(4);
        try (Connection connection = pool.getConnection()) {
            connection.createStatement().execute("CREATE TABLE counter(n); INSERT INTO counter VALUES (0)");
        }
    }

    @AfterEach
    void close() {
        pool.close();
    }

    @Test
    void threadsLoseNoUpdate() throws Exception {
        Callable<Void> increment = () -> {
            try (Connection connection = pool.getConnection()) {
                connection.setAutoCommit(false);
                connection.createStatement().execute("UPDATE counter SET n = " + (counter(connection) + 1));
                connection.commit();
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            for (Future<Void> done : threads.invokeAll(Collections.nCopies(200, increment))) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
        try (Connection connection = pool.getConnection()) {
            assertEquals(200, counter(connection));
        }
    }

    @Test
    void aReturnedConnectionIsRolledBackResetAndKept() throws SQLException {
        Connection first;
        try (Connection connection = pool.getConnection()) {
            first = connection.unwrap(Connection.class);
            connection.setAutoCommit(false);
            connection.createStatement().execute("UPDATE counter SET n = 99");
            assertThrows(SQLFeatureNotSupportedException.class, () -> connection.prepareCall("x"));
            connection.setReadOnly(true);
        }
        try (Connection connection = pool.getConnection()) {
            assertSame(first, connection.unwrap(Connection.class));
            connection.createStatement().execute("UPDATE counter SET n = n + 1");
            assertEquals(1, counter(connection));
        }
    }

    private static int counter(Connection connection) throws SQLException {
        try (ResultSet rows = connection.createStatement().executeQuery("SELECT n FROM counter")) {
            rows.next();
            return rows.getInt(1);
        }
    }
}
