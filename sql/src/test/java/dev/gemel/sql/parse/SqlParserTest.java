package dev.gemel.sql.parse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SharedCache;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.session.LocalSession;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class SqlParserTest {
    @Test
    void theTreeOfAStatementIsKeptFromItsSecondUse() {
        String script = "CREATE TABLE kept_once(a); DROP TABLE kept_once";
        Parsed first = SqlParser.next(script, 0);
        Parsed second = SqlParser.next(script, 0);
        assertNotSame(first, second);
        assertSame(second, SqlParser.next(script, 0));
        assertEquals(
                "DROP TABLE kept_once", SqlParser.next(script, second.end()).text());
    }

    @Test
    void aSharedCacheStaysWithinItsShare() {
        long share = MemoryBudget.limitBytes() / 1000;
        long before = MemoryBudget.usedBytes(MemoryUse.PLANS);
        SharedCache<Integer, String> cache = new SharedCache<>(1000);
        cache.put(-1, "too large", share + 1);
        assertNull(cache.get(-1));
        for (int i = 0; i < 50; i++) {
            cache.put(i, "fits", share / 4);
            assertEquals("fits", cache.get(i));
        }
        long taken = MemoryBudget.usedBytes(MemoryUse.PLANS) - before;
        assertNull(cache.get(0));
        assertTrue(taken >= share / 4 && taken <= share + (64 << 10), taken + " of " + share);
    }

    @Test
    void packedRowsNumberTheirParametersInOrderAmongOthers() {
        String sql =
                "SELECT group_concat(column1 || column2, ' ') FROM (VALUES (?, 'a'), (?, ?), (? + 0, :n), (7, ?), (?2, :n))"
                        + " WHERE column1 NOT IN (?, 0, ?); SELECT ?";
        try (LocalSession session = new LocalSession(":memory:", Settings.defaults());
                Command command = session.prepare(sql, 0)) {
            assertEquals(8, command.parameterCount());
            assertEquals(":n", command.parameterName(4));
            for (int i = 0; i < 7; i++) {
                command.parameter(i).setLong(i + 1);
            }
            for (int excluded : new int[] {9, 1}) {
                command.parameter(7).setLong(excluded);
                try (Rows rows = command.execute()) {
                    assertTrue(rows.next());
                    assertEquals(
                            (excluded == 1 ? "" : "1a ") + "23 45 25",
                            rows.get(0).asString());
                }
            }
        }
    }

    @Test
    void shortRealsAreReadAsLongOnesAre() {
        long seed = Long.getLong("seed", 1);
        Random random = new Random(seed);
        for (int i = 0; i < 20_000; i++) {
            StringBuilder digits = new StringBuilder().append(random.nextLong(1L << random.nextInt(1, 60)));
            String text =
                    digits.insert(random.nextInt(digits.length() + 1), '.').toString();
            assertEquals(Literals.number(text + "e0", true), Literals.number(text, true), "seed " + seed + ": " + text);
        }
    }
}
