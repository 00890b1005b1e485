package dev.gemel.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackageCyclesTest {
    private static final Pattern PACKAGE = Pattern.compile("^package (\\S+);", Pattern.MULTILINE);
    private static final Pattern QUALIFIED_NAME = Pattern.compile("\\b(dev\\.gemel\\.sql(?:\\.[a-z]+)*)\\.[A-Z]");

    @Test
    void noPackageDependsOnItselfThroughOthers() throws IOException {
        Map<String, Set<String>> uses = dependencies();
        assertTrue(uses.get("dev.gemel.sql.session").contains("dev.gemel.sql.parse"));
        assertEquals(List.of(), cycle(uses));
    }

    @Test
    void aCycleIsFound() {
        assertEquals(
                List.of("b", "c", "b"),
                cycle(new TreeMap<>(Map.of("a", Set.of("b"), "b", Set.of("c"), "c", Set.of("b", "d"), "d", Set.of()))));
    }

    private static Map<String, Set<String>> dependencies() throws IOException {
        Map<String, Set<String>> uses = new TreeMap<>();
        try (Stream<Path> files = Files.walk(Path.of(System.getProperty("gemel.root"), "sql/src/main/java/dev"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String source = Files.readString(file);
                Matcher declaration = PACKAGE.matcher(source);
                assertTrue(declaration.find(), file::toString);
                Set<String> used = uses.computeIfAbsent(declaration.group(1), name -> new TreeSet<>());
                QUALIFIED_NAME
                        .matcher(source.substring(declaration.end()))
                        .results()
                        .forEach(name -> used.add(name.group(1)));
                used.remove(declaration.group(1));
            }
        }
        return uses;
    }

    /** Strips the packages that use no other until none is left, or else follows the rest round a cycle. */
    private static List<String> cycle(Map<String, Set<String>> uses) {
        Set<String> left = new TreeSet<>(uses.keySet());
        for (boolean stripped = true; stripped; ) {
            stripped = left.removeIf(name -> uses.get(name).stream().noneMatch(left::contains));
        }
        List<String> path = new ArrayList<>();
        for (String name = left.stream().findFirst().orElse(null); name != null; ) {
            path.add(name);
            if (path.indexOf(name) < path.size() - 1) {
                return path.subList(path.indexOf(name), path.size());
            }
            name = uses.get(name).stream().filter(left::contains).findFirst().orElseThrow();
        }
        return path;
    }
}
