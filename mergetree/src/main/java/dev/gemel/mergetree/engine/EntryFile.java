package dev.gemel.mergetree.engine;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import java.util.zip.CRC32C;

/** A temporary file of byte strings, written from start to end and then read the same way. */
final class EntryFile implements AutoCloseable {
    private static final int BUFFER_BYTES = 256 << 10;

    private final DataFile file;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private final byte[] number = new byte[4];
    private final CRC32C crc = new CRC32C();
    private long position;
    private int used;
    private int filled;
    private long writtenBytes;
    private long writtenCrc;

    EntryFile(DataFile file) {
        this.file = file;
    }

    void write(byte[] bytes, int offset, int length) {
        Bytes.putInt(number, 0, length);
        put(number, 0, number.length);
        put(bytes, offset, length);
    }

    private void put(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; ) {
            if (used == buffer.length) {
                drain();
            }
            int count = Math.min(length - done, buffer.length - used);
            System.arraycopy(bytes, offset + done, buffer, used, count);
            used += count;
            done += count;
        }
    }

    private void drain() {
        crc.update(buffer, 0, used);
        file.write(position, buffer, 0, used);
        position += used;
        used = 0;
    }

    void rewind() {
        drain();
        writtenBytes = position;
        writtenCrc = crc.getValue();
        crc.reset();
        position = 0;
    }

    byte[] read() {
        take(number);
        int length = Bytes.getInt(number, 0);
        require(length >= 0 && length <= writtenBytes);
        byte[] bytes = new byte[length];
        take(bytes);
        return bytes;
    }

    private void take(byte[] into) {
        for (int done = 0; done < into.length; ) {
            if (used == filled) {
                filled = file.read(position, buffer, 0, buffer.length);
                require(filled > 0);
                crc.update(buffer, 0, filled);
                position += filled;
                used = 0;
            }
            int count = Math.min(into.length - done, filled - used);
            System.arraycopy(buffer, used, into, done, count);
            used += count;
            done += count;
        }
    }

    /** After the last read, checks that the file gave back what it was given. */
    void verify() {
        require(position == writtenBytes && crc.getValue() == writtenCrc);
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new StorageException(StorageException.Kind.IO, "disk I/O error: a temporary file was damaged");
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
