package dev.gemel.tests.beyond;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks the history that {@link Clients} leave. A list's final value gives the order of its writers, and what a reader
 * saw of it puts the reader between two of them. The history is serializable exactly if those orders have no cycle.
 */
class SerializabilityTest {
    private static final int TRANSACTIONS_PER_THREAD = Boolean.getBoolean("gemel.soak") ? 17_000 : 300;

    private final Map<String, List<String>> successors = new HashMap<>();
    private final Map<String, Integer> predecessors = new HashMap<>();
    private String url;
    private Sql sql;

    @BeforeEach
    void open(@TempDir Path directory) throws SQLException {
        url = "jdbc:gemel:" + directory.resolve("db") + "?synchronous=off&busy_timeout=60000";
        sql = new Sql(url);
        sql.run(
                "CREATE TABLE lists(k INTEGER PRIMARY KEY, alias INTEGER UNIQUE, v TEXT)",
                "CREATE TABLE done(id INTEGER PRIMARY KEY, number, first, seen)");
    }

    @AfterEach
    void close() throws SQLException {
        sql.close();
    }

    @Test
    void threadsInTwoProcessesAreSerializable() throws Exception {
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Clients.class.getName(),
                        url,
                        Integer.toString(TRANSACTIONS_PER_THREAD))
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = other.inputReader(UTF_8)) {
            assertEquals("ready after 0", output.readLine());
            int conflicts = new Clients(url, TRANSACTIONS_PER_THREAD, true).run(0);
            assertEquals(List.of(), output.lines().toList());
            assertEquals(0, other.waitFor());
            assertTrue(conflicts > 0, "the transactions never overlapped");
        } finally {
            other.destroyForcibly();
        }
        assertEquals(0, transactionsInCycles());
        assertEquals(2 * Clients.THREADS * TRANSACTIONS_PER_THREAD, predecessors.size());
        assertEquals("ok", sql.text("PRAGMA integrity_check"));
    }

    @Test
    void readsThatAreNotValidatedMakeCycles() throws Exception {
        new Clients(url, 1000, false).run(0);
        assertTrue(transactionsInCycles() > 0);
    }

    private int transactionsInCycles() throws SQLException {
        Map<Long, List<String>> lists = new HashMap<>();
        int appends = 0;
        for (String row : sql.rows("SELECT k, v FROM lists")) {
            List<String> writers = addList(row, lists);
            appends += writers.size();
            for (int i = 1; i < writers.size(); i++) {
                order(writers.get(i - 1), writers.get(i));
            }
        }
        List<String> done = sql.rows("SELECT number, first, seen FROM done");
        assertEquals(done.size(), appends, "an append was lost or repeated");
        for (String row : done) {
            String[] fields = row.split("\\|", 3);
            orderReader(fields[0], Long.parseLong(fields[1]), fields[2], lists);
        }
        return predecessors.size() - countSortable();
    }

    private static List<String> addList(String row, Map<Long, List<String>> lists) {
        String[] fields = row.split("\\|", -1);
        List<String> writers = List.of(fields[1].split(" ", -1));
        lists.put(Long.parseLong(fields[0]), writers);
        return writers;
    }

    private void orderReader(String reader, long first, String rows, Map<Long, List<String>> lists) {
        predecessors.putIfAbsent(reader, 0);
        Map<Long, List<String>> seen = new HashMap<>();
        for (String row : rows.isEmpty() ? new String[0] : rows.split(",", -1)) {
            addList(row, seen);
        }
        for (long key = first; key < first + Clients.KEYS_READ; key++) {
            List<String> prefix = seen.getOrDefault(key, List.of());
            List<String> all = lists.getOrDefault(key, List.of());
            assertEquals(prefix, all.subList(0, prefix.size()), "a read of what was never committed");
            if (!prefix.isEmpty()) {
                order(prefix.get(prefix.size() - 1), reader);
            }
            if (prefix.size() < all.size()) {
                order(reader, all.get(prefix.size()));
            }
        }
    }

    private void order(String earlier, String later) {
        if (!earlier.equals(later)) {
            successors.computeIfAbsent(earlier, unused -> new ArrayList<>()).add(later);
            predecessors.merge(later, 1, Integer::sum);
        }
    }

    private int countSortable() {
        ArrayDeque<String> free = new ArrayDeque<>();
        predecessors.forEach((transaction, count) -> {
            if (count == 0) {
                free.add(transaction);
            }
        });
        int sorted = 0;
        for (; !free.isEmpty(); sorted++) {
            for (String next : successors.getOrDefault(free.remove(), List.of())) {
                if (predecessors.merge(next, -1, Integer::sum) == 0) {
                    free.add(next);
                }
            }
        }
        return sorted;
    }
}
