package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Rounds.NEXT;
import static dev.gemel.tests.crash.Rounds.NOTE;
import static dev.gemel.tests.crash.Rounds.ask;
import static dev.gemel.tests.crash.Rounds.connect;
import static dev.gemel.tests.crash.Rounds.execute;
import static dev.gemel.tests.crash.Rounds.inAnotherProcess;
import static dev.gemel.tests.crash.Rounds.round;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other code moves, deletes, overwrites, truncates and copies the files of an open database. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "there an open file cannot be moved, and no copy drops a lock")
class OutsideChangeTest {
    /** So that reads reach the file. */
    private static final String UNCACHED = "cache_size=8";

    /** Longer than reads without a mapping go without a look at the file. */
    private static final long NOTICE_MILLIS = 1;

    private static Path original;

    @TempDir
    Path folder;

    private Path file;

    @BeforeAll
    static void createTheOriginal(@TempDir Path shared) throws SQLException {
        original = Rounds.create(shared.resolve("original.db"));
    }

    @BeforeEach
    void copyIt() throws IOException {
        file = Files.copy(original, folder.toRealPath().resolve("app.db"));
    }

    @ParameterizedTest
    @CsvSource({"mmap, false", "pread, false", "mmap, true"})
    void aBackupMovedOverTheFileIsNeitherReadNorSpoiled(String io, boolean readOnly) throws Exception {
        Path backup = Files.copy(file, folder.resolve("backup.db"));
        try (Connection connection = connect(backup, "synchronous=off")) {
            execute(connection, NEXT);
        }
        try (Connection connection = connect(file, UNCACHED + "&io=" + io + "&read_only=" + readOnly)) {
            execute(connection, "BEGIN; SELECT round FROM plain WHERE id = 1");
            Files.move(backup, file, REPLACE_EXISTING);
            assertEquals(10, round(connection));
            execute(connection, "COMMIT");
            assertEquals(10, round(connection));
            if (!readOnly) {
                assertRefused(() -> execute(connection, NOTE), "app.db was deleted, moved or replaced");
                String other = inAnotherProcess(file, "synchronous=off", NOTE);
                assertTrue(other.contains("replaced while another connection has it open"), other);
            }
        }
        assertEquals(List.of("app.db"), Rounds.names(folder));
        Rounds.require(file, 11, 0);
    }

    /** The copy differs only in leaves that a checkpoint wrote; the backup is another database with the same rows. */
    @ParameterizedTest
    @CsvSource({"mmap, copy", "pread, copy", "mmap, backup", "pread, backup"})
    void aFileOverwrittenInPlaceIsNeitherReadNorSpoiled(String io, String kind) throws Exception {
        Path backup = kind.equals("copy") ? original : folder.resolve("backup.db");
        try (Connection connection = connect(file, UNCACHED + "&io=" + io)) {
            if (kind.equals("backup")) {
                execute(connection, "VACUUM INTO '" + backup + "'");
            }
            execute(connection, Rounds.NEXT_IN_BTREE + "; PRAGMA wal_checkpoint");
            assertEquals(11, round(connection, "plain"));
            execute(connection, "UPDATE plain SET pad = NULL WHERE id = 7; " + NOTE);
            Files.write(file, Files.readAllBytes(backup));
            Thread.sleep(NOTICE_MILLIS);
            assertRefused(() -> round(connection, "plain"), "overwritten");
            assertRefused(() -> execute(connection, NOTE), "overwritten");
        }
        assertEquals(-1, Files.mismatch(file, backup));
        Rounds.require(file, 10, 0);
    }

    @Test
    void aReadOnlyConnectionDoesNotFollowItsFileBackInTime() throws Exception {
        try (Connection connection = connect(file, "synchronous=off")) {
            execute(connection, NEXT);
        }
        try (Connection connection = connect(file, UNCACHED + "&read_only=true")) {
            execute(connection, "BEGIN");
            assertEquals(11, round(connection));
            Files.write(file, Files.readAllBytes(original));
            assertRefused(() -> round(connection, "plain"), "has changed under a read-only transaction");
            assertRefused(() -> execute(connection, "ROLLBACK; SELECT * FROM plain"), "overwritten while in use");
        }
    }

    /** Unsynced commits go on for a moment, and those too must be kept. */
    @ParameterizedTest
    @CsvSource({
        "app.db, rename, full",
        "app.db, rename, normal",
        "app.db-wal, rename, normal",
        "app.db-wal, delete, full",
        "app.db-shm, rename, normal",
        "app.db-shm, delete, normal",
        "app.db-wal app.db-shm, delete, normal",
        "app.db app.db-wal app.db-shm, rename, normal"
    })
    void everyCommitThatReturnedOutlivesTheFilesNames(String names, String change, String synchronous)
            throws Exception {
        int notes = 0;
        try (Connection connection = connect(file, "synchronous=" + synchronous)) {
            execute(connection, NEXT + "; " + NOTE);
            for (String name : names.split(" ", -1)) {
                if (change.equals("delete")) {
                    Files.delete(folder.resolve(name));
                } else {
                    Files.move(folder.resolve(name), folder.resolve("moved-" + name));
                }
            }
            notes = noteUntilRefused(connection, "was deleted, moved or replaced");
            assertTrue(notes == 0 || !synchronous.equals("full"), "a synced commit looks first");
            assertEquals(11, round(connection));
        }
        Rounds.require(Files.exists(file) ? file : folder.resolve("moved-app.db"), 11, notes + 1);
    }

    /** The copy is what a kill would leave. A small blind write would otherwise stay in the log until the close. */
    @Test
    void theBackgroundSavesWhatADeletedLogHeld() throws Exception {
        String saved =
                "SELECT max(segments) > 0 AND (SELECT coalesce(max(checkpointed) = max(first_position + frames), 1)"
                        + " FROM gemel_wal) FROM gemel_trees WHERE name = 'note'";
        try (Connection connection = connect(file, "synchronous=normal")) {
            execute(connection, "INSERT INTO note SELECT value FROM generate_series(1, 5)");
            Files.delete(folder.resolve("app.db-wal"));
            for (int polls = 0; !ask(connection, saved).equals("1"); polls++) {
                assertTrue(polls < 600, "the log was not saved");
                Thread.sleep(50);
            }
            Rounds.require(Files.copy(file, folder.resolve("left.db")), 10, 5);
        }
    }

    @Test
    void aDeletedFileTakesNoCommitAndLeavesNothing() throws Exception {
        try (Connection connection = connect(file, UNCACHED)) {
            execute(connection, NOTE);
            Files.delete(file);
            assertRefused(() -> execute(connection, NOTE), "app.db was deleted");
            assertEquals(10, round(connection));
        }
        assertEquals(List.of(), Rounds.names(folder));
    }

    @ParameterizedTest
    @CsvSource({"mmap, 0", "mmap, 2", "pread, 2"})
    void aTruncatedFileGivesErrorsAndTakesNoCommit(String io, int thirds) throws Exception {
        try (Connection connection = connect(file, UNCACHED + "&io=" + io)) {
            execute(connection, NOTE);
            // Often enough for the file to be mapped and the copy to be compiled.
            for (int i = 0; i < 30; i++) {
                round(connection, "plain");
            }
            truncate(file, Files.size(file) * thirds / 3);
            for (int i = 0; i < 3; i++) {
                assertRefused(() -> round(connection, "plain"), "app.db: it is truncated");
            }
            assertRefused(() -> execute(connection, NOTE), "truncated");
        }
        assertThrows(SQLException.class, () -> Rounds.require(file, 10, 1));
    }

    @ParameterizedTest
    @CsvSource({"0, full", "2, full", "2, normal"})
    void commitsThatWereCutFromTheLogDoNotVanishSilently(int thirds, String synchronous) throws Exception {
        Path log = folder.resolve("app.db-wal");
        Connection connection = connect(file, "background=off&synchronous=" + synchronous);
        execute(connection, NEXT + "; " + NOTE);
        truncate(log, Files.size(log) * thirds / 3);
        noteUntilRefused(connection, "app.db-wal");
        assertRefused(connection::close, "destroyed commits");
        assertRefused(() -> connect(file, UNCACHED), "delete " + file + "-shm");
        Files.delete(folder.resolve("app.db-shm"));
        if (thirds == 0) {
            Rounds.require(file, 10, 0);
        }
    }

    @Test
    void noCommitIsAddedBehindAFrameThatACheckpointFoundDamaged() throws Exception {
        Connection connection = connect(file, "background=off");
        execute(connection, Rounds.NEXT_IN_BTREE);
        try (RandomAccessFile log = new RandomAccessFile(file + "-wal", "rw")) {
            log.seek(log.length() / 2);
            log.write(new byte[8192]);
        }
        assertRefused(() -> execute(connection, "PRAGMA wal_checkpoint"), "fails its checksum");
        assertRefused(() -> execute(connection, NOTE), "destroyed commits");
        assertRefused(connection::close, "destroyed commits");
    }

    /** A store to a truncated mapping faults too. The length of 8,192 leaves the header and cuts off the index. */
    @ParameterizedTest
    @ValueSource(ints = {0, 4096, 8192})
    void aTruncatedShmFileStopsBusyThreadsAndLosesNothing(int length) throws Exception {
        CountDownLatch busy = new CountDownLatch(1);
        int notes;
        try (Connection writer = connect(file, "synchronous=normal");
                Connection reader = connect(file, UNCACHED)) {
            execute(writer, NEXT);
            FutureTask<Integer> writes = new FutureTask<>(() -> {
                for (int i = 0; i < 200; i++) {
                    execute(writer, NOTE);
                }
                busy.countDown();
                return 200 + noteUntilRefused(writer, "");
            });
            FutureTask<Void> reads = new FutureTask<>(() -> {
                while (!writes.isDone()) {
                    try {
                        assertEquals(11, round(reader, "plain"));
                    } catch (SQLException e) {
                        assertTrue(e.getMessage().contains("disk I/O error"), e::toString);
                    }
                }
                return null;
            });
            new Thread(writes).start();
            new Thread(reads).start();
            busy.await();
            truncate(folder.resolve("app.db-shm"), length);
            notes = writes.get();
            reads.get();
        }
        try (Connection connection = connect(file, "synchronous=off")) {
            int found = Integer.parseInt(ask(connection, "SELECT count(*) FROM note"));
            assertTrue(found == notes || found == notes + 1, found + " of " + notes);
            notes = found;
        }
        Rounds.require(file, 11, notes);
    }

    @Test
    void anEarlierCopyOfTheShmFileUndoesNoCommit() throws Exception {
        Path shm = folder.resolve("app.db-shm");
        try (Connection connection = connect(file, "background=off")) {
            execute(connection, NOTE);
            byte[] earlier = Files.readAllBytes(shm);
            execute(connection, NEXT);
            Files.write(shm, earlier);
            assertRefused(() -> execute(connection, NOTE), "app.db-shm was truncated or overwritten");
        }
        Rounds.require(file, 11, 1);
    }

    /** The copies drop all of this process's locks, so the other takes it for dead in the middle of a transaction. */
    @Test
    void aWriterWhoseFolderWasCopiedInItsJvmCannotOverwriteAnothersCommit() throws Exception {
        try (Connection connection = connect(file, "synchronous=normal")) {
            execute(connection, NOTE + "; BEGIN; " + NOTE);
            copyInThisJvm("app.db", "app.db-wal", "app.db-shm");
            assertEquals("done", inAnotherProcess(file, "synchronous=normal", NEXT));
            assertRefused(() -> execute(connection, "COMMIT"), "dropped the locks");
        }
        Rounds.require(file, 11, 1);
    }

    @ParameterizedTest
    @CsvSource({"mmap, false", "pread, false", "mmap, true"})
    void aReaderWhoseFileWasCopiedInItsJvmSeesItsSnapshotOrAnError(String io, boolean live) throws Exception {
        try (Child holder = live ? Child.start(Holder.class, file) : null) {
            if (live) {
                holder.await("connected", 0);
            }
            try (Connection connection = connect(file, UNCACHED + "&read_only=true&io=" + io)) {
                execute(connection, "BEGIN; SELECT round FROM plain WHERE id = 1");
                copyInThisJvm(live ? "app.db-shm" : "app.db");
                assertEquals("done", inAnotherProcess(file, "synchronous=off", NEXT + "; PRAGMA wal_checkpoint"));
                SQLException e = assertThrows(SQLException.class, () -> round(connection));
                assertEquals("40001", e.getSQLState(), e::toString);
                connection.setAutoCommit(false);
                connection.rollback();
                assertEquals(11, round(connection));
            }
        }
    }

    /** Such a copy has pages that are later than its root, which must not be taken for a sign of a change. */
    @Test
    void aCopyMadeAfterACheckpointCanBeRead() throws Exception {
        Path copy = folder.resolve("copy.db");
        try (Connection connection = connect(file, "synchronous=off")) {
            execute(connection, Rounds.NEXT_IN_BTREE + "; PRAGMA wal_checkpoint");
            Files.copy(file, copy);
        }
        for (String keys : List.of("read_only=true", "read_only=false")) {
            try (Connection connection = connect(copy, keys)) {
                assertEquals(11, round(connection, "plain"));
            }
        }
    }

    /** Under the new name there is no log, and so only part of the database. */
    @Test
    void anotherProcessCannotOpenALiveFileUnderItsNewName() throws Exception {
        Path moved = folder.resolve("moved.db");
        try (Connection connection = connect(file, "background=off")) {
            execute(connection, NEXT);
            Files.move(file, moved);
            for (String keys : List.of("read_only=true", "read_only=false")) {
                String said = inAnotherProcess(moved, keys, "SELECT * FROM plain");
                assertTrue(said.contains("under another name"), said);
            }
        }
        Rounds.require(moved, 11, 0);
    }

    /** Keeps a database live. */
    static final class Holder {
        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            try (Connection connection = connect(Path.of(arguments[0]), "background=off")) {
                System.out.println("connected");
                new CountDownLatch(1).await();
            }
        }
    }

    private void copyInThisJvm(String... names) throws IOException {
        for (String name : names) {
            Files.copy(folder.resolve(name), folder.resolve("copy-" + name));
        }
    }

    /** Returns how many commits returned. The pause makes the bound one of calls and not of the clock. */
    private static int noteUntilRefused(Connection connection, String cause) throws InterruptedException {
        for (int notes = 0; notes < 1000; notes++) {
            try {
                execute(connection, NOTE);
            } catch (SQLException e) {
                assertClear(e, cause);
                return notes;
            }
            Thread.sleep(1);
        }
        throw new AssertionError("commits went on for more than a second");
    }

    private static void assertRefused(Executable call, String cause) {
        assertClear(assertThrows(SQLException.class, call), cause);
    }

    private static void assertClear(SQLException e, String cause) {
        assertTrue(Set.of(5, 10, 11).contains(e.getErrorCode()), e::toString);
        assertTrue(e.getMessage().contains(cause), e::toString);
    }

    private static void truncate(Path path, long length) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(path.toFile(), "rw")) {
            open.setLength(length);
        }
    }
}
