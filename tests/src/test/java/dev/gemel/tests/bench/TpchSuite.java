package dev.gemel.tests.bench;

import dev.gemel.tests.query.Tpch;
import java.sql.Connection;
import java.util.List;

/** TPC-H's queries, each the best of three runs. A million rows ask for scale 0.1. */
final class TpchSuite {
    private static final int RUNS = 3;

    private final Trial trial;

    TpchSuite(Trial trial) {
        this.trial = trial;
    }

    void run() throws Exception {
        try (Connection connection = trial.connect()) {
            // Below scale 0.01 the generator repeats primary keys.
            Tpch.load(connection, Math.max(0.01, trial.data().rows() / 1e7));
        }
        double logSum = 0;
        try (Connection connection = trial.connect()) {
            for (int query = 1; query <= Tpch.QUERIES; query++) {
                double millis = bestMillis(connection, query);
                trial.figure("tpch-q" + query + ".ms", millis);
                logSum += Math.log(millis);
            }
        }
        trial.figure("tpch-geometric-mean.ms", Math.exp(logSum / Tpch.QUERIES));
    }

    private double bestMillis(Connection connection, int query) throws Exception {
        long best = Long.MAX_VALUE;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            List<String> answer = Tpch.answer(connection, query);
            best = Math.min(best, System.nanoTime() - start);
            trial.answer("tpch-q" + query, answer.hashCode());
        }
        return best / 1e6;
    }
}
