package dev.gemel.mergetree.segment;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SegmentTest {
    private static final int KEYS = 20_000;

    private final FakeExtents io = new FakeExtents();
    private final SegmentWriter writer = new SegmentWriter(io);
    private final SegmentCursor cursor = new SegmentCursor();

    @Test
    void goldenBytes() {
        add("apple", EntryKind.PUT, 0, "v");
        add("apply", EntryKind.UPSERT, 300, "+1");
        add("apply", EntryKind.DELETE, 0, "");
        writer.write(io.allocate(1), 0x1122);

        String region =
                "000508" + "6170706c65" + "76" + "040116ac02" + "79" + "2b31" + "050001" + "0000" + "0100" + "00";
        String filter = "2002000000000440000200400001008000002001000000114000000000408004";
        String index = "05" + "6170706c65" + "19" + "07e2d406" + "05" + "6170706c79";
        String description = "47534731" + "2211000000000000" + "0000000000000000" + "2c01000000000000"
                + "1800000000000000" + "03000000" + "01000000" + "01000000" + "01000000"
                + "19000000" + "20000000" + "11000000" + "8e96e45f37a68453f1ac1aa7";
        String start = region + filter + index;
        assertEquals(
                start + "0".repeat(1024 - start.length() - description.length()) + description,
                HexFormat.of().formatHex(io.bytes));
    }

    @Test
    void theHashIsPinnedForEveryTailLength() {
        byte[] key = "the quick brown fox jumps".getBytes(US_ASCII);
        long all = 0;
        for (int length = 0; length <= key.length; length++) {
            all = all * 31 + Segment.hash(key, 0, length);
        }
        assertEquals(5221842279603851552L, all);
    }

    @Test
    void theFilterPassesFewAbsentKeys() {
        Segment segment = evenNumbers(0);
        segment.loadFilter();
        int passed = 0;
        for (int i = 0; i < KEYS; i++) {
            passed += segment.mayContain(Segment.hash(number(2L * i + 1), 0, 8)) ? 1 : 0;
        }
        assertTrue(passed < KEYS / 50, passed + " passed");
    }

    @Test
    void aPointReadTakesOneSmallRegionAndAScanReadsAhead() {
        Segment segment = evenNumbers(50);
        cursor.open(segment);
        for (int i = 2 * KEYS; i >= 0; i -= 7) {
            io.bytesRead = io.reads = 0;
            assertEquals(i % 2 == 0 && i < 2 * KEYS, cursor.seek(number(i), 0, 8));
            assertTrue(io.reads <= 1 && io.bytesRead < Codec.NONE.regionBytes + 100);
        }
        io.reads = 0;
        int count = 0;
        for (cursor.first(); cursor.valid(); cursor.next()) {
            count++;
        }
        assertEquals(KEYS, count);
        assertTrue(io.reads < segment.index.count() / 10);
    }

    @Test
    void eachCodecShrinksWhatItCanAndLeavesTheRest() {
        byte[] noise = new byte[3 << 20];
        new Random(1).nextBytes(noise);
        for (Codec codec : new Codec[] {Codec.LZ4, Codec.ZSTD}) {
            writer.codec(codec);
            Segment segment = evenNumbers(100);
            assertTrue(segment.storedBytes() < segment.rawBytes() / 5);

            Entry oversized = new Entry(number(1), EntryKind.PUT, 0, noise);
            oversized.addTo(writer);
            segment = writer.write(io.allocate(writer.seal()), 0);
            assertEquals(segment.rawBytes() + 1, segment.description.regionsBytes());
            cursor.open(segment);
            cursor.first();
            oversized.assertUnder(cursor);
        }
    }

    @Test
    void misuseIsRefused() {
        assertThrows(StorageException.class, writer::seal);
        assertThrows(StorageException.class, cursor::first);
        add("b", EntryKind.PUT, 4, "v".repeat(600));
        assertThrows(StorageException.class, () -> add("a", EntryKind.PUT, 0, ""));
        assertThrows(StorageException.class, () -> add("b", EntryKind.PUT, 5, ""));
        assertThrows(StorageException.class, () -> add("c", 3, 0, ""));
        assertThrows(StorageException.class, () -> writer.write(io.allocate(1), 0));
        assertThrows(StorageException.class, () -> add("c", EntryKind.PUT, 0, ""));
    }

    private Segment evenNumbers(int valueBytes) {
        for (int i = 0; i < KEYS; i++) {
            new Entry(number(2L * i), EntryKind.PUT, 0, new byte[valueBytes]).addTo(writer);
        }
        return writer.write(io.allocate(writer.seal()), 0);
    }

    private void add(String key, int kind, long epoch, String value) {
        new Entry(key.getBytes(US_ASCII), kind, epoch, value.getBytes(US_ASCII)).addTo(writer);
    }

    private static byte[] number(long value) {
        return ByteBuffer.allocate(8).putLong(value).array();
    }
}
