package dev.gemel.tests.scale;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queries whose working sets are several times the heap. */
class SpillTest {
    @TempDir
    Path folder;

    @Test
    void onATinyHeap() throws Exception {
        run(200_000, 32, true);
    }

    @Test
    @Tag("soak")
    void tenMillionRowsOn256Megabytes() throws Exception {
        run(10_000_000, 256, false);
    }

    /** Column k is a permutation of 0 to rows - 1, as 7,919 is a prime that does not divide the count. */
    private void run(long rows, int heapMegabytes, boolean everyOperator) throws IOException, InterruptedException {
        Map<String, String> answers = new LinkedHashMap<>();
        answers.put(
                "CREATE TABLE t AS SELECT value * 7919 % " + rows
                        + " AS k, printf('%060d', value / 2) AS s FROM generate_series(0, " + (rows - 1)
                        + "); SELECT count(*) FROM t",
                "" + rows);
        answers.put("SELECT k FROM (SELECT k, s FROM t ORDER BY k DESC, s) LIMIT 1 OFFSET " + (rows - 3), "2");
        answers.put(
                "SELECT count(*), min(n), max(n), sum(total) FROM (SELECT count(*) AS n, sum(k) AS total FROM t GROUP BY s)",
                rows / 2 + "|2|2|" + rows * (rows - 1) / 2);
        answers.put("SELECT count(*) FROM (SELECT k, max(s) FROM t GROUP BY k)", "" + rows);
        answers.put("SELECT count(*) FROM (SELECT DISTINCT s FROM t)", "" + rows / 2);
        if (everyOperator) {
            answers.put("SELECT count(*) FROM t a JOIN t b USING (s)", "" + 2 * rows);
            answers.put("SELECT count(DISTINCT s) FROM t WHERE s IN (SELECT s FROM t WHERE k >= 0)", "" + rows / 2);
            answers.put("SELECT count(*) FROM (SELECT s FROM t UNION SELECT s || 'x' FROM t)", "" + rows);
            answers.put(
                    "SELECT sum(n = k + 1 AND length(s) = 60) FROM (SELECT k, s, row_number() OVER (ORDER BY k) AS n FROM t)",
                    "" + rows);
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.gemel.shell.Main",
                folder.resolve("db") + "?synchronous=off"));
        command.addAll(answers.keySet());
        Process shell = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(List.copyOf(answers.values()), output.lines().toList());
        assertEquals(0, shell.waitFor());
    }
}
