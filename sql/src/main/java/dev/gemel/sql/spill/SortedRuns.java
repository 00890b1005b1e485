package dev.gemel.sql.spill;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.value.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorted runs in one temporary file, and their merge. An entry is two 4-byte lengths, the key and the payload. */
final class SortedRuns {
    private static final int WRITE_BYTES = 1 << 17;
    private static final int MIN_READ_BYTES = 1 << 12;

    private final DataFile file;
    private final ByteSink pending = new ByteSink();
    private final byte[] lengths = new byte[8];
    private final List<Long> ends = new ArrayList<>();
    private long written;

    /** A binary heap of the runs that have entries left. */
    private Run[] heap = {};

    private int heapSize;
    private boolean started;

    /** One run's current entry. */
    final class Run {
        byte[] buffer;
        int keyOffset;
        int keyLength;
        int payloadLength;

        private final int number;
        private final long end;
        private long position;
        private int next;
        private int limit;
        private long firstWord;

        private Run(int number, long start, long end, int bufferBytes) {
            this.number = number;
            this.position = start;
            this.end = end;
            this.buffer = new byte[bufferBytes];
        }

        private boolean advance() {
            if (next == limit && position == end) {
                return false;
            }
            require(8);
            keyLength = Bytes.getInt(buffer, next);
            payloadLength = Bytes.getInt(buffer, next + 4);
            require(8 + keyLength + payloadLength);
            keyOffset = next + 8;
            next = keyOffset + keyLength + payloadLength;
            firstWord = RadixSort.word(buffer, keyOffset, keyLength);
            return true;
        }

        private void require(int count) {
            int have = limit - next;
            if (have >= count) {
                return;
            }
            byte[] target = count > buffer.length ? new byte[count] : buffer;
            System.arraycopy(buffer, next, target, 0, have);
            buffer = target;
            int read = file.read(position, buffer, have, (int) Math.min(buffer.length - have, end - position));
            position += read;
            next = 0;
            limit = have + read;
            if (limit < count) {
                throw StorageException.corrupt(file.name(), "a sort's temporary file is cut short");
            }
        }

        /** Among equal keys the earlier run comes first, which keeps the sort stable. */
        private boolean isBefore(Run other) {
            if (firstWord != other.firstWord) {
                return Long.compareUnsigned(firstWord, other.firstWord) < 0;
            }
            int order = Arrays.compareUnsigned(
                    buffer,
                    keyOffset,
                    keyOffset + keyLength,
                    other.buffer,
                    other.keyOffset,
                    other.keyOffset + other.keyLength);
            return order != 0 ? order < 0 : number < other.number;
        }
    }

    SortedRuns(DataFile file) {
        this.file = file;
    }

    /** Writes a run. Each index is that of a key, whose payload follows it. */
    void write(Arena entries, int[] order) {
        for (int index : order) {
            Bytes.putInt(lengths, 0, entries.length(index));
            Bytes.putInt(lengths, 4, entries.length(index + 1));
            pending.append(lengths, 0, 8);
            pending.append(entries.bytes, entries.start(index), entries.start(index + 2) - entries.start(index));
            if (pending.length() >= WRITE_BYTES) {
                flush();
            }
        }
        flush();
        ends.add(written);
    }

    private void flush() {
        file.write(written, pending.array(), 0, pending.length());
        written += pending.length();
        pending.clear();
    }

    void startMerge(long budgetBytes) {
        int bufferBytes = (int) Math.max(MIN_READ_BYTES, Math.min(WRITE_BYTES, budgetBytes / ends.size()));
        heap = new Run[ends.size()];
        for (int i = 0; i < heap.length; i++) {
            Run run = new Run(i, i == 0 ? 0 : ends.get(i - 1), ends.get(i), bufferBytes);
            if (run.advance()) {
                heap[heapSize++] = run;
            }
        }
        for (int i = heapSize / 2 - 1; i >= 0; i--) {
            sink(i);
        }
    }

    /** The run that is on the next entry, or null at the end. */
    @Nullable
    Run next() {
        if (started && heapSize > 0) {
            if (!heap[0].advance()) {
                heap[0] = heap[--heapSize];
            }
            sink(0);
        }
        started = true;
        return heapSize == 0 ? null : heap[0];
    }

    private void sink(int from) {
        Run run = heap[from];
        int at = from;
        for (int child = 2 * at + 1; child < heapSize; child = 2 * at + 1) {
            child += child + 1 < heapSize && heap[child + 1].isBefore(heap[child]) ? 1 : 0;
            if (!heap[child].isBefore(run)) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = run;
    }

    void close() {
        file.close();
    }
}
