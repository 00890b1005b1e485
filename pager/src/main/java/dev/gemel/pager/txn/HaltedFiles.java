package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileHeader;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.wal.Frame;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Recovery;
import dev.gemel.pager.wal.Regions;
import dev.gemel.pager.wal.WalHeader;
import org.jspecify.annotations.Nullable;

/** Makes sense of a database file and a log that no process is writing. It changes neither. */
final class HaltedFiles {
    /** The base of a database's first log. */
    static final long FIRST_POSITION = 1;

    /** About a quarter of a second. A process loses its locks one file at a time. */
    private static final int POLLS_FOR_DYING_PROCESS = 175;

    private HaltedFiles() {}

    /**
     * The header to finish creating the database with, if it was never written to. Creation syncs the log's header
     * before it writes the first two pages, so that header shows that torn pages are ours to write again.
     */
    static @Nullable FileHeader unfinishedCreation(FileSystem files, DataFile database) {
        if (!files.exists(logName(database))) {
            return null;
        }
        try (DataFile log = files.open(logName(database), false, IoMode.PREAD)) {
            WalHeader header = LogFile.hasFrames(log) ? null : LogFile.newestHeader(log);
            return header != null
                            && header.checkpointed() == FIRST_POSITION
                            && database.size() <= 2L * header.database().pageBytes()
                            && rootPosition(new DatabaseFile(database, header.database())) <= 0
                    ? header.database()
                    : null;
        }
    }

    /** The log's header, or null if the log holds nothing and may be started afresh. */
    static @Nullable WalHeader headerInUse(DatabaseFile database, DataFile log) {
        WalHeader header = LogFile.newestHeader(log);
        if (header == null || (!LogFile.hasFrames(log) && header.checkpointed() == header.base())) {
            return null;
        }
        if (!header.database().isSameDatabase(database.header())) {
            throw mismatch(database, log, "belongs to another database");
        }
        return header;
    }

    /** The header for a new log after a clean close. */
    static WalHeader freshHeader(DatabaseFile database) {
        byte[] root = new byte[database.header().pageBytes()];
        database.readPage(RootPage.NUMBER, root);
        database.requirePages(RootPage.pageCount(root));
        return WalHeader.initial(database.header(), Frame.position(root, root.length) + 1);
    }

    static void recover(DatabaseFile database, LogFile log, WalHeader header, SharedMemory shm) {
        Regions regions = Recovery.run(log, header, shm).regions();
        // A root page that a checkpoint tore is in the log.
        long root = rootPosition(database);
        if (root >= regions.end()) {
            throw mismatch(database, log.file(), "is older than the database, or has lost its end");
        }
        if ((root >= 0 && root + 1 < header.base()) || Recovery.isAheadOf(log, header, regions, database)) {
            throw mismatch(database, log.file(), "is newer than the database");
        }
    }

    /** Records, in an index that was just started or recovered, how to tell the database file from any other. */
    static void noteLandmarks(DatabaseFile database, SharedMemory shm) {
        long root = rootPosition(database);
        shm.setRootLandmark(root < shm.checkpointed() ? root : 0);
        shm.setDatabaseBytes(database.file().size());
    }

    /** The position of the commit that wrote the file's root page, or -1 if that page is damaged. */
    static long rootPosition(DatabaseFile database) {
        byte[] root = new byte[database.header().pageBytes()];
        return database.tryReadPage(RootPage.NUMBER, root) ? Frame.position(root, root.length) : -1;
    }

    /** For the holder of DMS1: whether a read-write process has the file open. One that was killed is given a moment. */
    static boolean isOpenForWriting(DataFile database, boolean mayLockAlone) {
        for (int attempt = 0; attempt < POLLS_FOR_DYING_PROCESS; attempt++) {
            try (RangeLock probe = mayLockAlone
                    ? database.tryLock(Locks.IN_USE, 1, false)
                    : database.tryLock(Locks.NAMED, ReaderSlots.MAX_PROCESSES, true)) {
                if (probe != null) {
                    return false;
                }
            }
            Locks.pause(attempt);
        }
        return true;
    }

    static StorageException openUnderAnotherName(DataFile database) {
        return new StorageException(
                StorageException.Kind.CANNOT_OPEN,
                "unable to open database file " + database.name() + ": another process has it open under another name,"
                        + " or its -shm file was deleted or copied while in use");
    }

    static StorageException replacedWhileLive(DataFile database) {
        return new StorageException(
                StorageException.Kind.CANNOT_OPEN,
                "unable to open database file " + database.name()
                        + ": it or its log was deleted or replaced while another connection has it open");
    }

    static String logName(DataFile database) {
        return database.name() + "-wal";
    }

    static String shmName(DataFile database) {
        return database.name() + "-shm";
    }

    private static StorageException mismatch(DatabaseFile database, DataFile log, String problem) {
        return StorageException.corrupt(
                database.file().name(),
                "its log " + log.name() + " " + problem + "; put back the matching file, or move the log away to"
                        + " open the database without it");
    }
}
