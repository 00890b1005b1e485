package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.Store;
import dev.gemel.pager.StorageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A user who may write neither the files nor their directory reads a clean, a crashed and a live database. */
@DisabledOnOs(OS.WINDOWS)
class UnprivilegedReaderTest {
    private static final List<String> AS_NOBODY =
            List.of("/usr/bin/setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");

    @TempDir
    Path folder;

    /** Checks each database and prints its commit count. */
    static final class Reader {
        public static void main(String[] files) {
            for (String name : files) {
                Path file = Path.of(name);
                if (Files.isWritable(file) || Files.isWritable(file.getParent())) {
                    throw new AssertionError("this user may write " + file);
                }
                try (Store store = Tally.openReadOnly(file)) {
                    Content.requireSound(store);
                    System.out.println(new Tally().verify(store));
                }
            }
        }
    }

    @Test
    void readOnlyNeedsNoPermissionToWrite() throws Exception {
        boolean root = System.getProperty("user.name").equals("root");
        assumeTrue(!root || Files.isExecutable(Path.of(AS_NOBODY.get(0))), "root needs setpriv to give up its rights");
        Path data = Files.createDirectory(folder.resolve("data"));
        Path clean = data.resolve("clean.db");
        Path crashed = data.resolve("crashed.db");
        Path live = data.resolve("live.db");
        try (Store store = Tally.open(clean)) {
            commit(store, 50);
        }
        try (Store store = Store.open(live.toString(), Tally.options().background(false))) {
            commit(store, 60);
            Files.copy(live, crashed);
            Files.copy(Path.of(live + "-wal"), Path.of(crashed + "-wal"));
            commit(store, 10);
            String classPath = root ? readableClassPath() : System.getProperty("java.class.path");
            permit("r-xr-xr-x");
            try (Child child = Child.start(
                    root ? AS_NOBODY : List.of(), classPath, Child.QUICK, Reader.class, clean, crashed, live)) {
                assertEquals(List.of("50", "60", "70"), child.finish());
            } finally {
                permit("rwx------");
            }
        }
        assertFalse(Files.exists(Path.of(crashed + "-shm")));
    }

    private static void commit(Store store, int times) {
        for (int i = 0; i < times; i++) {
            Tally.commit(store);
        }
    }

    private void permit(String permissions) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.toList()) {
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
            }
        }
    }

    /** Root's build may be in places that nobody else can read, so the child gets copies. */
    private String readableClassPath() throws Exception {
        Set<Path> sources = new LinkedHashSet<>();
        for (Class<?> type : List.of(Tally.class, Store.class, BTree.class, StorageException.class, LZ4Factory.class)) {
            sources.add(Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI()));
        }
        List<String> copies = new ArrayList<>();
        for (Path source : sources) {
            Path copy = folder.resolve(copies.size() + "-" + source.getFileName());
            try (Stream<Path> paths = Files.walk(source)) {
                for (Path path : paths.toList()) {
                    Files.copy(path, copy.resolve(source.relativize(path)));
                }
            }
            copies.add(copy.toString());
        }
        return String.join(File.pathSeparator, copies);
    }
}
