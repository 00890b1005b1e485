package dev.gemel.tests.bench;

/** Inserts, updates and deletes under three random indexes, and reads of one index before and after the changes. */
final class IngestSuite {
    private final Trial trial;
    private final Data data;

    IngestSuite(Trial trial) {
        this.trial = trial;
        data = trial.data();
    }

    void run() throws Exception {
        int changed = data.rows() / 5;
        IndexedEvents loader = open(true);
        trial.timeWrites("ingest", data.rows(), loader::insert, loader);
        readRanges("index-range");
        IndexedEvents updater = open(false);
        trial.timeWrites("update", changed, updater::update, updater);
        IndexedEvents deleter = open(false);
        trial.timeWrites("delete", changed, (from, to) -> deleter.delete(changed + from, changed + to), deleter);
        readRanges("index-range-changed");
    }

    private IndexedEvents open(boolean create) throws Exception {
        return trial.engine() == Engine.ROCKSDB ? new RocksEvents(trial) : new SqlEvents(trial, create);
    }

    private void readRanges(String name) throws Exception {
        int reads = data.rows() / 4;
        try (IndexedEvents events = open(false)) {
            trial.time(name, reads, () -> {
                long digest = 0;
                for (int i = 0; i < reads; i++) {
                    digest += events.sumOfIds(data.account(data.pick(i)));
                }
                return digest;
            });
        }
    }
}
