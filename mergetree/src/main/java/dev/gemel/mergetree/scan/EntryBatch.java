package dev.gemel.mergetree.scan;

import dev.gemel.pager.StorageException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive entries of a tree, as offsets into one array. It is reused, and holds fewer entries when they are large. Its
 * bytes are its own: they stay as they are, whatever happens to the tree, until it is filled again.
 */
public final class EntryBatch {
    public static final int CAPACITY = 1024;

    /** Only a single entry makes a batch larger than this. */
    private static final int MAX_BYTES = 256 << 10;

    private static final int SPARE_BYTES = 8;
    private static final byte[] EMPTY = new byte[SPARE_BYTES];

    /** Reads the values that are here only in part. */
    public interface Remainders {
        /** Copies {@code length} bytes, starting at {@code from}, of the value of the batch's entry. */
        void readValue(EntryBatch batch, int entry, int from, byte[] into, int offset, int length);
    }

    public int count;

    /** All keys and values, in any order. At least 8 bytes follow the last, so that readers may load whole longs. */
    public byte[] bytes = EMPTY;

    public final int[] keyStarts = new int[CAPACITY];
    public final int[] keyEnds = new int[CAPACITY];
    public final int[] valueStarts = new int[CAPACITY];
    public final int[] valueEnds = new int[CAPACITY];

    /** Whether only a prefix, which may be empty, of some large value is here. Such an entry always has its key. */
    public boolean hasPartialValues;

    private int sizeBytes;

    /** By entry, how much of the value is not here. All zero unless {@link #hasPartialValues}. */
    private int[] missingBytes = new int[0];

    private @Nullable Remainders remainders;

    /** The length of the whole value. */
    public int valueLength(int entry) {
        return valueEnds[entry] - valueStarts[entry] + (hasPartialValues ? missingBytes[entry] : 0);
    }

    /**
     * Copies part of a value, and reads only the overflow pages that hold it. What is not in the batch can be read until
     * the scanner's next call, provided that the entry is not changed first.
     */
    public void readValue(int entry, int from, byte[] into, int offset, int length) {
        Objects.checkFromIndexSize(from, length, valueLength(Objects.checkIndex(entry, count)));
        if (length == 0) {
            return;
        } else if (from + length <= valueEnds[entry] - valueStarts[entry]) {
            System.arraycopy(bytes, valueStarts[entry] + from, into, offset, length);
        } else {
            Objects.requireNonNull(remainders).readValue(this, entry, from, into, offset, length);
        }
    }

    /** Empties the batch, and lets go of its scanner and of an array that was made for one huge entry. */
    public void clear() {
        count = 0;
        sizeBytes = 0;
        if (hasPartialValues) {
            hasPartialValues = false;
            remainders = null;
            Arrays.fill(missingBytes, 0);
        }
        if (bytes.length > MAX_BYTES + SPARE_BYTES) {
            bytes = EMPTY;
        }
    }

    /** For scanners: whether that many more bytes may be added. */
    public boolean hasRoom(long length) {
        return count == 0 || sizeBytes + length <= MAX_BYTES;
    }

    /** For scanners: adds bytes, and returns where they start. */
    public int append(byte[] from, int offset, int length) {
        long needed = (long) sizeBytes + length + SPARE_BYTES;
        if (needed > bytes.length) {
            if (needed > Integer.MAX_VALUE - 8) {
                throw new StorageException(StorageException.Kind.LIMIT, "a key and its value are too big");
            }
            bytes = Arrays.copyOf(bytes, (int) Math.max(needed, Math.min(2L * bytes.length, MAX_BYTES + SPARE_BYTES)));
        }
        System.arraycopy(from, offset, bytes, sizeBytes, length);
        sizeBytes += length;
        return sizeBytes - length;
    }

    /** For scanners: declares that an entry's value goes on for that many bytes, which {@code source} can read. */
    public void markPartial(int entry, int missing, Remainders source) {
        if (missingBytes.length == 0) {
            missingBytes = new int[CAPACITY];
        }
        missingBytes[entry] = missing;
        remainders = source;
        hasPartialValues = true;
    }
}
