package dev.gemel.tests.bench;

import dev.gemel.tests.query.Tpch;
import java.sql.Connection;
import java.util.List;
import java.util.stream.IntStream;

/** TPC-H's queries: the first run of each, and then warm. A million rows ask for scale 0.1. */
final class TpchSuite {
    static final List<String> NAMES = IntStream.rangeClosed(1, Tpch.QUERIES)
            .mapToObj(query -> "tpch-q" + query)
            .toList();

    private final Trial trial;

    TpchSuite(Trial trial) {
        this.trial = trial;
    }

    void run() throws Exception {
        // Below scale 0.01 the generator repeats primary keys.
        trial.loadOnce(
                connection -> Tpch.load(connection, Math.max(0.01, trial.data().rows() / 1e7)));
        List<String> names = NAMES.stream().filter(trial.focus()::includes).toList();
        double logSum = 0;
        try (Connection connection = trial.connect()) {
            for (String name : names) {
                long start = System.nanoTime();
                trial.answer(name, digest(connection, name));
                trial.figure(name + ".first-ms", (System.nanoTime() - start) / 1e6);
            }
            for (String name : names) {
                double millis = trial.warmNanos(name, () -> digest(connection, name)) / 1e6;
                trial.figure(name + ".ms", millis);
                logSum += Math.log(millis);
            }
        }
        if (names.equals(NAMES)) {
            trial.figure("tpch-geometric-mean.ms", Math.exp(logSum / names.size()));
        }
    }

    private static long digest(Connection connection, String name) throws Exception {
        return Tpch.answer(connection, NAMES.indexOf(name) + 1).hashCode();
    }
}
