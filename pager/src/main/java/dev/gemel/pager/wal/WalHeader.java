package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.page.FileHeader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One of the log's two headers. The valid one with the higher version counts; a version goes in slot
 * {@code version % 2}.
 *
 * <pre>
 *  0  16  "Gemel log", padded with zeroes
 * 16  20  format version, page size, block size and database id, as in the database file's header
 * 36   4  slot of the first frame to recover
 * 40   8  version of this header
 * 48   8  base: the position of the first frame that this file ever held
 * 56   8  position of the first frame to recover
 * 64   8  checkpointed: page frames before this position are in the database file, durably
 * 72   4  the chain's value before the first frame to recover
 * 76   4  CRC32C of all the above
 * </pre>
 *
 * Recovery starts before {@code checkpointed} while logical frames there are still needed. The page frames among
 * them are never copied again: their pages may since have become part of a segment.
 */
public record WalHeader(
        FileHeader database, long version, long base, long recover, int recoverSlot, int chain, long checkpointed) {
    static final int SLOT_BYTES = 4096;
    private static final int CRC_AT = 76;
    private static final byte[] MAGIC = Arrays.copyOf("Gemel log".getBytes(StandardCharsets.US_ASCII), 16);

    /** The header of an empty log. */
    public static WalHeader initial(FileHeader database, long base) {
        return new WalHeader(database, 0, base, base, 0, (int) (database.databaseId() ^ base), base);
    }

    WalHeader next(long recover, int recoverSlot, int chain, long checkpointed) {
        return new WalHeader(database, version + 1, base, recover, recoverSlot, chain, checkpointed);
    }

    /** The same content for the other slot, so that damage to either alone loses nothing. */
    WalHeader twin() {
        return next(recover, recoverSlot, chain, checkpointed);
    }

    byte[] encode() {
        byte[] bytes = Arrays.copyOf(MAGIC, SLOT_BYTES);
        database.encodeFields(bytes);
        Bytes.putInt(bytes, 36, recoverSlot);
        Bytes.putLong(bytes, 40, version);
        Bytes.putLong(bytes, 48, base);
        Bytes.putLong(bytes, 56, recover);
        Bytes.putLong(bytes, 64, checkpointed);
        Bytes.putInt(bytes, 72, chain);
        Bytes.putInt(bytes, CRC_AT, Bytes.crc32c(bytes, 0, CRC_AT));
        return bytes;
    }

    static boolean beginsWithMagic(byte[] start) {
        return Arrays.equals(start, 0, start.length, MAGIC, 0, start.length);
    }

    /** Returns null if the slot holds no intact header. */
    static @Nullable WalHeader decode(byte[] bytes, String file) {
        if (!Arrays.equals(bytes, 0, 16, MAGIC, 0, 16)
                || Bytes.getInt(bytes, CRC_AT) != Bytes.crc32c(bytes, 0, CRC_AT)) {
            return null;
        }
        WalHeader header = new WalHeader(
                FileHeader.decodeFields(bytes, file),
                Bytes.getLong(bytes, 40),
                Bytes.getLong(bytes, 48),
                Bytes.getLong(bytes, 56),
                Bytes.getInt(bytes, 36),
                Bytes.getInt(bytes, 72),
                Bytes.getLong(bytes, 64));
        if (header.recoverSlot < 0
                || header.base < 1
                || header.recover < header.base
                || header.checkpointed < header.recover) {
            throw StorageException.corrupt(file, "its header has impossible values");
        }
        return header;
    }
}
