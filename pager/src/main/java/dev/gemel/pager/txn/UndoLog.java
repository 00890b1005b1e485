package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Nested savepoints. The first change to a page after a savepoint records what the transaction had in it: nothing, or
 * an image. Images past a limit go to a temporary file.
 */
final class UndoLog {
    private static final int NOT_IN_FILE = -1;
    private static final int MAX_SPARE_IMAGES = 16;
    private static final int MAX_KEPT_RECORDS = 1024;

    private record Savepoint(long serial, int firstUndo) {}

    private record Undo(DirtyPage page, long savedFor, byte @Nullable [] image, int fileSlot, int crc) {}

    private final FileSystem files;
    private final int pageBytes;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private final ArrayList<Undo> undos = new ArrayList<>();
    private final ArrayDeque<byte[]> spareImages = new ArrayDeque<>();
    private final BitSet usedSlots = new BitSet();
    private @Nullable DataFile file;
    private int lowestFreeSlot;
    private int imagesInMemory;
    private long lastSerial;
    private boolean grown;

    /** The innermost savepoint's serial number, or 0. A page with a lower {@code savedFor} needs {@link #save}. */
    long serial;

    UndoLog(FileSystem files, int pageBytes) {
        this.files = files;
        this.pageBytes = pageBytes;
    }

    int open() {
        serial = ++lastSerial;
        savepoints.add(new Savepoint(serial, undos.size()));
        return savepoints.size() - 1;
    }

    /** {@code content} is what the transaction has in the page, or null for nothing. */
    void save(DirtyPage page, byte @Nullable [] content, boolean inMemory) {
        if (content == null) {
            undos.add(new Undo(page, page.savedFor, null, NOT_IN_FILE, 0));
        } else if (inMemory) {
            byte[] image = spareImages.isEmpty() ? new byte[pageBytes] : spareImages.pop();
            System.arraycopy(content, 0, image, 0, pageBytes);
            undos.add(new Undo(page, page.savedFor, image, NOT_IN_FILE, 0));
            imagesInMemory++;
        } else {
            int slot = usedSlots.nextClearBit(lowestFreeSlot);
            file().write((long) slot * pageBytes, content, 0, pageBytes);
            usedSlots.set(slot);
            lowestFreeSlot = slot + 1;
            undos.add(new Undo(page, page.savedFor, null, slot, Bytes.crc32c(content, 0, pageBytes)));
        }
        page.savedFor = serial;
        grown |= undos.size() > MAX_KEPT_RECORDS;
    }

    /** Restores one page, newest change first. Returns false when the savepoint is reached; it stays open. */
    boolean undoOne(int level, DirtyPages pages) {
        keepSavepoints(level + 1);
        if (undos.size() == savepoints.get(level).firstUndo) {
            return false;
        }
        Undo undo = undos.get(undos.size() - 1);
        byte[] image = undo.image;
        if (undo.fileSlot != NOT_IN_FILE) {
            image = new byte[pageBytes];
            file().read((long) undo.fileSlot * pageBytes, image, 0, pageBytes);
            if (Bytes.crc32c(image, 0, pageBytes) != undo.crc) {
                throw StorageException.corrupt(file().name(), "a savepoint's page fails its checksum");
            }
        }
        undos.remove(undos.size() - 1);
        forget(undo, false);
        pages.set(undo.page, image);
        undo.page.savedFor = undo.savedFor;
        return true;
    }

    /** Ends a savepoint and those within it, keeping only the records that the one around it needs. */
    void release(int level) {
        int kept = savepoints.get(level).firstUndo;
        keepSavepoints(level);
        for (int i = kept; i < undos.size(); i++) {
            Undo undo = undos.get(i);
            if (undo.savedFor < serial) {
                undos.set(kept++, undo);
            } else {
                forget(undo, true);
            }
        }
        while (undos.size() > kept) {
            undos.remove(undos.size() - 1);
        }
    }

    int depth() {
        return savepoints.size();
    }

    int imagesInMemory() {
        return imagesInMemory;
    }

    int recordCount() {
        return undos.size();
    }

    /** Ends the transaction. It allocates nothing. */
    void clear() {
        if (lastSerial != 0) {
            lastSerial = 0;
            serial = 0;
            savepoints.clear();
            undos.clear();
            usedSlots.clear();
            lowestFreeSlot = 0;
            imagesInMemory = 0;
        }
        if (grown) {
            grown = false;
            undos.trimToSize();
        }
        DataFile open = file;
        file = null;
        if (open != null) {
            open.close();
        }
    }

    private void keepSavepoints(int count) {
        while (savepoints.size() > count) {
            savepoints.remove(savepoints.size() - 1);
        }
        serial = count == 0 ? 0 : savepoints.get(count - 1).serial;
    }

    private void forget(Undo undo, boolean imageIsUnused) {
        if (undo.image != null) {
            imagesInMemory--;
            if (imageIsUnused && spareImages.size() < MAX_SPARE_IMAGES) {
                spareImages.push(undo.image);
            }
        } else if (undo.fileSlot != NOT_IN_FILE) {
            usedSlots.clear(undo.fileSlot);
            lowestFreeSlot = Math.min(lowestFreeSlot, undo.fileSlot);
        }
    }

    private DataFile file() {
        if (file == null) {
            file = files.temporary();
        }
        return file;
    }
}
