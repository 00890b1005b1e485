package dev.gemel.pager.wal;

import dev.gemel.pager.io.Bytes;
import java.util.zip.CRC32C;

/**
 * The trailer of a frame. A page keeps it in the database file too, where it serves as the page's checksum.
 *
 * <pre>
 * from the end  size  field
 *  -32          1     type
 *  -31          1     flags: 1 = last frame of a commit
 *  -30          2     zero
 *  -28          4     argument: the page number, the pointer's target slot, or the length of the payload
 *  -24          8     position
 *  -16          4     position minus the position below which the log was known to be synced, at most 2^31 - 1
 *  -12          4     salt, random for each transaction
 *   -8          4     CRC32C of all bytes before this field
 *   -4          4     chain: CRC32C of the previous frame's chain and this frame's CRC
 * </pre>
 *
 * Each method takes the index just past the frame's last byte.
 */
public final class Frame {
    public static final int TRAILER_BYTES = 32;

    /** A new version of a page. */
    public static final byte PAGE = 1;

    /** Says in which slot the log goes on. */
    public static final byte POINTER = 2;

    /** Blind writes, packed. The payload starts the frame. */
    public static final byte LOGICAL = 3;

    /** Announces background work. The payload starts the frame. */
    public static final byte SCHEDULE = 4;

    /** Nothing: a spilled page that was rolled back, or a bare commit mark. */
    public static final byte EMPTY = 5;

    private Frame() {}

    public static byte type(byte[] bytes, int end) {
        return bytes[end - 32];
    }

    static boolean isCommit(byte[] bytes, int end) {
        return (bytes[end - 31] & 1) != 0;
    }

    public static int argument(byte[] bytes, int end) {
        return Bytes.getInt(bytes, end - 28);
    }

    public static long position(byte[] bytes, int end) {
        return Bytes.getLong(bytes, end - 24);
    }

    /** For a page that goes to the cache without being read back from its frame. */
    public static void setPosition(byte[] bytes, int end, long position) {
        Bytes.putLong(bytes, end - 24, position);
    }

    /** Every frame before the result had been synced when this one was written. */
    static long syncedBefore(byte[] bytes, int end) {
        int lag = Bytes.getInt(bytes, end - 16);
        return lag == Integer.MAX_VALUE ? 0 : position(bytes, end) - lag;
    }

    static int crc(byte[] bytes, int end) {
        return Bytes.getInt(bytes, end - 8);
    }

    static int chain(byte[] bytes, int end) {
        return Bytes.getInt(bytes, end - 4);
    }

    static void setChain(byte[] bytes, int end, int chain) {
        Bytes.putInt(bytes, end - 4, chain);
    }

    /** Fills in the type and the argument. */
    public static void describe(byte[] bytes, int end, byte type, int argument, boolean commit) {
        Bytes.putInt(bytes, end - 32, type << 24 | (commit ? 1 << 16 : 0));
        Bytes.putInt(bytes, end - 28, argument);
    }

    /** Fills in the rest of the trailer but the chain, and returns the CRC. */
    public static int seal(byte[] bytes, int end, int pageBytes, long position, long synced, int salt) {
        Bytes.putLong(bytes, end - 24, position);
        Bytes.putInt(bytes, end - 16, (int) Math.min(position - synced, Integer.MAX_VALUE));
        Bytes.putInt(bytes, end - 12, salt);
        int crc = Bytes.crc32c(bytes, end - pageBytes, pageBytes - 8);
        Bytes.putInt(bytes, end - 8, crc);
        return crc;
    }

    static boolean isIntact(byte[] bytes, int end, int pageBytes) {
        return crc(bytes, end) == Bytes.crc32c(bytes, end - pageBytes, pageBytes - 8);
    }

    /** Whether these bytes are an undamaged version of that page. */
    public static boolean isPage(byte[] bytes, int end, int pageBytes, int page) {
        return type(bytes, end) == PAGE && argument(bytes, end) == page && isIntact(bytes, end, pageBytes);
    }

    static int nextChain(int chain, int crc) {
        CRC32C sum = new CRC32C();
        for (int shift = 24; shift >= 0; shift -= 8) {
            sum.update(chain >>> shift);
        }
        for (int shift = 24; shift >= 0; shift -= 8) {
            sum.update(crc >>> shift);
        }
        return (int) sum.getValue();
    }
}
