package dev.gemel.tests.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;

/** Indexed events on RocksDB, encoded by hand. A key's first byte says which tree it is in. */
final class RocksEvents implements IndexedEvents {
    private static final byte ROWS = 0;
    private static final byte BY_ACCOUNT = 1;
    private static final byte BY_AMOUNT = 2;
    private static final byte BY_TRACE = 3;

    // A row is the account, the amount, the trace and then the note.
    private static final int ACCOUNT = 0;
    private static final int AMOUNT = 8;
    private static final int TRACE = 16;
    private static final int NOTE = 48;

    private static final byte[] EMPTY = {};

    private final Rocks rocks;
    private final Data data;

    /** Kept between reads, which is faster than a new one for each. An instance reads or writes, never both. */
    private @Nullable RocksIterator cursor;

    RocksEvents(Trial trial) throws RocksDBException {
        rocks = new Rocks(trial.folder());
        data = trial.data();
    }

    private static byte[] key(byte tree, long number) {
        return ByteBuffer.allocate(9).put(tree).putLong(number).array();
    }

    private static byte[] entry(byte tree, byte[] row, int from, int to, long id) {
        return ByteBuffer.allocate(9 + to - from)
                .put(tree)
                .put(row, from, to - from)
                .putLong(id)
                .array();
    }

    @Override
    public void insert(int from, int to) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            for (int id = from; id < to; id++) {
                byte[] note = data.note(id).getBytes(UTF_8);
                byte[] row = ByteBuffer.allocate(NOTE + note.length)
                        .putLong(data.account(id))
                        .putLong(data.amount(id))
                        .put(data.trace(id).getBytes(UTF_8))
                        .put(note)
                        .array();
                putRowAndNumbers(batch, id, row);
                batch.put(entry(BY_TRACE, row, TRACE, NOTE, id), EMPTY);
            }
            rocks.commit(batch);
        }
    }

    @Override
    public void update(int from, int to) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            for (int i = from; i < to; i++) {
                long id = data.pickOnce(i);
                byte[] row = rocks.database().get(key(ROWS, id));
                deleteNumbers(batch, id, row);
                long source = (long) data.rows() + i;
                ByteBuffer.wrap(row).putLong(data.account(source)).putLong(data.amount(source));
                putRowAndNumbers(batch, id, row);
            }
            rocks.commit(batch);
        }
    }

    @Override
    public void delete(int from, int to) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            for (int i = from; i < to; i++) {
                long id = data.pickOnce(i);
                byte[] row = rocks.database().get(key(ROWS, id));
                deleteNumbers(batch, id, row);
                batch.delete(entry(BY_TRACE, row, TRACE, NOTE, id));
                batch.delete(key(ROWS, id));
            }
            rocks.commit(batch);
        }
    }

    private static void putRowAndNumbers(WriteBatch batch, long id, byte[] row) throws RocksDBException {
        batch.put(key(ROWS, id), row);
        batch.put(entry(BY_ACCOUNT, row, ACCOUNT, AMOUNT, id), EMPTY);
        batch.put(entry(BY_AMOUNT, row, AMOUNT, TRACE, id), EMPTY);
    }

    private static void deleteNumbers(WriteBatch batch, long id, byte[] row) throws RocksDBException {
        batch.delete(entry(BY_ACCOUNT, row, ACCOUNT, AMOUNT, id));
        batch.delete(entry(BY_AMOUNT, row, AMOUNT, TRACE, id));
    }

    @Override
    public long sumOfIds(long account) {
        if (cursor == null) {
            cursor = rocks.database().newIterator();
        }
        byte[] prefix = key(BY_ACCOUNT, account);
        long sum = 0;
        for (cursor.seek(prefix); cursor.isValid(); cursor.next()) {
            byte[] key = cursor.key();
            if (!Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length)) {
                break;
            }
            sum += ByteBuffer.wrap(key).getLong(prefix.length);
        }
        return sum;
    }

    @Override
    public void close() throws RocksDBException {
        if (cursor != null) {
            cursor.close();
        }
        rocks.close();
    }
}
