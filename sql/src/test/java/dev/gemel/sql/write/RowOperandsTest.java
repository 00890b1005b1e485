package dev.gemel.sql.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.gemel.pager.StorageException;
import dev.gemel.sql.value.Affinity;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Operands are stored, so their bytes are part of the file format. */
class RowOperandsTest {
    /** Inserts (NULL, 1), has the defaults (NULL, 9), and adds 2 to field 1, an INTEGER. */
    private static final String ADD_TWO = "920011" + "920019" + "0159" + "12";

    private static String apply(String row, String operand) {
        HexFormat hex = HexFormat.of();
        return hex.formatHex(new RowOperands().apply(row == null ? null : hex.parseHex(row), hex.parseHex(operand)));
    }

    @Test
    void insertsOrUpdates() {
        assertEquals(0x59, RowOperands.instruction(1, Affinity.INTEGER, RowOperands.ADD));
        assertEquals("0011", apply(null, ADD_TWO));
        assertEquals("00172178", apply("00152178", ADD_TWO));
        assertEquals("0000", apply("0000", ADD_TWO));
    }

    @Test
    void extendsAShortRowWithDefaults() {
        assertEquals("001b", apply("00", ADD_TWO));
    }

    @Test
    void refusesADamagedOperand() {
        for (String operand : new String[] {"", "909011", "9090015f12", "9090017912"}) {
            StorageException failure = assertThrows(StorageException.class, () -> apply("0015", operand));
            assertEquals(StorageException.Kind.CORRUPT, failure.kind());
        }
    }
}
