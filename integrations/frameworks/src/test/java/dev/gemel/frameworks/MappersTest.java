package dev.gemel.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.j256.ormlite.dao.Dao;
import com.j256.ormlite.dao.DaoManager;
import com.j256.ormlite.field.DatabaseField;
import com.j256.ormlite.jdbc.JdbcConnectionSource;
import com.j256.ormlite.jdbc.db.SqliteDatabaseType;
import com.j256.ormlite.table.TableUtils;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MyBatis, JDBI and ORMLite, on a database of Gemel's own and on one that sqlite-jdbc wrote. */
@SuppressWarnings("JavaUtilDate")
class MappersTest {
    private static final Instant SOLD = Instant.parse("2024-03-06T02:30:00Z");
    private static final Instant CUT = Instant.parse("2020-01-01T00:00:00Z");

    @TempDir
    Path directory;

    public static class Sale {
        @DatabaseField(generatedId = true)
        public long id;

        @DatabaseField
        public String item;

        @DatabaseField
        public BigDecimal price;

        public Date sold = Date.from(SOLD);
        public LocalDate due = LocalDate.of(2024, 4, 1);

        static Sale of(String item, String price) {
            Sale sale = new Sale();
            sale.item = item;
            sale.price = new BigDecimal(price);
            return sale;
        }
    }

    public interface Sales {
        @Insert("INSERT INTO sale(item, price, sold, due) VALUES (#{item}, #{price}, #{sold}, #{due})")
        @Options(useGeneratedKeys = true, keyProperty = "id")
        void add(Sale sale);

        @Select("SELECT * FROM sale WHERE sold = #{sold} ORDER BY id")
        List<Sale> soldAt(Date sold);

        @Select("SELECT sum(price) AS total FROM sale GROUP BY item ORDER BY min(id)")
        List<Map<String, Number>> totals();

        @Delete("DELETE FROM sale WHERE sold < #{cut}")
        int purge(Date cut);
    }

    /** The URL of a database with one sale. */
    private String url(boolean imported) throws SQLException {
        String own = "jdbc:gemel:" + directory.resolve("app.gemel");
        try (Connection connection =
                DriverManager.getConnection(imported ? "jdbc:sqlite:" + directory.resolve("app.db") : own)) {
            connection.createStatement().execute("""
                    CREATE TABLE sale(id INTEGER PRIMARY KEY, item TEXT UNIQUE, price DECIMAL(8, 2), sold TIMESTAMP, due DATE)""");
            PreparedStatement insert = connection.prepareStatement("INSERT INTO sale VALUES (1, 'pen', 10, ?, NULL)");
            insert.setTimestamp(1, Timestamp.from(SOLD));
            insert.execute();
        }
        return own + "?import_from=" + directory.resolve("app.db");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void myBatis(boolean imported) throws SQLException {
        PooledDataSource pool = new PooledDataSource("dev.gemel.jdbc.Driver", url(imported), null, null);
        Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
        configuration.addMapper(Sales.class);
        try (SqlSession session =
                new SqlSessionFactoryBuilder().build(configuration).openSession(ExecutorType.BATCH)) {
            Sales sales = session.getMapper(Sales.class);
            List<Sale> added = List.of(Sale.of("ink", "20.5"), Sale.of("nib", "1"));
            added.forEach(sales::add);
            sales.purge(Date.from(CUT));
            session.commit();
            assertEquals(List.of(2L, 3L), added.stream().map(sale -> sale.id).toList());
            Sale ink = sales.soldAt(Date.from(SOLD)).get(1);
            assertEquals(
                    List.of("ink", added.get(0).price, added.get(0).sold, added.get(0).due),
                    List.of(ink.item, ink.price, ink.sold, ink.due));
            assertEquals(
                    List.of(10.0, 20.5, 1.0),
                    sales.totals().stream()
                            .map(row -> row.get("total").doubleValue())
                            .toList());
        } finally {
            pool.forceCloseAll();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void jdbi(boolean imported) throws SQLException {
        try (Handle handle = Jdbi.create(url(imported)).open()) {
            String insert = "INSERT INTO sale(item, price, sold, due) VALUES (:item, :price, :sold, :due)";
            Sale ink = Sale.of("ink", "20.5");
            assertEquals(
                    2L,
                    handle.createUpdate(insert)
                            .bindFields(ink)
                            .executeAndReturnGeneratedKeys()
                            .mapTo(long.class)
                            .one());
            assertThrows(
                    UnableToExecuteStatementException.class,
                    () -> handle.useTransaction(inner -> inner.prepareBatch(insert)
                            .bindFields(Sale.of("nib", "1"))
                            .add()
                            .bindFields(ink)
                            .add()
                            .execute()));
            assertEquals(0, handle.execute("DELETE FROM sale WHERE sold < ?", CUT));
            assertEquals(
                    List.of(SOLD, SOLD),
                    handle.select("SELECT sold FROM sale").mapTo(Instant.class).list());
            assertEquals(
                    ink.due,
                    handle.select("SELECT due FROM sale WHERE due = ?", ink.due)
                            .mapTo(LocalDate.class)
                            .one());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ormLite(boolean imported) throws Exception {
        try (JdbcConnectionSource source = new JdbcConnectionSource(url(imported), new SqliteDatabaseType())) {
            TableUtils.createTableIfNotExists(source, Sale.class);
            Dao<Sale, Long> sales = DaoManager.createDao(source, Sale.class);
            Sale ink = Sale.of("ink", "20.5");
            sales.create(ink);
            assertEquals(2, ink.id);
            assertEquals(
                    ink.price,
                    sales.queryBuilder()
                            .orderBy("id", true)
                            .offset(1L)
                            .limit(1L)
                            .query()
                            .get(0)
                            .price);
        }
    }
}
