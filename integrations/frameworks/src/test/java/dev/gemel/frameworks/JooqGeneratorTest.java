package dev.gemel.frameworks;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.jooq.codegen.GenerationTool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JooqGeneratorTest {
    @Test
    void theManualsConfigurationGivesKeysAndIndexes(@TempDir Path directory) throws Exception {
        String url = "jdbc:gemel:" + directory.resolve("app.db");
        try (Connection connection = DriverManager.getConnection(url)) {
            connection.createStatement().execute("""
                    CREATE TABLE city(id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(40) NOT NULL UNIQUE);
                    CREATE TABLE trip(start INTEGER REFERENCES city(id), finish INTEGER REFERENCES city(id), day DATE);
                    CREATE INDEX by_day ON trip(day);
                    CREATE VIEW days AS SELECT day FROM trip;
                    """);
        }
        GenerationTool.generate("""
                <configuration>
                  <logging>WARN</logging>
                  <jdbc><driver>dev.gemel.jdbc.Driver</driver><url>URL</url></jdbc>
                  <generator>
                    <database><name>org.jooq.meta.sqlite.SQLiteDatabase</name></database>
                    <target><packageName>made</packageName><directory>FOLDER</directory></target>
                  </generator>
                </configuration>
                """.replace("URL", url).replace("FOLDER", directory.toString()));
        StringBuilder code = new StringBuilder();
        for (String file : List.of("Keys", "Indexes", "tables/City", "tables/Days")) {
            code.append(Files.readString(directory.resolve("made/" + file + ".java")));
        }
        for (String part : List.of(
                "{ City.CITY.ID }",
                "{ City.CITY.NAME }",
                "{ Trip.TRIP.START }",
                "{ Trip.TRIP.FINISH }",
                "BY_DAY",
                "identity(true)",
                "VARCHAR(40).nullable(false)",
                "TableOptions.view(")) {
            assertTrue(code.indexOf(part) >= 0, () -> part + " is not in " + code);
        }
    }
}
