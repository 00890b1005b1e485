package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;
import dev.gemel.pager.txn.Transaction;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** Pins the pager's structures byte for byte. Only the random id and salt, and sums of them, come from the files. */
class PagerFormatTest {
    private static final int PAGE = 512;
    private static final int FIRST_SLOT = 8192;

    private final ByteBuffer database;
    private final ByteBuffer log;

    /** One commit: a logical record, the root page and a new page. */
    PagerFormatTest() {
        SimulatedDisk disk = new SimulatedDisk();
        PagerOptions options =
                new PagerOptions().files(disk.newProcess()).geometry(PAGE, 8).background(false);
        try (Pager pager = Pager.open("db", options, Attachment.NONE);
                Transaction tx = pager.transaction()) {
            tx.begin();
            tx.beginWrite(0, true);
            tx.setWord(1, 0x1122334455667788L);
            tx.write(tx.allocate())[0] = 0x7f;
            tx.appendLogical(new byte[] {10, 11, 12}, 0, 3);
            tx.commit(null);
            database = contentOf(disk.file("db"));
            log = contentOf(disk.file("db-wal"));
        }
    }

    @Test
    void databaseHeader() {
        assertBytes("47656d656c2064617461626173650000 00000002 00000200 00000008", database, 0);
        assertEquals(crc(database, 0, 36), database.getInt(36));
    }

    @Test
    void logHeaders() {
        for (int version = 0; version < 2; version++) {
            int at = version * 4096;
            assertBytes("47656d656c206c6f6700000000000000 00000002 00000200 00000008", log, at);
            assertEquals(database.getLong(28), log.getLong(at + 28));
            assertBytes("00000000 000000000000000" + version + " 0000000000000001".repeat(3), log, at + 36);
            assertEquals(crc(log, at, 76), log.getInt(at + 76));
        }
    }

    @Test
    void frames() {
        assertEquals(FIRST_SLOT + 3 * PAGE, log.capacity());
        assertFrame(0, "0a0b0c00", "03 00 0000 00000003 0000000000000001 00000000");
        assertFrame(1, "00000003 00000000", "01 00 0000 00000001 0000000000000002 00000001");
        assertFrame(2, "7f00", "01 01 0000 00000002 0000000000000003 00000002");
        assertBytes("0000000000000000 1122334455667788", log, FIRST_SLOT + PAGE + 32);
    }

    private void assertFrame(int slot, String payload, String trailer) {
        int at = FIRST_SLOT + slot * PAGE;
        assertBytes(payload, log, at);
        assertBytes(trailer, log, at + PAGE - 32);
        assertEquals(crc(log, at, PAGE - 8), log.getInt(at + PAGE - 8));
        ByteBuffer link = ByteBuffer.allocate(8)
                .putInt(log.getInt(slot == 0 ? 72 : at - 4))
                .putInt(log.getInt(at + PAGE - 8));
        assertEquals(crc(link, 0, 8), log.getInt(at + PAGE - 4));
    }

    private static void assertBytes(String spacedHex, ByteBuffer file, int at) {
        String hex = spacedHex.replace(" ", "");
        byte[] actual = new byte[hex.length() / 2];
        file.get(at, actual);
        assertEquals(hex, HexFormat.of().formatHex(actual), "at " + at);
    }

    private static int crc(ByteBuffer file, int at, int length) {
        CRC32C crc = new CRC32C();
        crc.update(file.slice(at, length));
        return (int) crc.getValue();
    }

    private static ByteBuffer contentOf(SimulatedFile file) {
        byte[] bytes = new byte[(int) file.size()];
        file.read(0, bytes, 0, bytes.length);
        return ByteBuffer.wrap(bytes);
    }
}
