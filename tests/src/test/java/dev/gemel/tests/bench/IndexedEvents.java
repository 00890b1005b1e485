package dev.gemel.tests.bench;

import java.sql.SQLException;
import org.rocksdb.RocksDBException;

/** Rows in key order, with three indexes on random values. Each write is one transaction. */
interface IndexedEvents extends AutoCloseable {
    void insert(int from, int to) throws Exception;

    /** Gives each row {@code pickOnce(i)} the account and amount of the number {@code rows + i}. */
    void update(int from, int to) throws Exception;

    /** Deletes each row {@code pickOnce(i)}. */
    void delete(int from, int to) throws Exception;

    /** Reads only the index on the account. */
    long sumOfIds(long account) throws Exception;

    @Override
    void close() throws SQLException, RocksDBException;
}
