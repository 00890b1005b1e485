package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Rounds.NEXT;
import static dev.gemel.tests.crash.Rounds.NOTE;
import static dev.gemel.tests.crash.Rounds.connect;
import static dev.gemel.tests.crash.Rounds.execute;
import static dev.gemel.tests.crash.Rounds.round;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an open database holds, and that a closed one holds nothing. Most of it can go wrong only on Windows. */
class CloseTest {
    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void nameTheFile() {
        file = folder.resolve("app.db");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "mmap"})
    void afterCloseTheFolderCanBeDeleted(String io) throws Exception {
        Rounds.create(file);
        try (Connection reader = connect(file, "cache_size=8&read_only=true&io=" + io)) {
            assertEquals(10, round(reader));
            try (Connection writer = connect(file, "cache_size=8&io=" + io)) {
                execute(writer, NEXT + "; PRAGMA wal_checkpoint");
                assertEquals(11, round(writer));
            }
        }
        assertEquals(List.of("app.db"), Rounds.names(folder));
        Files.delete(file);
        Files.delete(folder);
        Files.createDirectory(folder);
    }

    /** On Windows a stream bars deletion, and a channel allows it but keeps the name until it closes. */
    @ParameterizedTest
    @CsvSource({"-wal, stream", "-wal, channel", "-shm, stream", "-shm, channel"})
    void aScannersOpenHandleDoesNoHarm(String suffix, String kind) throws Exception {
        Connection connection = connect(Rounds.create(file), "synchronous=full");
        execute(connection, NEXT);
        Path scanned = Path.of(file + suffix);
        try (Closeable scanner =
                kind.equals("stream") ? new FileInputStream(scanned.toFile()) : FileChannel.open(scanned)) {
            connection.close();
            assertEquals(0, new File(file + "-wal").length(), "the database file alone holds everything");
            try (Connection again = connect(file, "synchronous=full")) {
                execute(again, NOTE);
            }
        }
        Rounds.require(file, 11, 1);
        assertEquals(List.of("app.db"), Rounds.names(folder));
    }

    @Test
    void aMappedFileShrinks() throws Exception {
        try (Connection connection = connect(Rounds.create(file), "cache_size=8&io=mmap")) {
            assertEquals(10, round(connection));
            long before = Files.size(file);
            execute(connection, "UPDATE plain SET pad = NULL; VACUUM");
            assertTrue(Files.size(file) < before / 2, Files.size(file) + " of " + before);
            assertEquals(10, round(connection));
        }
        Rounds.require(file, 10, 0);
    }

    /** Reads the database through a mapping, and stays. */
    static final class Mapper {
        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            try (Connection connection = connect(Path.of(arguments[0]), "cache_size=8&io=mmap")) {
                System.out.println("round " + round(connection));
                new CountDownLatch(1).await();
            }
        }
    }

    @Test
    void anotherProcesssMappingDoesNotFailAVacuum() throws Exception {
        try (Child mapper = Child.start(Mapper.class, Rounds.create(file))) {
            mapper.await("round 10", 0);
            try (Connection connection = connect(file, "synchronous=off")) {
                execute(connection, "UPDATE plain SET pad = NULL; VACUUM; " + NOTE);
            }
            mapper.kill();
        }
        Rounds.require(file, 10, 1);
    }

    @Test
    void aHardLinkSharesTheDatabaseInThisProcessAndIsRefusedInAnother() throws Exception {
        Path link = Files.createLink(folder.resolve("link.db"), Rounds.create(file));
        try (Connection first = connect(file, "synchronous=off");
                Connection second = connect(link, "synchronous=off")) {
            execute(second, NEXT);
            assertEquals(11, round(first));
            String said = Rounds.inAnotherProcess(link, "synchronous=off", NOTE);
            assertTrue(said.contains("under another name"), said);
        }
        assertEquals(List.of("app.db", "link.db"), Rounds.names(folder));
        Rounds.require(link, 11, 0);
    }

    @Test
    @EnabledOnOs(OS.WINDOWS)
    void onWindowsOpenFilesCannotBeMovedOrDeleted() throws Exception {
        try (Connection connection = connect(Rounds.create(file), "synchronous=full")) {
            for (String suffix : List.of("", "-wal", "-shm")) {
                assertThrows(IOException.class, () -> Files.delete(Path.of(file + suffix)));
                assertThrows(IOException.class, () -> Files.move(Path.of(file + suffix), folder.resolve("moved")));
            }
            execute(connection, NOTE);
        }
        Rounds.require(file, 10, 1);
    }

    /** A thread for each file would also mean a switch to it for each read and write. */
    @Test
    void anOpenDatabaseHasNoThreadOfItsOwn() throws SQLException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        List<Connection> open = new ArrayList<>();
        try {
            for (int i = 0; i < 10; i++) {
                open.add(connect(folder.resolve(i + ".db"), "background=off&synchronous=off"));
                execute(open.get(i), "CREATE TABLE t(x); INSERT INTO t VALUES (1)");
            }
            Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
            started.removeAll(before);
            // The thread that made the last mapping may not have ended yet.
            assertFalse(started.size() > 2, started::toString);
        } finally {
            for (Connection connection : open) {
                connection.close();
            }
        }
    }

    /** Prints what each further database costs after a large commit: heap and direct KiB, and descriptors. */
    static final class Many {
        public static void main(String[] arguments) throws SQLException {
            List<Connection> open = new ArrayList<>();
            long[] before = {};
            int count = Scale.of(20, 200);
            for (int i = 0; i <= count; i++) {
                open.add(connect(Path.of(arguments[0], i + ".db"), "background=off&synchronous=off"));
                execute(
                        open.get(i),
                        "CREATE TABLE t(x); INSERT INTO t SELECT zeroblob(1000) FROM generate_series(1, 400)");
                execute(open.get(i), "PRAGMA wal_checkpoint; PRAGMA cache_size = 8");
                before = i == 0 ? use() : before;
            }
            long[] after = use();
            for (int i = 0; i < after.length; i++) {
                System.out.println((after[i] - before[i]) / (open.size() - 1));
            }
        }

        private static long[] use() {
            System.gc();
            long direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                    .filter(pool -> pool.getName().equals("direct"))
                    .mapToLong(BufferPoolMXBean::getMemoryUsed)
                    .sum();
            long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            return new long[] {heap >> 10, direct >> 10, new File("/proc/self/fd").list().length};
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void anIdleDatabaseIsCheap() throws Exception {
        assumeTrue(new File("/proc/self/fd").exists(), "this system does not list open files");
        try (Child child = Child.start(Many.class, folder)) {
            List<Long> each = child.finish().stream().map(Long::valueOf).toList();
            System.out.println("heap KiB, direct KiB and descriptors of an idle database: " + each);
            assertTrue(each.get(0) < 200 && each.get(1) < 16 && each.get(2) <= 5, each::toString);
        }
    }
}
