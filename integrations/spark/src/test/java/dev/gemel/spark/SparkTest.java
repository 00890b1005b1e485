package dev.gemel.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTest {
    @TempDir
    static Path directory;

    private static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.log.level", "WARN")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 2)
                .config(
                        "spark.sql.warehouse.dir",
                        directory.resolve("warehouse").toString())
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @Test
    void readsInPartitionsAndWritesBack() throws SQLException {
        String source = url("source.db");
        try (Connection connection = DriverManager.getConnection(source)) {
            connection.createStatement().execute("""
                    CREATE TABLE events(id INTEGER PRIMARY KEY, kind TEXT, bytes INTEGER);
                    INSERT INTO events SELECT value, 'kind ' || (value % 2), 5000000000 FROM generate_series(1, 1000)""");
        }
        Dataset<Row> events =
                spark.read().jdbc(source + "?read_only=true", "events", "id", 1, 1000, 4, new Properties());
        assertEquals(4, events.rdd().getNumPartitions());
        assertEquals(0, events.filter("kind like 'KIND%'").count());

        String target = url("target.db");
        Dataset<Row> totals = events.groupBy("kind").sum("bytes").toDF("kind", "total");
        for (int i = 0; i < 2; i++) {
            totals.write().mode(SaveMode.Overwrite).option("truncate", true).jdbc(target, "totals", new Properties());
        }
        assertEquals(
                "kind 0=2500000000000,kind 1=2500000000000",
                query(target, "SELECT group_concat(kind || '=' || total ORDER BY kind) FROM totals"));
    }

    @Test
    void typesSurviveAndFiltersFindThem() throws SQLException {
        String url = url("types.db");
        Dataset<Row> written = spark.sql("""
                select true as flag, 7L as big, 1.5D as ratio, 12.35BD as price, 'née' as word, X'00ff' as raw,
                       date'2024-03-05' as day, timestamp'2024-03-05 10:00:00Z' as moment,
                       timestamp_ntz'2024-03-05 10:00:00.123456' as wall""");
        written.write().jdbc(url, "types", new Properties());
        assertEquals("2024-03-05 10:00:00.123456", query(url, "SELECT wall FROM types"));

        Dataset<Row> read = spark.read().jdbc(url, "types", new Properties());
        assertEquals(written.collectAsList(), read.filter("""
                flag and day = date'2024-03-05' and moment = timestamp'2024-03-05 10:00:00Z'
                and wall = timestamp_ntz'2024-03-05 10:00:00.123456' and word = 'née' and raw = X'00ff'""").collectAsList());
    }

    private static String url(String file) {
        return "jdbc:gemel:" + directory.resolve(file);
    }

    private static String query(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet rows = connection.createStatement().executeQuery(sql)) {
            rows.next();
            return rows.getString(1);
        }
    }
}
