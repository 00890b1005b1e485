package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.Synchronous;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The child of {@link HeapBudgetTest}. Arguments: folder, job, a count, and the kilobytes written for each. */
final class HeapJobs {
    private static final int VALUE_BYTES = 200;
    private static final int ROWS_PER_COMMIT = 250;
    private static final int MAX_BACKGROUND_THREADS = 8;

    enum Job {
        /** That many databases stay open, and each is written in turn. */
        DATABASES,
        DATABASES_WITHOUT_BACKGROUND,
        /** Each round rewrites a table, and then begins a reader that stays. */
        STAGGERED_READERS,
        /** Each round rewrites a table, and then runs a query with a new text. */
        NEW_QUERIES,
        /** Each round rewrites a large value, and then reads it with a cursor that is kept. */
        KEPT_CURSORS,
        /** Random reads over that many keys. */
        POINT_READS,
        /** Reads and then writes beside a process that has called {@link #leaveInTheLog}. */
        LARGE_LOG
    }

    private final Path folder;
    private final int count;
    private final int rows;

    HeapJobs(Path folder, int count, int kilobytes) {
        this.folder = folder;
        this.count = count;
        this.rows = kilobytes * 1024 / VALUE_BYTES;
    }

    public static void main(String[] arguments) throws SQLException {
        Child.tieToParent();
        HeapJobs jobs =
                new HeapJobs(Path.of(arguments[0]), Integer.parseInt(arguments[2]), Integer.parseInt(arguments[3]));
        switch (Job.valueOf(arguments[1])) {
            case DATABASES -> jobs.databases("");
            case DATABASES_WITHOUT_BACKGROUND -> jobs.databases("&background=off");
            case STAGGERED_READERS -> jobs.staggeredReaders();
            case NEW_QUERIES -> jobs.newQueries();
            case KEPT_CURSORS -> jobs.keptCursors();
            case POINT_READS -> jobs.pointReads();
            case LARGE_LOG -> jobs.largeLog();
        }
        assertEquals(List.of(), backgroundThreads(), "after the last close");
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:")) {
            String storage = "'memtables', 'segment_indexes', 'transactions', 'page_cache'";
            assertEquals(
                    0, number(connection, "SELECT sum(used_bytes) FROM gemel_memory WHERE name IN (" + storage + ")"));
        }
        System.out.println("done");
    }

    private static List<String> backgroundThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("gemel-background"))
                .toList();
    }

    private Connection connect(String name, String keys) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + folder.resolve(name) + "?synchronous=off" + keys);
    }

    private Connection create(String name, String keys) throws SQLException {
        Connection connection = connect(name, keys);
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, v) WITH (write_mode = blind)");
        }
        return connection;
    }

    private static byte[] value(int round, int id, int length) {
        byte[] value = new byte[length];
        new SplittableRandom((long) round << 32 | id).nextBytes(value);
        return value;
    }

    private void rewrite(Connection connection, int round) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("INSERT OR REPLACE INTO t VALUES(?, ?)")) {
            for (int id = 0; id < rows; id++) {
                insert.setInt(1, id);
                insert.setBytes(2, value(round, id, VALUE_BYTES));
                insert.executeUpdate();
                if (id % ROWS_PER_COMMIT == 0) {
                    connection.commit();
                }
            }
        }
        connection.setAutoCommit(true);
    }

    private static long number(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            assertTrue(result.next());
            return result.getLong(1);
        }
    }

    private static void expectRow(Connection connection, int round, int id) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT v, " + round + " FROM t WHERE id = " + id)) {
            assertTrue(result.next());
            assertArrayEquals(value(round, id, VALUE_BYTES), result.getBytes(1));
        }
    }

    private static ResultSet scan(Connection connection) throws SQLException {
        return connection.createStatement().executeQuery("SELECT id, v FROM t ORDER BY id");
    }

    private void expectRows(ResultSet result, int round, int from, int to) throws SQLException {
        for (int id = from; id < to; id++) {
            assertTrue(result.next());
            assertEquals(id, result.getInt(1));
            assertArrayEquals(value(round, id, VALUE_BYTES), result.getBytes(2));
        }
        assertFalse(to == rows && result.next());
    }

    private static void expectNoFailure(Connection connection) throws SQLException {
        assertEquals(0, number(connection, "SELECT count(*) FROM gemel_background"));
    }

    private void databases(String keys) throws SQLException {
        List<Connection> connections = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            connections.add(create("db" + i, keys));
            rewrite(connections.get(i), i);
            List<String> threads = backgroundThreads();
            assertTrue(threads.size() <= MAX_BACKGROUND_THREADS && threads.isEmpty() != keys.isEmpty(), threads + "");
        }
        for (int i = 0; i < count; i++) {
            try (ResultSet result = scan(connections.get(i))) {
                expectRows(result, i, 0, rows);
            }
            expectNoFailure(connections.get(i));
        }
        for (Connection connection : connections) {
            connection.close();
        }
    }

    /** Every other reader stops in the middle of a scan. */
    private void staggeredReaders() throws SQLException {
        List<Connection> readers = new ArrayList<>();
        List<ResultSet> scans = new ArrayList<>();
        try (Connection writer = create("db", "")) {
            for (int round = 0; round < count; round++) {
                rewrite(writer, round);
                Connection reader = connect("db", "");
                reader.setAutoCommit(false);
                readers.add(reader);
                expectRow(reader, round, rows - 1);
                if (round % 2 == 0) {
                    scans.add(scan(reader));
                    expectRows(scans.get(round / 2), round, 0, rows - 100);
                }
            }
            for (int round = 0; round < count; round++) {
                expectRow(readers.get(round), round, rows - 2);
                if (round % 2 == 0) {
                    expectRows(scans.get(round / 2), round, rows - 100, rows);
                } else {
                    expectRows(scan(readers.get(round)), round, 0, rows);
                }
            }
            expectNoFailure(writer);
            for (Connection reader : readers) {
                reader.close();
            }
        }
    }

    private void newQueries() throws SQLException {
        try (Connection connection = create("db", "")) {
            for (int round = 0; round < count; round++) {
                rewrite(connection, round);
                expectRow(connection, round, rows - 1);
            }
            expectNoFailure(connection);
        }
    }

    /** Returns the connection whose closing would flush the writes. */
    Connection leaveInTheLog() throws SQLException {
        Connection connection = create("db", "&background=off");
        rewrite(connection, 0);
        assertTrue(number(connection, "SELECT memory_bytes FROM gemel_trees") > (long) rows * VALUE_BYTES);
        return connection;
    }

    private void largeLog() throws SQLException {
        try (Connection connection = connect("db", "");
                Statement statement = connection.createStatement()) {
            expectRows(scan(connection), 0, 0, rows);
            statement.execute("INSERT INTO t VALUES(-1, 0)");
            assertEquals(rows + 1, number(connection, "SELECT count(*) FROM t"));
            expectRow(connection, 0, rows - 1);
            expectNoFailure(connection);
        }
    }

    /** With a version kept, large values go through memory and segments. Without, they lie in the b-tree. */
    private void keptCursors() {
        byte[] key = {1};
        List<Cursor> cursors = new ArrayList<>();
        for (boolean versioned : new boolean[] {false, true}) {
            String path = folder.resolve("db" + versioned).toString();
            try (Store store = Store.open(path, new StoreOptions().synchronous(Synchronous.OFF))) {
                Tree tree;
                try (Transaction transaction = store.begin()) {
                    transaction.beginWrite(true);
                    tree = transaction.createTree(WriteMode.BLIND, Compression.NONE);
                    if (versioned) {
                        transaction.createVersion("empty");
                    }
                    transaction.commit();
                }
                for (int round = 0; round < count; round++) {
                    byte[] value = value(round, 0, rows * VALUE_BYTES / 2);
                    try (Transaction transaction = store.begin()) {
                        transaction.beginWrite(true);
                        tree.put(key, value, WriteMode.BLIND);
                        transaction.commit();
                    }
                    for (int flushed = 0; flushed < 2; flushed++) {
                        try (Transaction transaction = store.begin()) {
                            Cursor cursor = tree.cursor();
                            cursors.add(cursor);
                            assertTrue(cursor.seek(key, 0, 1));
                            assertEquals(
                                    ByteBuffer.wrap(value),
                                    ByteBuffer.wrap(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength()));
                        }
                        store.checkpoint();
                    }
                }
            }
        }
        assertEquals(4 * count, cursors.size());
    }

    private void pointReads() throws SQLException {
        try (Connection connection = create("db", "");
                PreparedStatement insert = connection.prepareStatement(
                        "WITH RECURSIVE n(i) AS (SELECT ?1 UNION ALL SELECT i + 1 FROM n WHERE i < ?1 + 99999)"
                                + " INSERT OR REPLACE INTO t SELECT 2 * i, i % 100 FROM n")) {
            for (int from = 0; from < count; from += 100_000) {
                insert.setInt(1, from);
                insert.executeUpdate();
            }
        }
        try (Connection connection = connect("db", "");
                PreparedStatement select = connection.prepareStatement("SELECT v FROM t WHERE id = ?")) {
            assertEquals(count, number(connection, "SELECT segment_entries FROM gemel_trees"));
            SplittableRandom random = new SplittableRandom(Scale.FIRST_SEED);
            for (int i = 0; i < count / 40; i++) {
                int id = random.nextInt(2 * count);
                select.setInt(1, id);
                try (ResultSet result = select.executeQuery()) {
                    assertEquals(id % 2 == 0 ? id / 2 % 100 : -1, result.next() ? result.getInt(1) : -1);
                }
            }
            long indexes = number(connection, "SELECT used_bytes FROM gemel_memory WHERE name = 'segment_indexes'");
            long limit = number(connection, "SELECT limit_bytes FROM gemel_memory WHERE name = 'total'");
            assertTrue(indexes > limit / 2 && indexes <= limit, indexes + " of " + limit);
        }
    }
}
