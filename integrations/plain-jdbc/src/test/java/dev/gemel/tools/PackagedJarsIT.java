package dev.gemel.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the jars as users get them, in fresh JVMs: this one's, or the one at {@code -Dgemel.javaHome}. */
class PackagedJarsIT {
    private static final String ONE_JAR = Path.of(System.getProperty("gemel.root"))
            .resolve("jdbc-driver/target/gemel-jdbc-all.jar")
            .toString();
    private static final String DEPENDENCY = jarsNamed("gemel-.*|lz4-java-.*|zstd-jni-.*");

    private static final String PROGRAM = """
            package app;

            public class Main {
                public static void main(String[] arguments) throws Exception {
                    try (var connection = java.sql.DriverManager.getConnection("jdbc:gemel:app.db")) {
                        var statement = connection.createStatement();
                        statement.execute("CREATE TABLE IF NOT EXISTS t(n) WITH (write_mode = blind, compression = lz4)");
                        statement.execute("INSERT INTO t VALUES (21)");
                        var rows = statement.executeQuery("SELECT sum(n) FROM t");
                        rows.next();
                        System.out.print(rows.getInt(1));
                    }
                }
            }
            """;

    @TempDir
    Path directory;

    @Test
    void aProgramRunsSilentlyOnEachKindOfPath() throws Exception {
        Files.writeString(directory.resolve("Main.java"), PROGRAM);
        Files.writeString(directory.resolve("module-info.java"), "module app { requires java.sql; }");
        assertEquals("", run("javac", "-d", "app", "module-info.java", "Main.java"));
        String app = "app" + File.pathSeparator;
        assertEquals("21", run("java", "-cp", app + ONE_JAR, "app.Main"));
        assertEquals("42", run("java", "-cp", app + DEPENDENCY, "app.Main"));
        assertEquals("63", run("java", "-p", app + DEPENDENCY, "-m", "app/app.Main"));
        assertEquals("84", run("java", "-p", app + ONE_JAR, "-m", "app/app.Main"));
    }

    @Test
    void onlyTheShellBringsWhatAnImportNeeds() throws Exception {
        String shell = Path.of(System.getProperty("gemel.root"), "shell/target/gemel-shell.jar")
                .toString();
        run("java", "-jar", shell, ":memory:", "CREATE TABLE t AS SELECT 7", "--export-sqlite", "old.db");
        Files.writeString(directory.resolve("Main.java"), """
                public class Main {
                    public static void main(String[] arguments) {
                        try {
                            java.sql.DriverManager.getConnection("jdbc:gemel:new.db?import_from=old.db");
                        } catch (java.sql.SQLException e) {
                            System.out.print(e.getMessage());
                        }
                    }
                }
                """);
        String refusal = run("java", "-cp", ONE_JAR, "Main.java");
        assertTrue(refusal.contains("org.xerial:sqlite-jdbc"), refusal);
        assertEquals(
                List.of("t: 1 row", "Imported old.db.", "7"),
                run("java", "-jar", shell, "new.db", "--import-sqlite", "old.db", "SELECT * FROM t")
                        .lines()
                        .toList());
    }

    @Test
    void antlrIsOnlyThereUnderOurOwnName() throws IOException {
        for (String jar : List.of(ONE_JAR, jarsNamed("gemel-sql-.*"))) {
            try (ZipFile zip = new ZipFile(jar)) {
                assertFalse(zip.stream().anyMatch(entry -> entry.getName().startsWith("org/antlr/v4")), jar);
                assertTrue(zip.stream().anyMatch(entry -> entry.getName().startsWith("dev/gemel/sql/antlr/")), jar);
            }
        }
    }

    @Test
    void sqllineNeedsOnlyTheOneJar() throws Exception {
        Files.writeString(directory.resolve("script.sql"), """
                CREATE TABLE people(id INTEGER PRIMARY KEY, name TEXT);
                INSERT INTO people(name) VALUES ('Ada');
                SELECT * FROM people;
                !dbinfo
                !tables
                !primarykeys people
                """);
        String output = run(
                "java",
                "-Duser.home=" + directory,
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                ONE_JAR + File.pathSeparator + jarsNamed("sqlline-.*|jline-.*|jansi-.*|jna-.*"),
                "sqlline.SqlLine",
                "-u",
                "jdbc:gemel:app.db",
                "-n",
                "",
                "-p",
                "",
                "--outputformat=csv",
                "--run=script.sql");
        assertTrue(output.contains("Gemel JDBC"), output);
        assertTrue(output.contains("'1','Ada'"), output);
        assertTrue(output.contains("'people','TABLE'"), output);
        assertTrue(output.contains("'people','id','1'"), output);
        assertFalse(output.contains("not supported"), output);
    }

    private String run(String tool, String... arguments) throws IOException, InterruptedException {
        String home = System.getProperty("gemel.javaHome", System.getProperty("java.home"));
        List<String> command =
                new ArrayList<>(List.of(Path.of(home, "bin", tool).toString()));
        command.addAll(List.of(arguments));
        Path log = directory.resolve("output.txt");
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertTrue(process.waitFor(3, TimeUnit.MINUTES), "it hangs: " + command);
        } finally {
            process.destroyForcibly();
        }
        String output = Files.readString(log);
        assertEquals(0, process.exitValue(), output);
        return output;
    }

    private static String jarsNamed(String pattern) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> new File(entry).getName().matches(pattern))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
