package dev.gemel.pager.txn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The pager on real files and real threads. */
class PagerTest {
    private static final int FIRST = 2;

    @TempDir
    Path folder;

    private Pager open(PagerOptions options) {
        return Pager.open(folder.resolve("db").toString(), options, Attachment.NONE);
    }

    /** Adds 1 to the counter in each of the first {@code pages} pages, which it allocates if need be. */
    private static void increment(Pager pager, int pages) {
        try (Transaction tx = pager.transaction()) {
            tx.begin();
            tx.beginWrite(30_000, true);
            for (int page = FIRST; page < FIRST + pages; page++) {
                byte[] bytes = tx.write(page < tx.pageCount() ? page : tx.allocate());
                Bytes.putLong(bytes, 0, Bytes.getLong(bytes, 0) + 1);
                tx.release();
            }
            tx.commit(null);
        }
    }

    /** The one value that all the counters must have. */
    private static long counter(Pager pager, int pages) {
        try (Transaction tx = pager.transaction()) {
            tx.begin();
            long value = Bytes.getLong(tx.read(FIRST), 0);
            for (int page = FIRST; page < FIRST + pages; page++) {
                assertEquals(value, Bytes.getLong(tx.read(page, new byte[tx.pageBytes()]), 0));
            }
            return value;
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCleanCloseLeavesOneFileWithEverything(IoMode mode) throws IOException {
        try (Pager pager = open(new PagerOptions().io(mode))) {
            increment(pager, 1000);
        } catch (StorageException e) {
            Assumptions.assumeFalse(mode == IoMode.DIRECT && e.kind() == Kind.UNSUPPORTED, e.getMessage());
            throw e;
        }
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(folder.resolve("db")), files.toList());
        }
        assertEquals(1002 * 4096, Files.size(folder.resolve("db")));
        try (Pager pager = open(new PagerOptions().io(mode))) {
            assertEquals(1, counter(pager, 1000));
        }
    }

    @Test
    void readersSeeWholeCommitsBesideWritersAndCheckpoints() throws Exception {
        PagerOptions options = new PagerOptions().synchronous(Synchronous.OFF).checkpointFrames(64);
        ExecutorService threads = Executors.newFixedThreadPool(4);
        AtomicBoolean done = new AtomicBoolean();
        try (Pager first = open(options)) {
            first.setCacheBytes(16 * 4096);
            increment(first, 20);
            List<Future<?>> writers = new ArrayList<>();
            List<Future<?>> readers = new ArrayList<>();
            for (int i = 0; i < 2; i++) {
                writers.add(threads.submit(() -> {
                    try (Pager pager = open(options)) {
                        for (int n = 0; n < 500; n++) {
                            increment(pager, 20);
                        }
                    }
                }));
                readers.add(threads.submit(() -> {
                    try (Pager pager = open(options)) {
                        for (long last = 0; !done.get(); ) {
                            long now = counter(pager, 20);
                            assertTrue(now >= last);
                            last = now;
                        }
                    }
                }));
            }
            for (Future<?> writer : writers) {
                writer.get();
            }
            done.set(true);
            for (Future<?> reader : readers) {
                reader.get();
            }
            assertEquals(1001, counter(first, 20));
            assertTrue(first.logStatus().laps() > 0);
        } finally {
            done.set(true);
            threads.shutdown();
        }
    }

    @Test
    void onlyAUsersCommitMakesASnapshotStale() {
        try (Pager one = open(new PagerOptions());
                Pager other = open(new PagerOptions())) {
            Transaction reader = one.transaction();
            reader.begin();
            try (Transaction tx = other.transaction()) {
                tx.begin();
                tx.beginWrite(0, true);
                tx.setWord(0, 7);
                assertEquals(
                        Kind.BUSY,
                        assertThrows(StorageException.class, () -> reader.beginWrite(10, false))
                                .kind());
                tx.commitMaintenance(null);
            }
            reader.beginWrite(0, false);
            assertEquals(7, reader.word(0));
            reader.rollback();
            increment(other, 1);
            assertEquals(
                    Kind.CONFLICT,
                    assertThrows(StorageException.class, () -> reader.beginWrite(0, false))
                            .kind());
        }
    }

    @Test
    void anInterruptedThreadCanOpenWriteAndClose() {
        Thread.currentThread().interrupt();
        try {
            try (Pager pager = open(new PagerOptions())) {
                increment(pager, 5);
            }
            try (Pager pager = open(new PagerOptions())) {
                assertEquals(1, counter(pager, 5));
            }
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aMemoryDatabaseIsSharedByNameAndGoesWithItsLastConnection() {
        try (Pager one = Pager.openMemory("shared", new PagerOptions(), Attachment.NONE);
                Pager other = Pager.openMemory("shared", new PagerOptions(), Attachment.NONE)) {
            increment(one, 3);
            assertEquals(1, counter(other, 3));
        }
        try (Pager again = Pager.openMemory("shared", new PagerOptions(), Attachment.NONE)) {
            again.transaction().begin();
            assertEquals(FIRST, again.transaction().pageCount());
        }
    }

    @Test
    void aTemporaryDatabaseOutgrowsTheHeap() {
        try (Pager pager = Pager.openTemporary(new PagerOptions(), Attachment.NONE)) {
            increment(pager, 3000);
            increment(pager, 3000);
            assertTrue(pager.checkpoint());
            assertEquals(2, counter(pager, 3000));
        }
    }

    @Test
    void aFileOfAnotherKindIsLeftAlone() throws IOException {
        Files.writeString(folder.resolve("db"), "SQLite format 3\0 and so on");
        StorageException e = assertThrows(StorageException.class, () -> open(new PagerOptions()));
        assertEquals(Kind.NOT_A_DATABASE, e.kind());
        assertTrue(e.getMessage().contains("import_from"), e.getMessage());
        assertFalse(Files.exists(folder.resolve("db-shm")) || Files.exists(folder.resolve("db-wal")));
    }
}
