package dev.gemel.tests.bench;

import java.nio.file.Path;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** An open RocksDB with Bloom filters, LZ4, a 64 MiB cache, and a log that is written but not synced. */
final class Rocks implements AutoCloseable {
    static {
        RocksDB.loadLibrary();
    }

    private final BloomFilter filter = new BloomFilter(10);
    private final LRUCache cache = new LRUCache(64 << 20);
    private final Options options = new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setTableFormatConfig(
                    new BlockBasedTableConfig().setFilterPolicy(filter).setBlockCache(cache));
    private final WriteOptions writeOptions = new WriteOptions();
    private final RocksDB database;

    Rocks(Path folder) throws RocksDBException {
        database = RocksDB.open(options, folder.toString());
    }

    RocksDB database() {
        return database;
    }

    void commit(WriteBatch batch) throws RocksDBException {
        database.write(writeOptions, batch);
    }

    /** Flushes first, as the SQL engines do when they close. */
    @Override
    public void close() throws RocksDBException {
        try (filter;
                cache;
                options;
                writeOptions;
                database;
                FlushOptions flush = new FlushOptions()) {
            database.flush(flush.setWaitForFlush(true));
        }
    }
}
