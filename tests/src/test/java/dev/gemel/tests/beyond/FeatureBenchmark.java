package dev.gemel.tests.beyond;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.SplittableRandom;

/** What versions and upserts without a read cost. It needs only the driver, so it runs as a source file. */
public final class FeatureBenchmark implements AutoCloseable {
    private static final int BATCH = 1000;
    private static final int VERSIONS = 1000;
    private static final int READ_ROWS = 1_000_000;
    private static final int COUNTERS = 4_000_000;
    private static final int OPERATIONS = 500_000;

    private final Path directory = Files.createTempDirectory("gemel-benchmark");
    private final Connection connection =
            DriverManager.getConnection("jdbc:gemel:" + directory.resolve("db") + "?synchronous=normal");
    private final SplittableRandom random = new SplittableRandom(1);
    private final int rows;

    private FeatureBenchmark(int rows, String options) throws IOException, SQLException {
        this.rows = rows;
        run("CREATE TABLE t(k INTEGER PRIMARY KEY, n, note) " + options);
        run("INSERT INTO t SELECT value, 0, printf('%040d', value) FROM generate_series(0, " + (rows - 1) + ")");
        run("PRAGMA wal_checkpoint");
    }

    public static void main(String[] args) throws IOException, SQLException {
        try (FeatureBenchmark benchmark = new FeatureBenchmark(READ_ROWS, "")) {
            benchmark.readsUnderVersions();
        }
        for (int rows : new int[] {100_000, 10_000_000}) {
            try (FeatureBenchmark benchmark = new FeatureBenchmark(rows, "")) {
                benchmark.createAndRestore();
            }
        }
        for (String mode : new String[] {"btree", "blind"}) {
            try (FeatureBenchmark benchmark =
                    new FeatureBenchmark(COUNTERS, "WITHOUT ROWID WITH (write_mode = " + mode + ")")) {
                benchmark.counters(mode);
            }
        }
    }

    private void readsUnderVersions() throws SQLException {
        report("point read, no version", "ns", pointReadNanos());
        for (int version = 0; version < VERSIONS; version++) {
            writeBatch("UPDATE t SET n = n + 1 WHERE k = ?");
            run("CREATE VERSION 'v" + version + "'");
        }
        report("point read, " + VERSIONS + " versions of " + BATCH + " updates each", "ns", pointReadNanos());
    }

    /** The median of three passes, after one to warm up. */
    private double pointReadNanos() throws SQLException {
        long[] passes = new long[3];
        try (PreparedStatement read = connection.prepareStatement("SELECT n FROM t WHERE k = ?")) {
            for (int pass = -1; pass < passes.length; pass++) {
                long start = System.nanoTime();
                for (int i = 0; i < OPERATIONS; i++) {
                    read.setLong(1, random.nextInt(rows));
                    try (ResultSet row = read.executeQuery()) {
                        require(row.next() && row.getLong(1) >= 0);
                    }
                }
                passes[Math.max(0, pass)] = System.nanoTime() - start;
            }
        }
        return median(passes) / OPERATIONS;
    }

    private void createAndRestore() throws SQLException {
        long[] creates = new long[2001];
        long[] restores = new long[creates.length];
        for (int i = 0; i < creates.length; i++) {
            creates[i] = run("CREATE VERSION 'v'");
            writeBatch("UPDATE t SET n = n + 1 WHERE k = ?");
            restores[i] = run("RESTORE VERSION 'v'");
            run("DROP VERSION 'v'");
        }
        require(total() == 0);
        report("CREATE VERSION, " + rows + " rows", "us", median(creates) / 1000);
        report("RESTORE VERSION, " + rows + " rows", "us", median(restores) / 1000);
    }

    /** The time includes a last checkpoint, so work that was put off is paid for. */
    private void counters(String mode) throws SQLException {
        long start = System.nanoTime();
        for (int done = 0; done < OPERATIONS; done += BATCH) {
            writeBatch("INSERT INTO t(k, n) VALUES (?, 1) ON CONFLICT DO UPDATE SET n = n + 1");
        }
        run("PRAGMA wal_checkpoint");
        double nanos = (double) (System.nanoTime() - start) / OPERATIONS;
        require(total() == OPERATIONS);
        report("counter upsert, " + rows + " rows, " + mode, "ns", nanos);
    }

    private void writeBatch(String sql) throws SQLException {
        run("BEGIN");
        try (PreparedStatement write = connection.prepareStatement(sql)) {
            for (int i = 0; i < BATCH; i++) {
                write.setLong(1, random.nextInt(rows));
                write.addBatch();
            }
            write.executeBatch();
        }
        run("COMMIT");
    }

    private long total() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT sum(n) FROM t")) {
            require(row.next());
            return row.getLong(1);
        }
    }

    /** Returns how many nanoseconds it took. */
    private long run(String sql) throws SQLException {
        long start = System.nanoTime();
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
        return System.nanoTime() - start;
    }

    private static double median(long[] samples) {
        Arrays.sort(samples);
        return (double) samples[samples.length / 2];
    }

    private static void require(boolean right) {
        if (!right) {
            throw new IllegalStateException("wrong answer");
        }
    }

    private static void report(String what, String unit, double value) {
        System.out.printf("%-52s %9.0f %s%n", what, value, unit);
    }

    @Override
    public void close() throws SQLException, IOException {
        connection.close();
        Files.delete(directory.resolve("db"));
        Files.delete(directory);
    }
}
