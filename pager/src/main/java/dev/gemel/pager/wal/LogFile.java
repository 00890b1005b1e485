package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.page.FileGuard;
import org.jspecify.annotations.Nullable;

/** The log file as headers and slots. */
public final class LogFile {
    private static final int HEADERS_BYTES = 2 * WalHeader.SLOT_BYTES;

    private final DataFile file;
    private final int pageBytes;
    final FileGuard guard;

    public LogFile(DataFile file, int pageBytes) {
        this(file, pageBytes, FileGuard.NONE);
    }

    private LogFile(DataFile file, int pageBytes, FileGuard guard) {
        this.file = file;
        this.pageBytes = pageBytes;
        this.guard = guard;
    }

    public LogFile guardedBy(FileGuard value) {
        return new LogFile(file, pageBytes, value);
    }

    /**
     * Returns the newest intact header, or null if the log never came into use. The headers are synced before the
     * first frame is written, so frames without a header mean damage.
     */
    public static @Nullable WalHeader newestHeader(DataFile file) {
        WalHeader newest = null;
        for (int slot = 0; slot < 2; slot++) {
            byte[] bytes = new byte[WalHeader.SLOT_BYTES];
            file.read((long) slot * bytes.length, bytes, 0, bytes.length);
            WalHeader header = WalHeader.decode(bytes, file.name());
            if (header != null && (newest == null || header.version() > newest.version())) {
                newest = header;
            }
        }
        if (newest == null && hasFrames(file)) {
            throw StorageException.corrupt(file.name(), "it is not a Gemel log, or both of its headers are damaged");
        }
        return newest;
    }

    public static boolean hasFrames(DataFile file) {
        return file.size() > HEADERS_BYTES;
    }

    public DataFile file() {
        return file;
    }

    int pageBytes() {
        return pageBytes;
    }

    /** Empties the log. */
    public void reset(WalHeader header) {
        file.truncate(HEADERS_BYTES);
        writeHeader(header);
        writeHeader(header.twin());
    }

    /** Rewrites the newest header, and the frames from a position on, as they are. */
    public void writeAgain(Regions regions, long from) {
        WalHeader header = newestHeader(file);
        if (header != null) {
            writeHeader(header);
        }
        byte[] frame = new byte[pageBytes];
        for (long position = from; position < regions.end(); position++) {
            readFrames(position, regions.slotOf(position), frame, 0, 1);
            writeSlots(regions.slotOf(position), frame, 0, 1);
        }
    }

    void writeHeader(WalHeader header) {
        guard.beforeLogWrite();
        file.write((header.version() & 1) * WalHeader.SLOT_BYTES, header.encode(), 0, WalHeader.SLOT_BYTES);
    }

    /** Returns the number of whole frames read. */
    int readSlots(int slot, byte[] into, int offset, int count) {
        return file.read(offsetOf(slot), into, offset, count * pageBytes) / pageBytes;
    }

    void writeSlots(int slot, byte[] from, int offset, int count) {
        guard.beforeLogWrite();
        file.write(offsetOf(slot), from, offset, count * pageBytes);
    }

    /** Reads frames that must be there, from consecutive slots, and checks them. */
    public void readFrames(long position, int slot, byte[] into, int offset, int count) {
        int read = readSlots(slot, into, offset, count);
        for (int i = 0; i < count; i++) {
            int end = offset + (i + 1) * pageBytes;
            if (i >= read || Frame.position(into, end) != position + i || !Frame.isIntact(into, end, pageBytes)) {
                throw StorageException.corrupt(
                        file.name(), "frame " + (position + i) + (i >= read ? " is cut off" : " fails its checksum"));
            }
        }
    }

    /** A quick look, for a file that another program may have emptied. A header that a crash tore does not matter. */
    public boolean beginsWithHeader() {
        byte[] bytes = new byte[Long.BYTES];
        file.read(0, bytes, 0, bytes.length);
        if (!WalHeader.beginsWithMagic(bytes)) {
            file.read(WalHeader.SLOT_BYTES, bytes, 0, bytes.length);
        }
        return WalHeader.beginsWithMagic(bytes);
    }

    /** A quick look at whether that frame is in that slot. */
    public boolean holds(long position, int slot) {
        byte[] trailer = new byte[Frame.TRAILER_BYTES];
        return file.read(offsetOf(slot + 1) - trailer.length, trailer, 0, trailer.length) == trailer.length
                && Frame.position(trailer, trailer.length) == position;
    }

    /** A sum of a slot's bytes, to tell whether anyone has written there. */
    public int fingerprint(int slot) {
        byte[] bytes = new byte[pageBytes];
        return readSlots(slot, bytes, 0, 1) == 0 ? 0 : Frame.crc(bytes, pageBytes) ^ Frame.chain(bytes, pageBytes);
    }

    /** Shortens the file to that many slots. */
    void keepSlots(int count) {
        if (file.size() > offsetOf(count)) {
            guard.beforeLogWrite();
            file.trim(offsetOf(count));
        }
    }

    private long offsetOf(int slot) {
        return HEADERS_BYTES + (long) slot * pageBytes;
    }
}
