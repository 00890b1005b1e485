package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.History.NAME;
import static dev.gemel.tests.crash.History.PAGE_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.wal.Frame;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/**
 * Damages the log's headers, trailers and logical records, and then mends the checksums so that the decoders see it.
 * Any content may come of that, but no failure other than a report of damage.
 */
class LogDecoderTest {
    private static final int HEADER_BYTES = 4096;
    private static final int HEADER_CRC = 76;
    private static final int FIRST_FRAME = 2 * HEADER_BYTES;

    @Test
    void nonsenseWithGoodChecksumsIsReportedAsDamage() {
        int refused = 0;
        int opened = 0;
        for (long seed = Scale.FIRST_SEED; seed < Scale.FIRST_SEED + Scale.of(4, 100); seed++) {
            SimulatedDisk killed = killedAfterHistory(seed);
            Random random = new Random(seed);
            for (int round = 0; round < 250; round++) {
                SimulatedDisk copy = killed.afterKill();
                damage(copy.file(NAME + "-wal"), random);
                try (Store store =
                        Store.open(NAME, History.options(copy.newProcess()).readOnly(true))) {
                    Content.read(store);
                    opened++;
                } catch (StorageException e) {
                    assertTrue(Set.of(Kind.CORRUPT, Kind.NOT_A_DATABASE).contains(e.kind()), e::toString);
                    refused++;
                } catch (RuntimeException | AssertionError e) {
                    throw new AssertionError("seed " + seed + ", round " + round + ": " + e, e);
                }
                assertEquals(List.of(), copy.leaks());
            }
        }
        assertTrue(refused > 0 && opened > 0, refused + " refused, " + opened + " opened");
    }

    private static SimulatedDisk killedAfterHistory(long seed) {
        SimulatedDisk disk = new SimulatedDisk();
        try (History history = new History(disk, new Ledger(), seed)) {
            history.run(30);
            for (int i = 0; i < 5; i++) {
                history.commit(Synchronous.NORMAL);
            }
            return disk.afterKill();
        }
    }

    private static void damage(SimulatedFile file, Random random) {
        ByteBuffer log = ByteBuffer.allocate((int) file.size());
        file.read(0, log.array(), 0, log.capacity());
        int end = FIRST_FRAME + (1 + random.nextInt((log.capacity() - FIRST_FRAME) / PAGE_BYTES)) * PAGE_BYTES;
        byte value = (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(8) - 2);
        if (random.nextInt(4) == 0) {
            int field = random.nextInt(16, HEADER_CRC);
            for (int header = 0; header < FIRST_FRAME; header += HEADER_BYTES) {
                log.put(header + field, value).putInt(header + HEADER_CRC, crc(log.slice(header, HEADER_CRC)));
            }
        } else if (Frame.type(log.array(), end) == Frame.LOGICAL && random.nextInt(4) > 0) {
            log.put(
                    end - PAGE_BYTES + random.nextInt(random.nextBoolean() ? 24 : Frame.argument(log.array(), end)),
                    value);
            reseal(log.array(), end);
        } else {
            log.put(end - random.nextInt(9, Frame.TRAILER_BYTES + 1), value);
            reseal(log.array(), end);
        }
        file.write(0, log.array(), 0, log.capacity());
    }

    /** Mends a frame's checksum, and the chain through it and the frames that follow it. */
    private static void reseal(byte[] bytes, int damagedEnd) {
        ByteBuffer log = ByteBuffer.wrap(bytes);
        TreeMap<Long, Integer> ends = new TreeMap<>();
        for (int end = FIRST_FRAME + PAGE_BYTES; end <= log.capacity(); end += PAGE_BYTES) {
            ends.put(Frame.position(log.array(), end), end);
        }
        log.putInt(damagedEnd - 8, crc(log.slice(damagedEnd - PAGE_BYTES, PAGE_BYTES - 8)));
        long position = Frame.position(log.array(), damagedEnd);
        for (; ends.containsKey(position); position++) {
            int end = ends.get(position);
            int before = log.getInt(ends.containsKey(position - 1) ? ends.get(position - 1) - 4 : HEADER_CRC - 4);
            log.putInt(
                    end - 4,
                    crc(ByteBuffer.allocate(8)
                            .putInt(before)
                            .putInt(log.getInt(end - 8))
                            .flip()));
        }
    }

    private static int crc(ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
