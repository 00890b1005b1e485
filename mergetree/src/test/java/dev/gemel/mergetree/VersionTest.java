package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.assertFails;
import static dev.gemel.mergetree.Stores.assertSound;
import static dev.gemel.mergetree.Stores.newTree;
import static dev.gemel.mergetree.Stores.number;
import static dev.gemel.mergetree.Stores.status;
import static dev.gemel.mergetree.Stores.tiny;
import static dev.gemel.mergetree.Stores.usedPages;
import static dev.gemel.mergetree.Stores.write;
import static dev.gemel.mergetree.WriteMode.BLIND;
import static dev.gemel.mergetree.WriteMode.BTREE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VersionTest {
    private static final int ROWS = 1000;

    private final Store store = Store.open("db", tiny(new MemoryFileSystem()).geometry(512, 16));

    @AfterEach
    void check() {
        assertSound(store);
        store.close();
    }

    private void fill(Tree tree, long value, WriteMode mode) {
        write(store, transaction -> {
            for (int i = 0; i < ROWS; i++) {
                tree.put(number(i), number(value), mode);
            }
        });
    }

    @Test
    void aVersionNamesWhatItsTransactionCommits() {
        Tree tree = newTree(store, BTREE);
        write(store, transaction -> {
            transaction.createVersion("a");
            tree.put(number(1), number(10), BTREE);
        });
        write(store, transaction -> tree.put(number(1), number(20), BTREE));
        try (Transaction transaction = store.begin()) {
            transaction.readVersion("a");
            assertEquals(10, number(tree.get(number(1))));
            assertFails(Kind.READ_ONLY, () -> transaction.beginWrite(true));
        }
        try (Transaction transaction = store.begin()) {
            assertEquals(20, number(tree.get(number(1))));
        }
    }

    @Test
    void unknownAndDuplicateNamesAreRefused() {
        write(store, transaction -> {
            transaction.createVersion("a");
            assertEquals(
                    "version a already exists",
                    assertFails(Kind.MISUSE, () -> transaction.createVersion("a"))
                            .getMessage());
            assertEquals(
                    "no such version: b",
                    assertFails(Kind.MISUSE, () -> transaction.restoreVersion("b"))
                            .getMessage());
        });
    }

    @Test
    void onlyTheNewestAreKept() {
        write(store, transaction -> transaction.setKeepVersions(2));
        for (String name : List.of("a", "b", "c")) {
            write(store, transaction -> transaction.createVersion(name));
        }
        try (Transaction transaction = store.begin()) {
            assertEquals(
                    List.of("b", "c"),
                    transaction.versions().stream().map(Version::name).toList());
        }
    }

    @Test
    void creatingAndRestoringWriteAFewPagesWhateverTheData() {
        Tree tree = newTree(store, BTREE);
        fill(tree, 1, BTREE);
        long start = store.logStatus().end();
        write(store, transaction -> transaction.createVersion("a"));
        assertTrue(store.logStatus().end() - start <= 4);
        fill(tree, 2, BTREE);
        start = store.logStatus().end();
        write(store, transaction -> transaction.restoreVersion("a"));
        assertTrue(store.logStatus().end() - start <= 4);
    }

    @ParameterizedTest
    @EnumSource(WriteMode.class)
    void droppingVersionsGivesTheirSpaceBack(WriteMode mode) {
        Tree tree = newTree(store, mode);
        Tree dropped = newTree(store, mode);
        fill(dropped, 0, mode);
        for (int i = 0; i < 5; i++) {
            fill(tree, i, mode);
            String name = "v" + i;
            write(store, transaction -> transaction.createVersion(name));
        }
        write(store, transaction -> dropped.drop());
        store.checkpoint();
        int withVersions = usedPages(store);
        write(store, transaction -> transaction.versions().forEach(version -> transaction.dropVersion(version.name())));
        store.checkpoint();
        assertTrue(usedPages(store) < withVersions / 3, usedPages(store) + " of " + withVersions);
        assertEquals(mode == BLIND ? ROWS : 0, status(store, tree).segmentEntries());
    }

    @Test
    void whatARestoreUndidIsCollected() {
        Tree tree = newTree(store, BTREE);
        fill(tree, 1, BTREE);
        write(store, transaction -> transaction.createVersion("a"));
        int before = usedPages(store);
        fill(tree, 2, BTREE);
        fill(newTree(store, BTREE), 3, BTREE);
        write(store, transaction -> transaction.restoreVersion("a"));
        store.checkpoint();
        assertTrue(usedPages(store) <= before + 2, usedPages(store) + " after " + before);
    }
}
