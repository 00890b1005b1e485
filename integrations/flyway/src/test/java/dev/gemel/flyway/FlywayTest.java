package dev.gemel.flyway;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlywayTest {
    @TempDir
    Path directory;

    @BeforeEach
    void writeMigrations() throws IOException {
        Files.writeString(directory.resolve("V1__tables.sql"), """
                CREATE TABLE users(id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE);
                CREATE TABLE log(line TEXT);
                CREATE VIEW names AS SELECT name FROM users;
                CREATE TRIGGER noted AFTER INSERT ON users BEGIN
                  INSERT INTO log VALUES ('added; ' || new.name);
                END;
                """);
        Files.writeString(directory.resolve("V2__rows.sql"), "INSERT INTO users(name) VALUES ('Ada');");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:gemel:%s", "jdbc:gemel:%s?product_name=Gemel&write_mode=blind", "jdbc:sqlite:%s"})
    void migratesOnceAndCleans(String form) throws SQLException {
        String url = form.replace("%s", directory.resolve("app.db").toString());
        assertEquals(2, flyway(url).migrate().migrationsExecuted);
        assertEquals(0, flyway(url).migrate().migrationsExecuted);
        assertEquals("added; Ada", query(url, "SELECT group_concat(line) FROM log"));
        flyway(url).clean();
        assertEquals("0", query(url, "SELECT count(*) FROM sqlite_master WHERE name NOT LIKE 'sqlite%'"));
    }

    @Test
    void aFailedMigrationLeavesNothingBehind() throws IOException, SQLException {
        Files.writeString(directory.resolve("V3__clash.sql"), """
                CREATE INDEX by_line ON log(line) WITH (write_mode = blind);
                INSERT INTO users(name) VALUES ('Ada');
                """);
        String url = "jdbc:gemel:" + directory.resolve("app.db");
        String message =
                assertThrows(FlywayException.class, flyway(url)::migrate).getMessage();
        assertTrue(message.contains("UNIQUE constraint failed: users.name"), message);
        assertEquals("2", flyway(url).info().current().getVersion().getVersion());
        assertEquals("0", query(url, "SELECT count(*) FROM sqlite_master WHERE name = 'by_line'"));
    }

    private Flyway flyway(String url) {
        return Flyway.configure()
                .dataSource(url, null, null)
                .locations("filesystem:" + directory)
                .cleanDisabled(false)
                .load();
    }

    private static String query(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet rows = connection.createStatement().executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }
}
