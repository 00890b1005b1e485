package dev.gemel.sql.spill;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.value.ByteSink;

/** Sorted runs in one temporary file. An entry is two 4-byte lengths, the key and the payload. */
final class RunFile {
    static final int MIN_READ_BYTES = 1 << 12;
    static final int MAX_READ_BYTES = 1 << 16;
    private static final int WRITE_BYTES = 30 << 10;
    private static final int HEADER_BYTES = 8;

    private final DataFile file;

    private final byte[] lengths = new byte[HEADER_BYTES];
    private long written;

    /** The size of each run's buffer. */
    int readBytes = MIN_READ_BYTES;

    private final class Run extends SortedRun {
        private final long end;
        private long position;

        /** Where the current entry starts in the array, and where what has been read ends. */
        private int start;

        private int limit;

        Run(long position, long end) {
            this.position = position;
            this.end = end;
            this.payloadLength = -HEADER_BYTES;
        }

        @Override
        boolean advance() {
            start += HEADER_BYTES + keyLength + payloadLength;
            if (start == limit && position == end) {
                array = new byte[0];
                return false;
            }
            require(HEADER_BYTES);
            keyLength = Bytes.getInt(array, start);
            payloadLength = Bytes.getInt(array, start + 4);
            require(HEADER_BYTES + keyLength);
            return true;
        }

        /** Of all the runs, only the one whose turn it is holds a large payload. */
        @Override
        void complete() {
            require(HEADER_BYTES + keyLength + payloadLength);
        }

        private void require(int count) {
            int have = limit - start;
            if (have < count) {
                int size = Math.max(count, readBytes);
                byte[] target = size == array.length ? array : new byte[size];
                System.arraycopy(array, start, target, 0, have);
                array = target;
                int read = file.read(position, array, have, (int) Math.min(size - have, end - position));
                position += read;
                start = 0;
                limit = have + read;
                if (limit < count) {
                    throw StorageException.corrupt(file.name(), "a sort's temporary file is cut short");
                }
            }
            keyOffset = start + HEADER_BYTES;
        }
    }

    RunFile(DataFile file) {
        this.file = file;
    }

    /** Writes a run. Each index is that of a key, whose payload follows it. */
    SortedRun write(Arena entries, int[] order) {
        long start = written;
        ByteSink pending = new ByteSink();
        for (int index : order) {
            Bytes.putInt(lengths, 0, entries.length(index));
            Bytes.putInt(lengths, 4, entries.length(index + 1));
            pending.append(lengths, 0, HEADER_BYTES);
            pending.appendRange(entries.bytes, entries.start(index), entries.start(index + 2));
            if (pending.length() >= WRITE_BYTES) {
                flush(pending);
            }
        }
        flush(pending);
        return new Run(start, written);
    }

    private void flush(ByteSink pending) {
        file.write(written, pending.array(), 0, pending.length());
        written += pending.length();
        pending.clear();
    }

    void close() {
        file.close();
    }
}
