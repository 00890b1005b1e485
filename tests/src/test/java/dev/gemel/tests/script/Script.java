package dev.gemel.tests.script;

import java.util.ArrayList;
import java.util.List;

/**
 * A text file of SQL and what it must give.
 *
 * <pre>
 * == a case, which starts on a new database
 * CREATE TABLE t(a UNIQUE, b);   A statement starts in the first column, and goes on over indented lines.
 * SELECT 1, NULL, x'00';
 * > 1|NULL|x'00'                 Its rows, in order. Without such lines it must give none.
 * SELECT c FROM t;
 * ! no such column: c            It must fail, with a message that holds this text.
 * .connection other              What follows runs on another connection. The first is called "first".
 * .reopen                        Closes every connection.
 * -- A comment.
 * </pre>
 */
final class Script {
    record Case(String name, List<Step> steps) {}

    record Step(int line, StringBuilder text, List<String> expected) {}

    private Script() {}

    static List<Case> parse(List<String> lines) {
        List<Case> cases = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.startsWith("== ")) {
                cases.add(new Case(line.substring(3), new ArrayList<>()));
            } else if (!line.isBlank() && !line.startsWith("--")) {
                add(last(cases, i).steps(), line, i);
            }
        }
        return cases;
    }

    private static void add(List<Step> steps, String line, int index) {
        switch (line.charAt(0)) {
            case '>', '!' -> last(steps, index).expected().add(line.stripTrailing());
            case ' ' -> last(steps, index).text().append('\n').append(line);
            default -> steps.add(new Step(index + 1, new StringBuilder(line), new ArrayList<>()));
        }
    }

    private static <T> T last(List<T> list, int index) {
        if (list.isEmpty()) {
            throw new IllegalArgumentException("line " + (index + 1) + " has nothing to belong to");
        }
        return list.get(list.size() - 1);
    }
}
