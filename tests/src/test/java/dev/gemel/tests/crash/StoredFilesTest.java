package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.History.NAME;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.TreeStatus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Databases written in each format stay readable. They hold {@link Tally}'s commits, and {@link Generator} made them. */
class StoredFilesTest {
    private static final int COMMITS = 150;

    @TempDir
    Path folder;

    /** Writes the files into the folder that is its argument. A new format gets a new folder. */
    static final class Generator {
        public static void main(String[] arguments) throws IOException {
            Path target = Files.createDirectories(Path.of(arguments[0]));
            SimulatedDisk disk = new SimulatedDisk();
            try (Store store =
                    Store.open(NAME, Tally.options().files(disk.newProcess()).background(false))) {
                for (int i = 0; i < COMMITS; i++) {
                    if (Tally.commit(store) % 12 == 0) {
                        store.checkpoint();
                    }
                }
                assertTrue(store.logStatus().laps() > 0, "the log has not wrapped");
                save(disk.file(NAME), target.resolve("crashed.gemel"));
                save(disk.file(NAME + "-wal"), target.resolve("crashed.gemel-wal"));
            }
            save(disk.file(NAME), target.resolve("clean.gemel"));
        }

        private static void save(SimulatedFile file, Path target) throws IOException {
            byte[] bytes = new byte[(int) file.size()];
            file.read(0, bytes, 0, bytes.length);
            Files.write(target, bytes);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, clean.gemel", "1, crashed.gemel", "2, clean.gemel", "2, crashed.gemel"})
    void aStoredDatabaseIsReadAndWritten(int format, String name) throws IOException {
        for (String stored : List.of("clean.gemel", "crashed.gemel", "crashed.gemel-wal")) {
            try (InputStream bytes = getClass().getResourceAsStream("/format" + format + "/" + stored)) {
                Files.copy(bytes, folder.resolve(stored));
            }
        }
        Tally tally = new Tally();
        try (Store store = Tally.openReadOnly(folder.resolve(name));
                Transaction tx = store.begin()) {
            assertEquals(COMMITS, tally.verify(tx));
            TreeStatus blind = store.tree(tx.property(2)).status();
            assertTrue(blind.segments() > 0, blind.toString());
            assertEquals(name.equals("crashed.gemel"), blind.memoryBytes() > 0, blind.toString());
        }
        try (Store store = Tally.open(folder.resolve(name))) {
            Tally.commit(store);
            assertEquals(COMMITS + 1, tally.verify(store));
            Content.requireSound(store);
        }
    }
}
