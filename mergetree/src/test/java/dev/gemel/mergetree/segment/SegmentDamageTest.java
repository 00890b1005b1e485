package dev.gemel.mergetree.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Extent;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SegmentDamageTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 30_000 : 600;

    private final FakeExtents io = new FakeExtents();
    private final SegmentWriter writer = new SegmentWriter(io);
    private List<Entry> entries = List.of();

    @Test
    void aFlippedBitIsAlwaysFoundAndNamesTheFile() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            Segment segment = build(random);
            int at = random.nextInt((int) segment.storedBytes()) - Description.BYTES;
            io.bytes[Math.floorMod(at, io.bytes.length)] ^= (byte) (1 << random.nextInt(8));
            StorageException e = assertThrows(StorageException.class, segment::check, "seed " + seed);
            assertEquals(StorageException.Kind.CORRUPT, e.kind());
            assertTrue(e.getMessage().contains("fake.db"));
        }
    }

    @Test
    void damageBehindRightChecksumsGivesNoOtherException() {
        int refused = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            Segment segment = build(random);
            damageAndReseal(segment, random);
            try {
                read(segment.extent());
            } catch (StorageException e) {
                assertEquals(StorageException.Kind.CORRUPT, e.kind(), "seed " + seed);
                refused += e.getMessage().contains("checksum") ? 0 : 1;
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertTrue(refused > SEEDS / 3, refused + " refused");
    }

    private Segment build(Random random) {
        entries = Entry.random(random, 1 + random.nextInt(60));
        writer.codec(Codec.values()[Math.max(0, random.nextInt(4) - 1)]);
        entries.forEach(entry -> entry.addTo(writer));
        return writer.write(io.allocate(writer.seal()), 0);
    }

    /** Changes the first region or the index, and mends the checksums above it. */
    private void damageAndReseal(Segment segment, Random random) {
        Description description = segment.description;
        ByteSource in = new ByteSource();
        in.bytes = io.bytes;
        in.limit = io.bytes.length;
        int index = description.regionsBytes() + description.filterBytes();
        in.position = index;
        in.skip(in.length());
        int regionBytes = in.length();
        for (int n = 1 + random.nextInt(4); n > 0; n--) {
            int at = switch (random.nextInt(5)) {
                case 0 -> index + random.nextInt(description.indexBytes());
                case 1 -> regionBytes - 1 - random.nextInt(8);
                case 2 -> random.nextInt(4);
                default -> random.nextInt(regionBytes);
            };
            io.bytes[at] = (byte) random.nextInt();
        }
        int end = io.bytes.length;
        ByteBuffer out = ByteBuffer.wrap(io.bytes).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(in.position, Bytes.checksum(io.bytes, 0, regionBytes));
        out.putInt(end - 8, Bytes.checksum(io.bytes, index, description.indexBytes()));
        out.putInt(end - 4, Bytes.checksum(io.bytes, end - Description.BYTES, Description.BYTES - 4));
    }

    private void read(Extent extent) {
        Segment segment = Segment.open(io, extent);
        SegmentCursor cursor = new SegmentCursor();
        cursor.open(segment);
        for (Entry entry : entries) {
            cursor.seekFloor(entry.key(), 0, entry.key().length);
            cursor.next();
        }
        for (cursor.last(); cursor.valid(); cursor.previous()) {
            assertTrue(cursor.valueOffset() + cursor.valueLength() <= cursor.valueArray().length);
        }
        segment.check();
    }
}
