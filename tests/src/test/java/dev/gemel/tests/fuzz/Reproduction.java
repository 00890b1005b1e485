package dev.gemel.tests.fuzz;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells how to see a fault again. */
final class Reproduction {
    private static final Pattern NAME = Pattern.compile("\\b[tv]\\d+\\b");
    private static final Pattern DEFINITION = Pattern.compile("CREATE (?:TABLE|VIEW|.*INDEX \\w+ ON) (\\w+)");

    private Reproduction() {}

    /** The definitions that a statement depends on, and the name of a new file with all that ran before it. */
    static String of(long seed, List<String> history, String sql) {
        Set<String> needed = new HashSet<>(names(sql));
        List<String> lines = new ArrayList<>();
        for (int i = history.size() - 1; i >= 0; i--) {
            Matcher definition = DEFINITION.matcher(history.get(i));
            if (definition.lookingAt() && needed.contains(definition.group(1))) {
                needed.addAll(names(history.get(i)));
                lines.add(0, "  " + history.get(i));
            }
        }
        try {
            Path file = Files.write(Files.createTempFile("gemel-seed" + seed + "-", ".sql"), history);
            lines.add("  -- all that ran before it: " + file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return String.join("\n", lines);
    }

    private static List<String> names(String sql) {
        return NAME.matcher(sql).results().map(name -> name.group()).toList();
    }
}
