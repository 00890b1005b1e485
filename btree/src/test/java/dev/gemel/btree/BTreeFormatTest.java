package dev.gemel.btree;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Golden bytes, worked out from the package's description for pages with 480 usable bytes. */
class BTreeFormatTest {
    private final TestTree test = new TestTree(512, 1000);

    @Test
    void leafWithLocalCells() {
        put("b", "xy");
        put("", "");
        assertPage(1, "a0" + "0262037879" + "0101", "0001" + "0006" + "0008" + "01ce" + "0002");
    }

    @Test
    void valueOnDirectPages() {
        put("k", "ab" + "c".repeat(960));
        assertPage(1, "a0" + "026b" + "00" + "026162" + "c007" + "01" + "00000002" + "00000003", "0001001201c60001");
        assertPage(3, "63".repeat(480), "");
    }

    @Test
    void valueOnAnOverflowTree() {
        put("k", "c".repeat(17 * 480));
        StringBuilder direct = new StringBuilder();
        for (int page = 2; page <= 16; page++) {
            direct.append(HexFormat.of().toHexDigits(page));
        }
        assertPage(1, "a0" + "026b" + "00" + "00" + "e03f" + "1f" + direct + "00000012", "0001004801900001");
        assertPage(18, "00000011" + "00000013", "");
    }

    @Test
    void overflowingKey() {
        put("k".repeat(300), "v");
        assertPage(1, "a0" + "00" + "32" + "6b".repeat(50) + "fa01" + "01" + "00" + "00000002", "0001003d019b0001");
        assertPage(2, "6b".repeat(250) + "76", "");
    }

    @Test
    void internalNodeWithAShortestSeparator() {
        for (String key : new String[] {"apple", "banana", "bandit"}) {
            put(key, "v".repeat(200));
        }
        assertPage(1, "a1" + "00000003" + "0562616e64" + "00000002", "0005000e01ca0001");
    }

    @Test
    void internalNodeWithAnOmittedSeparator() {
        for (int i = 0; i < 3; i++) {
            put("k".repeat(50) + i, "v".repeat(150));
        }
        assertPage(1, "a1" + "00000003" + "00" + "00000002", "0005000a01ce0001");
    }

    private void put(String key, String value) {
        test.put(key.getBytes(US_ASCII), value.getBytes(US_ASCII));
    }

    private void assertPage(int page, String start, String end) {
        String expected = start + "0".repeat(960 - start.length() - end.length()) + end;
        assertEquals(expected, HexFormat.of().formatHex(test.pages.read(page), 0, 480));
    }
}
