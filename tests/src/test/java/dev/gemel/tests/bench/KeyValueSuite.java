package dev.gemel.tests.bench;

import java.util.Arrays;
import java.util.concurrent.FutureTask;

/** Random keys: writes, reads, and the two together. */
final class KeyValueSuite {
    private final Trial trial;
    private final Data data;
    private final int rows;

    KeyValueSuite(Trial trial) {
        this.trial = trial;
        data = trial.data();
        rows = data.rows();
    }

    void run() throws Exception {
        KeyValues loader = open(true);
        trial.timeWrites("kv-put", rows, loader::put, loader);
        try (KeyValues table = open(false)) {
            trial.time("kv-get", rows, () -> get(table, 0, rows));
            trial.time(
                    "kv-get-2-threads",
                    rows,
                    () -> Trial.inThreads(2, rows, (from, to) -> {
                        try (KeyValues own = table.another()) {
                            return get(own, from, to);
                        }
                    }));
            int next = rows + rows / 20;
            trial.time("kv-alternate", next - rows, () -> alternate(table, rows, next));
            readWhileWriting(table, next, next + rows / 2);
        }
    }

    private KeyValues open(boolean create) throws Exception {
        return trial.engine() == Engine.ROCKSDB ? new RocksKeyValues(trial) : new SqlKeyValues(trial, create);
    }

    private static long get(KeyValues table, int from, int to) throws Exception {
        long digest = 0;
        for (int i = from; i < to; i++) {
            digest += Arrays.hashCode(table.get(i));
        }
        return digest;
    }

    /** After each commit of one key, reads by turns that key and an old one. */
    private long alternate(KeyValues table, int from, int to) throws Exception {
        long digest = 0;
        for (int i = from; i < to; i++) {
            table.put(i, i + 1);
            digest += Arrays.hashCode(table.get(i % 2 == 0 ? i : data.pick(i)));
        }
        return digest;
    }

    /** Engines get through different numbers of reads, so each value is checked here and not by a digest. */
    private void readWhileWriting(KeyValues table, int from, int to) throws Exception {
        try (KeyValues other = table.another()) {
            long start = System.nanoTime();
            FutureTask<Long> writer = Trial.start(() -> {
                for (int i = from; i < to; i += Trial.ROWS_PER_TRANSACTION) {
                    other.put(i, Math.min(to, i + Trial.ROWS_PER_TRANSACTION));
                }
                return System.nanoTime() - start;
            });
            long reads = 0;
            do {
                int i = data.pick(reads++);
                if (!Arrays.equals(table.get(i), data.value(i))) {
                    throw new IllegalStateException("key " + i + " has a wrong value");
                }
            } while (!writer.isDone());
            trial.figure("kv-get-beside-writer.ns", (System.nanoTime() - start) / (double) reads);
            trial.figure("kv-put-beside-reader.ns", writer.get() / (double) (to - from));
        }
        trial.answer("kv-put-beside-reader", get(table, from, from + (to - from) / 10) + get(table, to - 1, to));
    }
}
