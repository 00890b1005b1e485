package dev.gemel.tests.query;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;

/** Times TPC-H at scale 0.1 beside SQLite: the best of three runs of each query, with the answers compared. */
public final class TpchBenchmark {
    private static final int RUNS = 3;

    private TpchBenchmark() {}

    public static void main(String[] arguments) throws SQLException, IOException {
        Path folder = Files.createTempDirectory("tpch");
        try (Connection gemel =
                        DriverManager.getConnection("jdbc:gemel:" + folder.resolve("gemel") + "?cache_size=-65536");
                Connection sqlite = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve("sqlite") + "?cache_size=-65536&mmap_size=2000000000")) {
            Tpch.load(gemel, 0.1);
            Tpch.load(sqlite, 0.1);
            double logSum = 0;
            System.out.println("query  gemel ms  sqlite ms  sqlite/gemel");
            for (int query = 1; query <= Tpch.QUERIES; query++) {
                if (!Tpch.answer(gemel, query).equals(Tpch.answer(sqlite, query))) {
                    throw new AssertionError("the answers to query " + query + " differ");
                }
                double own = bestMillis(gemel, query);
                double peer = bestMillis(sqlite, query);
                logSum += Math.log(peer / own);
                System.out.printf(Locale.ROOT, "%5d %9.1f %10.1f %13.2f%n", query, own, peer, peer / own);
            }
            System.out.printf(Locale.ROOT, "geometric mean %25.2f%n", Math.exp(logSum / Tpch.QUERIES));
        } finally {
            Files.deleteIfExists(folder.resolve("gemel"));
            Files.deleteIfExists(folder.resolve("sqlite"));
            Files.delete(folder);
        }
    }

    private static double bestMillis(Connection connection, int query) throws SQLException, IOException {
        long best = Long.MAX_VALUE;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            Tpch.answer(connection, query);
            best = Math.min(best, System.nanoTime() - start);
        }
        return best / 1e6;
    }
}
