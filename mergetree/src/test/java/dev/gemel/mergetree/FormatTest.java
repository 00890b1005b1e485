package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.bytes;
import static dev.gemel.mergetree.Stores.write;
import static dev.gemel.mergetree.WriteMode.BLIND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.LogicalReader;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes of the logical stream and of the meta-tree, read through a bare pager. */
class FormatTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String ANY_U64 = "[0-9a-f]{16}";

    private final MemoryFileSystem disk = new MemoryFileSystem();
    private final Store store = Store.open("db", Stores.tiny(disk).memtableBytes(100));
    private final Pager pager =
            Pager.open("db", new PagerOptions().files(disk.anotherProcess()).background(false), Attachment.NONE);
    private final Tree tree = Stores.newTree(store, BLIND);

    @AfterEach
    void close() {
        store.close();
        pager.close();
    }

    private void writeEachKind() {
        write(store, transaction -> {
            tree.put(bytes("a"), bytes("xy"), BLIND);
            tree.delete(bytes("b"), BLIND);
            transaction.createVersion("v");
        });
        write(store, transaction -> {
            tree.upsert(bytes("c"), bytes("z"), BLIND);
            tree.delete(bytes("a"), BLIND);
        });
    }

    @Test
    void theLogicalStream() {
        writeEachKind();
        store.step(false);
        List<String> frames = new ArrayList<>();
        pager.transaction().begin();
        pager.transaction().replay(0, new LogicalReader() {
            @Override
            public void logical(long position, byte[] bytes, int offset, int length) {
                frames.add(HEX.formatHex(bytes, offset, offset + length));
            }

            @Override
            public void schedule(long position, byte[] bytes, int offset, int length) {
                frames.add("schedule " + HEX.formatHex(bytes, offset, offset + length));
            }
        });
        assertEquals(
                List.of(
                        "0000000000000003" + "00000008" + "0120617879" + "010162",
                        "0000000000000003" + "00000009" + "011602637a" + "01050261",
                        "schedule 01"),
                frames);
    }

    @Test
    void theMetaTree() {
        writeEachKind();
        store.checkpoint();
        write(store, transaction -> transaction.restoreVersion("v"));
        List<String> rows = new ArrayList<>();
        var pages = pager.transaction();
        pages.begin();
        BTreeCursor cursor = new BTree(pages, (int) pages.word(0)).cursor();
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            rows.add(HEX.formatHex(cursor.keyArray(), cursor.keyOffset(), cursor.keyOffset() + cursor.keyLength()) + " "
                    + HEX.formatHex(
                            cursor.valueArray(), cursor.valueOffset(), cursor.valueOffset() + cursor.valueLength()));
        }
        assertLinesMatch(
                List.of(
                        "53" + u64(3) + u64(1) + "00000000" + "63 " + u64(1) + "00000003" + "00000001" + ANY_U64
                                + "00000003" + "00000001" + "00000000" + "00000000" + "00000001" + u64(2) + u64(0)
                                + "0001" + "61",
                        "54" + u64(3) + " 00000000" + ANY_U64 + u64(1) + ANY_U64 + u64(0) + u64(512) + u64(0) + u64(0)
                                + "010100",
                        "55" + u64(2) + " " + u64(2) + u64(1),
                        "56" + u64(1) + " " + u64(1) + ANY_U64 + "76"),
                rows);
        assertEquals(List.of(3L, 2L, 0L, 1L), List.of(pages.word(2), pages.word(4), pages.word(5), pages.word(6)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0000",
                "000000000000000300000000",
                "000000000000000300000002" + "0520",
                "000000000000000300000002" + "0003"
            })
    void aMalformedLogicalStreamIsDamage(String hex) {
        byte[] stream = HEX.parseHex(hex);
        try (var pages = pager.transaction()) {
            pages.begin();
            pages.beginWrite(0, true);
            pages.appendLogical(stream, 0, stream.length);
            pages.commit(null);
        }
        Stores.assertFails(Kind.CORRUPT, store::begin);
    }

    private static String u64(long value) {
        return HEX.toHexDigits(value);
    }
}
