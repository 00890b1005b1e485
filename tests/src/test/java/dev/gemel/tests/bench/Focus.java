package dev.gemel.tests.bench;

import java.util.List;

/**
 * How the suites of warm queries run.
 *
 * @param only the names of the queries to run; none means all
 * @param repeats how often each is timed
 * @param threads how many threads a query may use, or 0 for the engine's default
 */
record Focus(List<String> only, int repeats, int threads) {
    static final Focus DEFAULT = new Focus(List.of(), 3, 0);

    boolean includes(String name) {
        return only.isEmpty() || only.contains(name);
    }
}
