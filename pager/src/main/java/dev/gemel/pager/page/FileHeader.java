package dev.gemel.pager.page;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Page 0 of the database file. It is written once, so no crash can tear it later.
 *
 * <pre>
 *  0  16  "Gemel database", padded with zeroes
 * 16   4  format version
 * 20   4  bytes in a page: a power of two from 512 to 32,768
 * 24   4  pages in a block: a power of two from 4 to 1,024
 * 28   8  a random id, which the log repeats
 * 36   4  CRC32C of all the above
 * </pre>
 */
public record FileHeader(int format, int pageBytes, int blockPages, long databaseId) {
    /** What a new file gets. An earlier one keeps its number, since all that it may gain is ignored by earlier readers. */
    public static final int FORMAT = 2;

    private static final int CRC_AT = 36;
    private static final byte[] MAGIC = Arrays.copyOf("Gemel database".getBytes(StandardCharsets.US_ASCII), 16);

    public static boolean isValidGeometry(int pageBytes, int blockPages) {
        return isPowerOfTwo(pageBytes, 512, 32768) && isPowerOfTwo(blockPages, 4, 1024);
    }

    private static boolean isPowerOfTwo(int value, int min, int max) {
        return value >= min && value <= max && Integer.bitCount(value) == 1;
    }

    public static FileHeader read(DataFile file) {
        byte[] bytes = new byte[CRC_AT + 4];
        int length = file.read(0, bytes, 0, bytes.length);
        if (new String(bytes, 0, 15, StandardCharsets.US_ASCII).equals("SQLite format 3")) {
            throw new StorageException(
                    Kind.NOT_A_DATABASE,
                    "file is not a database: " + file.name() + " is a SQLite database; import it with the URL"
                            + " jdbc:gemel:NEW-FILE?import_from=" + file.name()
                            + ", or with: gemel NEW-FILE --import-sqlite " + file.name());
        }
        if (!Arrays.equals(bytes, 0, 16, MAGIC, 0, 16)) {
            throw new StorageException(
                    Kind.NOT_A_DATABASE,
                    "file is not a database: " + file.name() + " does not begin with Gemel's header");
        }
        if (length < bytes.length || Bytes.getInt(bytes, CRC_AT) != Bytes.crc32c(bytes, 0, CRC_AT)) {
            // A later format may lay out the rest differently.
            requireKnownFormat(bytes, file.name(), ", or its header is damaged");
            throw StorageException.corrupt(file.name(), "its header fails its checksum");
        }
        return decodeFields(bytes, file.name());
    }

    public boolean isSameDatabase(FileHeader other) {
        return databaseId == other.databaseId && pageBytes == other.pageBytes && blockPages == other.blockPages;
    }

    /** Whether the file begins with the intact header of another database. */
    public boolean isContradictedBy(DataFile file) {
        byte[] bytes = new byte[CRC_AT + 4];
        return file.read(0, bytes, 0, bytes.length) == bytes.length
                && Bytes.getInt(bytes, CRC_AT) == Bytes.crc32c(bytes, 0, CRC_AT)
                && Bytes.getLong(bytes, 28) != databaseId;
    }

    byte[] encode() {
        byte[] page = Arrays.copyOf(MAGIC, pageBytes);
        encodeFields(page);
        Bytes.putInt(page, CRC_AT, Bytes.crc32c(page, 0, CRC_AT));
        return page;
    }

    /** Writes bytes 16 to 35. */
    public void encodeFields(byte[] bytes) {
        Bytes.putInt(bytes, 16, format);
        Bytes.putInt(bytes, 20, pageBytes);
        Bytes.putInt(bytes, 24, blockPages);
        Bytes.putLong(bytes, 28, databaseId);
    }

    public static FileHeader decodeFields(byte[] bytes, String file) {
        requireKnownFormat(bytes, file, "");
        FileHeader header = new FileHeader(
                Bytes.getInt(bytes, 16), Bytes.getInt(bytes, 20), Bytes.getInt(bytes, 24), Bytes.getLong(bytes, 28));
        if (header.format < 1 || !isValidGeometry(header.pageBytes, header.blockPages)) {
            throw StorageException.corrupt(file, "its header has impossible values");
        }
        return header;
    }

    private static void requireKnownFormat(byte[] bytes, String file, String alternative) {
        int format = Bytes.getInt(bytes, 16);
        if (format > FORMAT) {
            throw new StorageException(
                    Kind.NOT_A_DATABASE,
                    "unsupported file format: " + file + " has format " + format + ", and this version of Gemel reads"
                            + " up to format " + FORMAT + "; it needs a newer Gemel" + alternative);
        }
    }
}
