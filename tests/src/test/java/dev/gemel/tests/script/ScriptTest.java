package dev.gemel.tests.script;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the scripts under {@code resources/scripts} with both write modes. Those in {@code dialect} run on SQLite too,
 * which proves their expected answers. {@code -Dgemel.script=TEXT} picks the files whose path holds that text.
 */
final class ScriptTest {
    private static final String SETTINGS = "?synchronous=OFF&busy_timeout=20";

    @TempDir
    Path directory;

    private int databases;

    @TestFactory
    List<DynamicTest> scripts() throws IOException {
        Path root = Path.of(System.getProperty("gemel.root"), "tests/src/test/resources/scripts");
        String filter = System.getProperty("gemel.script", "");
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                String name = root.relativize(file).toString();
                if (name.contains(filter)) {
                    for (Script.Case scriptCase : Script.parse(Files.readAllLines(file))) {
                        tests.add(
                                DynamicTest.dynamicTest(name + ": " + scriptCase.name(), () -> run(name, scriptCase)));
                    }
                }
            }
        }
        assertFalse(tests.isEmpty(), "no script matches " + filter);
        return tests;
    }

    private void run(String file, Script.Case scriptCase) throws Exception {
        List<String> urls = new ArrayList<>();
        if (file.startsWith("dialect")) {
            urls.add("jdbc:sqlite:" + newFile() + SETTINGS + "&journal_mode=WAL");
        }
        urls.add("jdbc:gemel:" + newFile() + SETTINGS);
        urls.add("jdbc:gemel:" + newFile() + SETTINGS + "&write_mode=blind");
        for (String url : urls) {
            try (ScriptRun run = new ScriptRun(url)) {
                run.run(file, scriptCase);
            }
        }
    }

    private Path newFile() {
        return directory.resolve("db" + databases++);
    }
}
