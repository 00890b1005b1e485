package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class BackgroundFailureTest {
    private volatile boolean full;

    @Test
    @Timeout(60)
    void aFailingCheckpointIsShownAndTriedAgain(@TempDir Path folder) throws InterruptedException {
        String path = folder.resolve("db").toString();
        try (Store store = Store.open(path, Tally.options().files(faulty(FileSystem.class, DiskFileSystem.INSTANCE)))) {
            assertNull(store.backgroundFailure());
            full = true;
            Tally.commit(store);
            await(() -> store.backgroundFailure() != null);
            assertTrue(store.backgroundFailure().getMessage().contains("no room"));

            full = false;
            await(() -> store.backgroundFailure() == null);
            await(() -> store.logStatus().checkpointed() == store.logStatus().end());
            assertEquals(1, new Tally().verify(store));
        }
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(10);
        }
    }

    /** While the disk is full, the log can be written but not the database file. */
    private <T> T faulty(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (full
                            && method.getName().equals("write")
                            && ((DataFile) real).name().endsWith("db")) {
                        throw new StorageException(StorageException.Kind.FULL, "no room");
                    }
                    try {
                        Object result = method.invoke(real, arguments);
                        return result instanceof DataFile file ? faulty(DataFile.class, file) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
