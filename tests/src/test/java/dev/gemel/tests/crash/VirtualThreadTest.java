package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Rounds.NOTE;
import static dev.gemel.tests.crash.Rounds.connect;
import static dev.gemel.tests.crash.Rounds.execute;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.pager.Synchronous;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where monitors pin, a virtual thread that waits inside one keeps all others from its carrier. */
class VirtualThreadTest {
    private static final int THREADS = 10;
    private static final int COMMITS = 10;

    @TempDir
    Path folder;

    /** Each thread gives up the one carrier while it has the write lock, so a waiter that kept it would time out. */
    static final class Writers {
        public static void main(String[] arguments) throws Exception {
            Callable<Void> task = () -> {
                try (Connection connection = connect(Path.of(arguments[0]), "synchronous=full&busy_timeout=20000")) {
                    for (int i = 0; i < COMMITS; i++) {
                        execute(connection, "BEGIN IMMEDIATE; " + NOTE);
                        Thread.sleep(1);
                        execute(connection, i % 5 == 0 ? "COMMIT; PRAGMA wal_checkpoint" : "COMMIT");
                        Rounds.ask(connection, "SELECT count(*) FROM note");
                    }
                    execute(connection, "CREATE TABLE IF NOT EXISTS t(at) WITH (expire_column = at, expire_after = 9)");
                }
                return null;
            };
            ExecutorService threads = (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            for (Future<Void> result : threads.invokeAll(Collections.nCopies(THREADS, task))) {
                result.get();
            }
        }
    }

    @Test
    void tenVirtualThreadsWriteOnOneCarrier() throws Exception {
        Path jdk = jdkWhereMonitorsCanPin();
        assumeTrue(jdk != null, "this needs a JDK from 21 to 25, as java.home or beside it");
        List<String> flags = new ArrayList<>(Child.QUICK);
        flags.addAll(List.of(
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:LockingMode=1",
                "-Djdk.virtualThreadScheduler.parallelism=1",
                "-Djdk.virtualThreadScheduler.maxPoolSize=1"));
        Path file = Rounds.create(folder.resolve("app.db"));
        try (Child child = Child.startOn(jdk, flags, Writers.class, file)) {
            child.finish();
        }
        Rounds.require(file, 10, THREADS * COMMITS);
    }

    /** 24 and 25 pin in the old locking mode, which later ones lack. */
    private static Path jdkWhereMonitorsCanPin() throws IOException {
        for (File home :
                new File(System.getProperty("java.home")).getParentFile().listFiles()) {
            Path release = home.toPath().resolve("release");
            Matcher version = Pattern.compile("JAVA_VERSION=\"2[1-5]\\b")
                    .matcher(Files.isReadable(release) ? Files.readString(release) : "");
            if (version.find()) {
                return home.toPath();
            }
        }
        return null;
    }

    /** Two identities of the disk are as two processes, so each must also read the other's commits from the log. */
    @Test
    void noIoHappensInsideAMonitor() {
        Set<String> calls = ConcurrentHashMap.newKeySet();
        Set<String> inMonitors = ConcurrentHashMap.newKeySet();
        Set<String> paths = ConcurrentHashMap.newKeySet();
        InterceptedDisk.Hook hook = (method, file) -> {
            if (Set.of("name", "readsFromMemory", "isExposed", "identity").contains(method)
                    || !paths.add(List.of(new Throwable().getStackTrace()).toString())) {
                return;
            }
            calls.add(method);
            @SuppressWarnings("deprecation")
            long[] self = {Thread.currentThread().getId()};
            for (MonitorInfo monitor : ManagementFactory.getThreadMXBean()
                    .getThreadInfo(self, true, false)[0]
                    .getLockedMonitors()) {
                inMonitors.add(monitor.getLockedStackFrame() + " calls " + method);
            }
        };
        String name = folder.resolve("app.db").toString();
        StoreOptions options = Tally.options().synchronous(Synchronous.FULL);
        try (Store first = Store.open(name, options.files(InterceptedDisk.with(hook)));
                Store second = Store.open(name, options.files(InterceptedDisk.with(hook)));
                Store reader = Store.open(
                        name, options.files(InterceptedDisk.with(hook)).readOnly(true))) {
            for (int i = 0; i < 40; i++) {
                assertEquals(Tally.commit(i % 2 == 0 ? first : second), new Tally().verify(reader));
            }
            first.checkpoint();
            second.vacuum();
            first.backup(name + ".copy");
        }
        assertTrue(
                calls.containsAll(Set.of("open", "read", "write", "sync", "map", "tryLock", "close")), calls::toString);
        assertEquals(Set.of(), inMonitors);
    }
}
