package dev.gemel.tests.bench;

import java.sql.SQLException;
import org.rocksdb.RocksDBException;

/** One thread's access to a table of random keys, which are named by their numbers in {@link Data}. */
interface KeyValues extends AutoCloseable {
    /** All in one transaction. */
    void put(int from, int to) throws Exception;

    /** The key must be there. */
    byte[] get(int i) throws Exception;

    /** Access for another thread, to be closed before this one. */
    KeyValues another() throws Exception;

    @Override
    void close() throws SQLException, RocksDBException;
}
