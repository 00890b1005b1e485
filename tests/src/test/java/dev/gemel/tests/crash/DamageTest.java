package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.History.NAME;
import static dev.gemel.tests.crash.History.PAGE_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damaged files give the right answer, where the bytes were not needed, or an error that names the file. */
class DamageTest {
    private static final String LOG = NAME + "-wal";

    private final SimulatedDisk disk = new SimulatedDisk();
    private final History history = new History(disk, new Ledger(), Scale.FIRST_SEED);

    /** Damage to the log's last commit cannot be told from a crash during it, so that commit may be lost. */
    private Content beforeLast;

    private Content last;

    private SimulatedDisk halted(boolean clean) {
        history.run(80);
        history.commit(Synchronous.FULL);
        history.commit(Synchronous.FULL);
        beforeLast = history.ledger.current(history.ledger.nextNumber() - 1);
        history.commit(Synchronous.FULL);
        last = history.ledger.current(history.ledger.nextNumber() - 1);
        SimulatedDisk killed = disk.afterKill();
        history.close();
        return clean ? disk : killed;
    }

    @ParameterizedTest
    @CsvSource({"true, " + NAME, "false, " + NAME, "false, " + LOG})
    void aFlippedBitInAnyPageIsNeverAWrongAnswer(boolean clean, String name) {
        SimulatedDisk halted = halted(clean);
        Random random = new Random(Scale.FIRST_SEED);
        int noticed = 0;
        for (int round = 0; round < Scale.of(1, 40); round++) {
            for (long page = 0; page < halted.file(name).size(); page += PAGE_BYTES) {
                long position = page + random.nextInt(PAGE_BYTES);
                noticed += isNoticed(halted, name, "byte " + position, file -> flip(file, position, random)) ? 1 : 0;
            }
        }
        assertTrue(noticed > 0);
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aTruncatedDatabaseIsNeverAWrongAnswer(boolean clean) {
        SimulatedDisk halted = halted(clean);
        int noticed = 0;
        for (long length = 1; length < halted.file(NAME).size(); length += Scale.of(2500, 100)) {
            long kept = length;
            noticed += isNoticed(halted, NAME, "length " + kept, file -> file.truncate(kept)) ? 1 : 0;
        }
        assertTrue(noticed > 0);
    }

    @Test
    void aLogOfAnotherDatabaseIsRefused() {
        SimulatedDisk killed = halted(false);
        SimulatedDisk other = new SimulatedDisk();
        try (History stranger = new History(other, new Ledger(), 2)) {
            stranger.commit(Synchronous.FULL);
            killed.link(LOG, other.file(LOG).copy());
        }
        assertRefused(killed, LOG + " belongs to another database");
    }

    @Test
    void anOldLogBesideANewerDatabaseIsRefused() {
        SimulatedDisk killed = halted(false);
        history.commit(Synchronous.FULL);
        history.close();
        disk.link(LOG, killed.file(LOG));
        assertRefused(disk, LOG + " is older than the database");
    }

    /** The copy is from after the log began, so only the pages that were checkpointed since can tell. */
    @Test
    void aLogBesideAnEarlierCopyOfItsDatabaseIsRefused() {
        StoreOptions options = History.options(disk.newProcess()).checkpointFrames(1000);
        try (Store store = Store.open(NAME, options)) {
            Tally.commit(store);
            store.checkpoint();
            SimulatedFile earlier = disk.file(NAME).copy();
            Tally.commit(store);
            store.checkpoint();
            Tally.commit(store);
            SimulatedDisk killed = disk.afterKill();
            killed.link(NAME, earlier);
            assertRefused(killed, LOG + " is newer than the database");
        }
    }

    private static void assertRefused(SimulatedDisk disk, String cause) {
        for (boolean readOnly : new boolean[] {true, false}) {
            StorageException e = assertThrows(
                    StorageException.class,
                    () -> Store.open(NAME, History.options(disk.newProcess()).readOnly(readOnly)));
            assertEquals(Kind.CORRUPT, e.kind());
            assertTrue(e.getMessage().contains(cause), e.getMessage());
        }
        assertEquals(List.of(), disk.leaks());
    }

    private boolean isNoticed(SimulatedDisk halted, String name, String what, Consumer<SimulatedFile> damage) {
        SimulatedDisk copy = halted.afterKill();
        damage.accept(copy.file(name));
        try (Store store = Store.open(NAME, History.options(copy.newProcess()))) {
            boolean reported = !Content.problems(store).isEmpty();
            try {
                Content actual = Content.read(store);
                (name.equals(LOG) && actual.number() < last.number() ? beforeLast : last).requireEqual(actual);
            } catch (StorageException e) {
                assertTrue(reported, "the integrity check missed what a read found: " + e);
                throw e;
            }
            return reported;
        } catch (StorageException e) {
            assertTrue(Set.of(Kind.CORRUPT, Kind.NOT_A_DATABASE).contains(e.kind()), what + ": " + e);
            assertTrue(e.getMessage().contains(name), what + ": " + e);
            assertEquals(List.of(), copy.leaks(), what);
            return true;
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(name + ", " + what + ": " + e, e);
        }
    }

    private static void flip(SimulatedFile file, long position, Random random) {
        byte[] one = new byte[1];
        file.read(position, one, 0, 1);
        one[0] ^= (byte) (1 << random.nextInt(8));
        file.write(position, one, 0, 1);
    }
}
