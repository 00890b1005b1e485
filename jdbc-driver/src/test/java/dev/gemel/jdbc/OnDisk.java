package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a folder for Gemel and SQLite files, and puts the time zone back afterwards. */
abstract class OnDisk {
    private final TimeZone zone = TimeZone.getDefault();

    @TempDir
    Path directory;

    @AfterEach
    void restoreZone() {
        TimeZone.setDefault(zone);
    }

    static void livingIn(String zone) {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
    }

    String file(String name) {
        return directory.resolve(name).toString();
    }

    List<String> files() throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.map(path -> path.getFileName().toString()).sorted().toList();
        }
    }

    Connection gemel(String name, String keys) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + file(name) + "?synchronous=off&" + keys);
    }

    Connection sqlite(String name, String keys) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + file(name) + "?synchronous=off&" + keys);
    }

    /** Makes the SQLite file {@code app.db}. */
    void source(String script) throws SQLException {
        try (Connection connection = sqlite("app.db", "")) {
            run(connection, script);
        }
    }

    /** Opens {@code app.gemel}, as the import of {@code app.db}. */
    Connection imported(String keys) throws SQLException {
        return gemel("app.gemel", "import_from=" + file("app.db") + "&" + keys);
    }

    static void run(Connection connection, String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    /** The rows as {@link InMemory#render} gives them, or the update count. */
    static String answer(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            return statement.execute()
                    ? InMemory.render(statement.getResultSet())
                    : Integer.toString(statement.getUpdateCount());
        }
    }

    static void assertFails(Executable work, String... parts) {
        String message = assertThrows(SQLException.class, work).getMessage();
        for (String part : parts) {
            assertTrue(message.contains(part), message);
        }
    }
}
