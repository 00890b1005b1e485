package dev.gemel.tests.bench;

import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Keys and values on RocksDB, whose one handle serves all threads. */
final class RocksKeyValues implements KeyValues {
    private final Rocks rocks;
    private final Data data;
    private final boolean owner;

    RocksKeyValues(Trial trial) throws RocksDBException {
        this(new Rocks(trial.folder()), trial.data(), true);
    }

    private RocksKeyValues(Rocks rocks, Data data, boolean owner) {
        this.rocks = rocks;
        this.data = data;
        this.owner = owner;
    }

    @Override
    public void put(int from, int to) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            for (int i = from; i < to; i++) {
                batch.put(data.key(i), data.value(i));
            }
            rocks.commit(batch);
        }
    }

    @Override
    public byte[] get(int i) throws RocksDBException {
        byte[] value = rocks.database().get(data.key(i));
        if (value == null) {
            throw new IllegalStateException("key " + i + " is missing");
        }
        return value;
    }

    @Override
    public KeyValues another() {
        return new RocksKeyValues(rocks, data, false);
    }

    @Override
    public void close() throws RocksDBException {
        if (owner) {
            rocks.close();
        }
    }
}
