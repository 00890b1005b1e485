package dev.gemel.liquibase;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import liquibase.Scope;
import liquibase.command.CommandScope;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.core.SQLiteDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.ui.LoggerUIService;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiquibaseTest {
    @TempDir
    Path directory;

    private String url;

    @BeforeEach
    void chooseDatabase() {
        // Or Liquibase reports its use to its maker.
        System.setProperty("liquibase.analytics.enabled", "false");
        url = "jdbc:gemel:" + directory.resolve("app.db") + "?foreign_keys=on";
    }

    @Test
    void addingAndDroppingColumnsKeepsConstraints() throws Exception {
        update("tables.yaml");
        update("tables.yaml");
        assertEquals("ada nobody", query("SELECT group_concat(mail || ' ' || name) FROM users"));
        assertEquals("id,mail,team,age,name", query("SELECT group_concat(name) FROM pragma_table_info('users')"));
        assertEquals("23505", refusal("(mail) VALUES ('ada')"));
    }

    @Test
    void altersConstraintsAndRollsThemBack() throws Exception {
        update("alterations.yaml");
        assertEquals("23503", refusal("(mail, name, team) VALUES ('b', 'b', 7)"));
        assertEquals("23505", refusal("(mail) VALUES ('b')"));
        assertEquals("23502", refusal("(name) VALUES ('b')"));
        assertEquals("integer", query("SELECT typeof(age) FROM users"));
        assertEquals("18", query("INSERT INTO users(mail, name) VALUES ('b', 'b') RETURNING age"));

        run(command("rollbackCount", "alterations.yaml").addArgumentValue("count", 2));
        assertEquals("null", query("INSERT INTO users(team) VALUES (7) RETURNING typeof(age)"));
    }

    @Test
    void seesAndDropsEverything() throws Exception {
        update("alterations.yaml");
        run(new CommandScope("dropAll").addArgumentValue("url", url));
        assertEquals("0", query("SELECT count(*) FROM sqlite_master WHERE tbl_name IN ('users', 'teams')"));
    }

    @Test
    void realSqliteIsLeftAloneInTheSameJvm() throws Exception {
        update("tables.yaml");
        url = "jdbc:sqlite:" + directory.resolve("other.db");
        update("tables.yaml");
        assertEquals("ada", query("SELECT mail FROM users"));
        try (Connection connection = DriverManager.getConnection(url)) {
            Database chosen =
                    DatabaseFactory.getInstance().findCorrectDatabaseImplementation(new JdbcConnection(connection));
            assertEquals(SQLiteDatabase.class, chosen.getClass());
        }
    }

    private void update(String changeLog) throws Exception {
        run(command("update", changeLog));
    }

    private CommandScope command(String name, String changeLog) throws Exception {
        return new CommandScope(name).addArgumentValue("url", url).addArgumentValue("changelogFile", changeLog);
    }

    private static void run(CommandScope command) throws Exception {
        Scope.child(Map.of(Scope.Attr.ui.name(), new LoggerUIService()), () -> {
            command.execute();
        });
    }

    private String refusal(String insert) {
        return assertThrows(SQLException.class, () -> query("INSERT INTO users" + insert + " RETURNING id"))
                .getSQLState();
    }

    private String query(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet rows = connection.createStatement().executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }
}
