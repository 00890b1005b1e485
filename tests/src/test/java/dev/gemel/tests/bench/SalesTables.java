package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.IntFunction;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The tables that {@link ScanSuite} reads: sales, and their customers and products. They have no indexes. */
record SalesTables(Engine engine, Data data, int rows) {
    private static final int PRODUCTS = 5000;
    private static final int ROWS_PER_TRANSACTION = 20_000;
    private static final String[] STATUSES = {"paid", "paid", "paid", "shipped", "shipped", "open", "returned", "lost"};
    private static final String[] DOMAINS = {"example.com", "example.org", "mail.example", "books.example"};
    private static final String[] CHANNELS = {"web", "shop", "phone"};
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");

    void load(Connection connection) throws SQLException {
        String key = engine == Engine.DUCKDB ? "id BIGINT" : "id INTEGER PRIMARY KEY";
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE sales(" + key + ", customer BIGINT, product BIGINT, region BIGINT,"
                    + " quantity BIGINT, amount BIGINT, discount BIGINT, price DOUBLE, status TEXT, sold TEXT,"
                    + " mail TEXT, note TEXT, details TEXT)" + engine.forScans());
            statement.execute("CREATE TABLE customers(" + key + ", segment TEXT, country BIGINT)");
            statement.execute("CREATE TABLE products(code BIGINT, category TEXT, weight BIGINT)");
            fill(connection, "sales", rows, this::sale);
            fill(connection, "customers", rows / 10, i ->
                    new Object[] {(long) i, "segment " + draw(i, 0, 5), draw(i, 1, 40)});
            fill(connection, "products", PRODUCTS, i ->
                    new Object[] {code(i), "category " + draw(i, 0, 25), draw(i, 1, 100)});
            statement.execute("ANALYZE");
        }
    }

    private Object[] sale(int i) {
        long customer = draw(i, 0, rows / 10);
        return new Object[] {
            (long) i,
            customer,
            code(draw(i, 1, PRODUCTS)),
            draw(i, 2, 20),
            1 + draw(i, 3, 50),
            draw(i, 4, 1_000_000),
            draw(i, 5, 4) == 0 ? null : draw(i, 6, 500),
            draw(i, 7, 100_000) / 100.0,
            STATUSES[(int) draw(i, 8, STATUSES.length)],
            TIME.format(LocalDateTime.ofEpochSecond(1_600_000_000 + draw(i, 9, 100_000_000), 0, ZoneOffset.UTC)),
            "user" + customer + "@" + DOMAINS[(int) (customer % DOMAINS.length)],
            (i % 16 == 0 ? "büro " : "order ") + i + " from depot " + draw(i, 10, 50),
            "{\"channel\":\"" + CHANNELS[(int) draw(i, 11, CHANNELS.length)] + "\",\"box\":{\"width\":"
                    + draw(i, 12, 90) + "}}"
        };
    }

    /** Far apart, so that they cannot index an array. */
    private static long code(long product) {
        return product * 1_000_003;
    }

    private long draw(long row, int column, long bound) {
        return data.random(row * 2 + column / 8, column % 8) % bound;
    }

    private void fill(Connection connection, String table, int count, IntFunction<Object[]> row) throws SQLException {
        if (engine == Engine.DUCKDB) {
            append((DuckDBConnection) connection, table, count, row);
            return;
        }
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO " + table + " VALUES(?" + ",?".repeat(row.apply(0).length - 1) + ")")) {
            for (int i = 0; i < count; i++) {
                Object[] values = row.apply(i);
                for (int column = 0; column < values.length; column++) {
                    insert.setObject(column + 1, values[column]);
                }
                insert.executeUpdate();
                if ((i + 1) % ROWS_PER_TRANSACTION == 0) {
                    connection.commit();
                }
            }
        }
        connection.setAutoCommit(true);
    }

    /** DuckDB takes far too long over single INSERTs. */
    private static void append(DuckDBConnection connection, String table, int count, IntFunction<Object[]> row)
            throws SQLException {
        try (DuckDBAppender appender = connection.createAppender(DuckDBConnection.DEFAULT_SCHEMA, table)) {
            for (int i = 0; i < count; i++) {
                appender.beginRow();
                for (Object value : row.apply(i)) {
                    if (value instanceof Long integer) {
                        appender.append(integer);
                    } else if (value instanceof Double real) {
                        appender.append(real);
                    } else if (value instanceof String text) {
                        appender.append(text);
                    } else {
                        appender.appendNull();
                    }
                }
                appender.endRow();
            }
        }
    }
}
