package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.Synchronous;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Ordinary things that a Java program does, each of which can cost a process its file locks or its channels. */
class JvmHazardTest {
    @TempDir
    Path folder;

    private Path file;

    /** Tries one commit without waiting, says how it went, and returns without closing. */
    public static final class OneCommit {
        public static void main(String[] arguments) {
            Store store = Store.open(arguments[0], Tally.options().busyTimeoutMillis(0));
            try {
                System.out.println(Tally.commit(store));
            } catch (StorageException e) {
                System.out.println(e.kind());
            }
        }
    }

    @BeforeEach
    void nameTheFile() throws IOException {
        file = folder.toRealPath().resolve("hazard.db");
    }

    private String commitInAnotherProcess() throws Exception {
        try (Child child = Child.start(OneCommit.class, file)) {
            return String.join("\n", child.finish());
        }
    }

    /** Shows that this process has its locks: another cannot write during its transaction, nor recover under it. */
    private void assertStillExcludesOthers(Store store, Callable<?> hazard) throws Exception {
        long number;
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            number = Tally.write(store);
            hazard.call();
            assertEquals("BUSY", commitInAnotherProcess());
            tx.commit();
        }
        assertEquals(number, new Tally().verify(store));
    }

    @ParameterizedTest
    @EnumSource(names = {"MMAP", "PREAD"})
    void interruptsFailAtMostTheCallThatWaits(IoMode mode) throws Exception {
        int commits = Scale.of(150, 600);
        var options = Tally.options().io(mode).synchronous(Synchronous.FULL);
        FutureTask<Long> work = new FutureTask<>(() -> {
            for (long done = 0; ; Thread.interrupted()) {
                try (Store store = Store.open(file.toString(), options)) {
                    for (int i = 0; i < 30; i++) {
                        assertEquals(done + 1, Tally.commit(store));
                        if (++done == commits) {
                            return done;
                        }
                        boolean flagged = Thread.currentThread().isInterrupted();
                        assertEquals(done, new Tally().verify(store));
                        assertTrue(Thread.interrupted() || !flagged, "the flag was cleared");
                    }
                } catch (StorageException e) {
                    assertEquals(StorageException.Kind.INTERRUPTED, e.kind(), e::toString);
                    assertTrue(Thread.currentThread().isInterrupted(), "the flag was cleared");
                }
            }
        });
        Thread worker = new Thread(work);
        worker.start();
        while (!work.isDone()) {
            worker.interrupt();
            LockSupport.parkNanos(200_000);
        }
        long done = work.get();
        try (Store store = Tally.open(file)) {
            assertEquals(done, new Tally().verify(store));
            assertStillExcludesOthers(store, () -> {
                Thread.currentThread().interrupt();
                Tally.openReadOnly(file).close();
                new Tally().verify(store.transaction());
                assertTrue(Thread.interrupted());
                return null;
            });
        }
    }

    @Test
    void copyingTheDatabaseFileKeepsTheLocks() throws Exception {
        try (Store store = Tally.open(file)) {
            assertStillExcludesOthers(store, () -> Files.copy(file, folder.resolve("copy.db")));
        }
    }

    @Test
    void restoringSavedSystemPropertiesDoesNotKeepAClosedFileClaimed() {
        Properties original = System.getProperties();
        try {
            Properties saved;
            try (Store store = Tally.open(file)) {
                Tally.commit(store);
                saved = (Properties) original.clone();
            }
            System.setProperties(saved);
            try (Store store = Tally.open(file)) {
                assertEquals(2, Tally.commit(store));
            }
        } finally {
            System.setProperties(original);
        }
    }

    /** Restoring the system properties of an earlier time must not hide the first from the second. */
    @Test
    void aSecondClassLoaderIsRefusedAndTheFirstKeepsItsLocks() throws Exception {
        Properties saved = (Properties) System.getProperties().clone();
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        try (var loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
                Store store = Tally.open(file)) {
            System.getProperties().keySet().retainAll(saved.keySet());
            Method main = loader.loadClass(OneCommit.class.getName()).getMethod("main", String[].class);
            Object arguments = new String[] {file.toString()};
            assertStillExcludesOthers(store, () -> {
                Throwable refusal = assertThrows(InvocationTargetException.class, () -> main.invoke(null, arguments))
                        .getCause();
                assertInstanceOf(loader.loadClass(StorageException.class.getName()), refusal);
                assertTrue(refusal.getMessage().contains("class loader"), refusal.getMessage());
                return null;
            });
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linksToTheFileShareOneLogAndItsLocks() throws Exception {
        try (Store store = Tally.open(file)) {
            Tally.commit(store);
            Path soft = Files.createSymbolicLink(folder.resolve("soft.db"), file);
            Path hard = Files.createLink(folder.resolve("hard.db"), file);
            for (Path link : List.of(soft, hard)) {
                try (Store same = Tally.open(link)) {
                    assertEquals(Tally.commit(same), new Tally().verify(store));
                }
            }
            assertStillExcludesOthers(store, () -> {
                Tally.open(hard).close();
                return null;
            });
        }
    }

    @Test
    void aProgramThatNeverClosesEndsAndLosesNothing() throws Exception {
        assertEquals("1", commitInAnotherProcess());
        try (Store store = Tally.open(file)) {
            assertEquals(1, new Tally().verify(store));
        }
    }

    @Test
    void sixtyFourThreadsConnectWriteAndClose() throws Exception {
        int tasks = Scale.of(256, 1000);
        Callable<Long> task = () -> {
            try (Store store = Tally.open(file)) {
                long number = Tally.commit(store);
                assertTrue(new Tally().verify(store) >= number);
                return number;
            }
        };
        ExecutorService pool = Executors.newFixedThreadPool(64);
        Set<Long> numbers = new HashSet<>();
        try {
            for (Future<Long> result : pool.invokeAll(Collections.nCopies(tasks, task))) {
                numbers.add(result.get());
            }
        } finally {
            pool.shutdown();
        }
        assertEquals(tasks, numbers.size());
        try (Store store = Tally.open(file)) {
            assertEquals(tasks, new Tally().verify(store));
            Content.requireSound(store);
        }
    }

    @Test
    void theLastCloseEndsAllThreadsAndReleasesAllFiles() throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Set<Thread> started;
        try (Store store = Tally.open(file)) {
            for (int i = 0; i < 200; i++) {
                Tally.commit(store);
            }
            started = new HashSet<>(Thread.getAllStackTraces().keySet());
            started.removeIf(
                    thread -> before.contains(thread) || !thread.getName().startsWith("gemel"));
            assertTrue(started.size() > 0);
        }
        assertEquals(List.of(), started.stream().filter(Thread::isAlive).toList());
        assertEquals(List.of("hazard.db"), List.of(folder.toFile().list()));
        File[] descriptors = new File("/proc/self/fd").listFiles();
        assumeTrue(descriptors != null, "this system does not list open files");
        for (File descriptor : descriptors) {
            assertTrue(!descriptor.getCanonicalPath().startsWith(file.toString()), descriptor.getCanonicalPath());
        }
    }
}
