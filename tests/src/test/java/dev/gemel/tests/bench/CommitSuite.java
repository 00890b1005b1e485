package dev.gemel.tests.bench;

/** One row to a commit: with no sync, with a sync, and with a sync from eight threads. */
final class CommitSuite {
    private final Trial trial;

    CommitSuite(Trial trial) {
        this.trial = trial;
    }

    void run() throws Exception {
        int quick = trial.data().rows() / 5;
        int durable = trial.data().rows() / 200;
        try (EventsTable events = new EventsTable(trial)) {
            events.create();
            commit("commit", "NORMAL", 1, 0, quick);
            commit("commit-fsync", "FULL", 1, quick, durable);
            commit("commit-fsync-8", "FULL", 8, quick + durable, durable);
            trial.answer("committed", events.digest("SELECT count(*), sum(amount) FROM events"));
        }
    }

    private void commit(String name, String synchronous, int threads, int first, int count) throws Exception {
        long start = System.nanoTime();
        Trial.inThreads(threads, count, (from, to) -> {
            try (EventsTable own = new EventsTable(trial.engine().connect(trial.folder(), synchronous), trial.data())) {
                own.insertEach(first + from, first + to);
            }
            return 0;
        });
        trial.figure(name + ".ns", (System.nanoTime() - start) / (double) count);
    }
}
