package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Skipping;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A reader becomes the writer exactly if its reads would give the same in the newest commit. */
class UpgradeTest {
    private static final int KEYS = 200;
    private static final int ROUNDS = Boolean.getBoolean("gemel.soak") ? 300_000 : 4000;

    private final MemoryFileSystem disk = new MemoryFileSystem();
    private final Store reader = Store.open("db", Stores.tiny(disk));
    private final Store writer = Store.open("db", Stores.tiny(disk.anotherProcess()));
    private final Tree written = Stores.newTree(writer, WriteMode.BTREE);
    private final Tree read = reader.tree(written.id());

    @AfterEach
    void close() {
        reader.close();
        writer.close();
    }

    @Test
    void randomReadsHoldOrConflict() {
        long seed = Long.getLong("seed", 1);
        System.out.println("seed " + seed);
        Random random = new Random(seed);
        int conflicts = 0;
        int needless = 0;
        Cursor cursor = read.cursor();
        for (int round = 0; round < ROUNDS; round++) {
            long script = random.nextLong();
            try (Transaction transaction = reader.begin()) {
                List<String> seen = play(script, cursor);
                change(random);
                boolean upgraded = tryUpgrade(transaction);
                if (!upgraded) {
                    assertEquals(seen, play(script, cursor), "a reader that fails stays on its snapshot");
                    transaction.close();
                    reader.begin();
                    conflicts++;
                }
                boolean same = seen.equals(play(script, cursor));
                assertTrue(same || !upgraded, "round " + round + " upgraded over a change to " + seen);
                needless += same && !upgraded ? 1 : 0;
            }
        }
        assertTrue(conflicts > ROUNDS / 50, conflicts + " conflicts");
        // A scan counts the values that it passes, whether or not it looks at them.
        assertTrue(needless < conflicts / 2, needless + " of " + conflicts + " conflicts were needless");
    }

    private void change(Random random) {
        Stores.write(writer, transaction -> {
            WriteMode mode = random.nextInt(4) == 0 ? WriteMode.BLIND : WriteMode.BTREE;
            if (random.nextBoolean()) {
                written.delete(number(random.nextInt(KEYS)), mode);
            } else {
                written.put(number(random.nextInt(KEYS)), number(random.nextLong()), mode);
            }
            if (random.nextInt(10) == 0) {
                written.fold();
            }
        });
    }

    /** Random reads of every kind, and what they showed. */
    private List<String> play(long script, Cursor cursor) {
        Random random = new Random(script);
        List<String> seen = new ArrayList<>();
        cursor.restrict(null, null);
        for (int i = 0; i < 8; i++) {
            int at = random.nextInt(KEYS);
            byte[] key = number(at);
            byte[] above = number(at + random.nextInt(10));
            boolean withValue = random.nextInt(4) > 0;
            switch (random.nextInt(16)) {
                case 0 -> cursor.first();
                case 1 -> cursor.last();
                case 2 -> cursor.seek(key, 0, 8);
                case 3 -> cursor.seekCeiling(key, 0, 8);
                case 4 -> cursor.seekHigher(key, 0, 8);
                case 5 -> cursor.seekFloor(key, 0, 8);
                case 6 -> cursor.seekLower(key, 0, 8);
                case 7 -> cursor.restrict(random.nextBoolean() ? key : null, random.nextBoolean() ? above : null);
                case 8 ->
                    seen.add("skip "
                            + ((Skipping) cursor)
                                    .skip(random.nextInt(4), withValue, random.nextBoolean() ? key : null));
                case 9 -> seen.add("count " + ((Scannable) read).count(key, above));
                case 10 -> scan(cursor, key, above, seen);
                case 11 -> ((PrefixSeeking) cursor).seekPrefix(key, 8, null);
                case 12, 13 -> cursor.next();
                default -> cursor.previous();
            }
            seen.add(cursor.valid() ? number(cursor.key()) + (withValue ? "=" + number(cursor.value()) : "") : "none");
        }
        return seen;
    }

    private static void scan(Cursor cursor, byte[] from, byte[] to, List<String> seen) {
        for (boolean more = cursor.seekCeiling(from, 0, 8);
                more && number(cursor.key()) < number(to);
                more = cursor.next()) {
            seen.add(number(cursor.key()) + "=" + number(cursor.value()));
        }
        cursor.endScanAt(to, 0, 8);
        cursor.reset();
    }

    private static boolean tryUpgrade(Transaction transaction) {
        try {
            transaction.upgrade();
            return true;
        } catch (StorageException e) {
            assertEquals(StorageException.Kind.CONFLICT, e.kind());
            return false;
        }
    }

    @Test
    void tooManyRangesStandForTheirWholeTreeAndNoOther() {
        Tree other = Stores.newTree(writer, WriteMode.BTREE);
        for (Tree changed : List.of(other, written)) {
            try (Transaction transaction = reader.begin()) {
                for (int i = 0; i < 60_000; i++) {
                    read.get(number(i));
                }
                Stores.write(writer, unused -> changed.put(number(7), number(7), WriteMode.BTREE));
                assertEquals(changed.equals(other), tryUpgrade(transaction));
            }
        }
    }

    @Test
    void aCursorThatOutlivesItsCommitIsFollowedInTheNextTransaction() {
        Stores.write(
                writer,
                unused -> List.of(1, 5, 9).forEach(key -> written.put(number(key), number(0), WriteMode.BTREE)));
        try (Transaction transaction = reader.begin()) {
            transaction.upgrade();
            Cursor cursor = read.cursor();
            cursor.first();
            transaction.commit();
            cursor.next();
            Stores.write(writer, unused -> written.put(number(3), number(0), WriteMode.BTREE));
            assertFalse(tryUpgrade(transaction));
        }
    }

    @Test
    void propertiesAndListsCountAsRead() {
        try (Transaction transaction = reader.begin()) {
            Stores.write(writer, other -> other.setProperty(3, 1));
            assertFalse(tryUpgrade(transaction));
        }
        try (Transaction transaction = reader.begin()) {
            transaction.trees();
            Stores.newTree(writer, WriteMode.BTREE);
            assertFalse(tryUpgrade(transaction));
        }
    }
}
