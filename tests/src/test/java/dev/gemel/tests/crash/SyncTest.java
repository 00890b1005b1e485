package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;
import dev.gemel.pager.txn.Transaction;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Syncs that fail in ways which the simulated disk does not have. */
class SyncTest {
    @TempDir
    Path folder;

    /** Linux tells only one sync of a lost write. Here that is the checkpoint's, which is slow to return. */
    @Test
    void aCommitFailsIfACheckpointsSyncBesideItsOwnDoes() throws Exception {
        AtomicReference<Thread> overlapping = new AtomicReference<>();
        FileSystem disk = InterceptedDisk.with((method, file) -> {
            Thread committer = method.equals("sync") && file.endsWith("-wal") ? overlapping.getAndSet(null) : null;
            if (committer != null) {
                committer.start();
                while (committer.isAlive() && committer.getState() != Thread.State.WAITING) {
                    Thread.sleep(1);
                }
                throw new StorageException(StorageException.Kind.IO, "a write was lost");
            }
        });
        PagerOptions options = new PagerOptions().files(disk).background(false);
        String name = folder.resolve("app.db").toString();
        try (Pager checkpointer = Pager.open(name, options, Attachment.NONE);
                Pager writer = Pager.open(name, options, Attachment.NONE)) {
            commit(writer, 1);
            FutureTask<Void> commit = new FutureTask<>(() -> commit(writer, 2), null);
            overlapping.set(new Thread(commit));
            assertEquals(
                    "a write was lost",
                    assertThrows(StorageException.class, checkpointer::checkpoint)
                            .getMessage());
            Throwable failure =
                    assertThrows(ExecutionException.class, commit::get).getCause();
            assertTrue(failure.getMessage().contains("a sync failed"), failure::toString);
        }
    }

    private static void commit(Pager pager, long word) {
        try (Transaction transaction = pager.transaction()) {
            transaction.begin();
            transaction.beginWrite(0, true);
            transaction.setWord(0, word);
            transaction.commit(null);
        }
    }

    /** Like some container mounts, {@code /proc} answers EINVAL. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aDirectoryThatCannotBeSyncedIsNoError() throws IOException {
        try (FileChannel directory = FileChannel.open(Path.of("/proc"))) {
            assertThrows(IOException.class, () -> directory.force(true));
        }
        assertDoesNotThrow(() -> DiskFileSystem.INSTANCE.syncDirectory("/proc/app.db"));
    }
}
