package dev.gemel.pager.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class MemoryBudgetTest {
    private static final long LIMIT = 100 << 20;
    private static final long CHUNK = 64 << 10;

    private final List<MemoryAccount> accounts = new ArrayList<>();

    @BeforeEach
    void setLimit() {
        System.setProperty(MemoryBudget.PROPERTY, "100m");
        MemoryBudget.configure();
    }

    @AfterEach
    void restore() {
        accounts.forEach(MemoryAccount::close);
        System.clearProperty(MemoryBudget.PROPERTY);
        MemoryBudget.configure();
    }

    private MemoryAccount open(MemoryUse use) {
        MemoryAccount account = MemoryBudget.open(use);
        accounts.add(account);
        return account;
    }

    private long takeAll(MemoryUse use) {
        MemoryAccount account = open(use);
        while (account.tryReserve(CHUNK)) {
            assertTrue(account.bytes() <= LIMIT);
        }
        return account.bytes();
    }

    @Test
    void oneOperatorGetsMuchAndManyLeaveRoomForWritersAndCaches() {
        assertTrue(takeAll(MemoryUse.OPERATORS) > LIMIT * 4 / 10);
        for (int i = 0; i < 14; i++) {
            assertTrue(takeAll(MemoryUse.OPERATORS) >= 4 * CHUNK, "operator " + i);
        }
        for (int i = 0; i < 50; i++) {
            takeAll(MemoryUse.OPERATORS);
        }
        assertTrue(MemoryBudget.usedBytes(MemoryUse.OPERATORS) <= LIMIT * 6 / 10);
        assertTrue(takeAll(MemoryUse.TRANSACTIONS) > LIMIT / 10);
        open(MemoryUse.MEMTABLES).reserve(LIMIT);
        assertEquals(LIMIT / 10, MemoryBudget.roomBytes(MemoryUse.PAGE_CACHE));
    }

    @Test
    void closingReleasesAllForGood() {
        long before = MemoryBudget.usedBytes(MemoryUse.OPERATORS);
        MemoryAccount account = open(MemoryUse.OPERATORS);
        assertFalse(account.tryReserve(Long.MAX_VALUE));
        account.reserve(2 * LIMIT);
        account.release(LIMIT);
        assertEquals(before + LIMIT, MemoryBudget.usedBytes(MemoryUse.OPERATORS));
        account.close();
        account.reserve(CHUNK);
        account.release(CHUNK);
        assertFalse(account.tryReserve(CHUNK));
        assertEquals(before, MemoryBudget.usedBytes(MemoryUse.OPERATORS));
    }

    @Test
    void aReservationEvictsCaches() {
        MemoryAccount cached = open(MemoryUse.PAGE_CACHE);
        Evictable cache = evenIfUsed -> cached.release(evenIfUsed ? LIMIT / Evictable.SWEEPS_PER_LAP : 0);
        MemoryBudget.register(cache);
        try {
            cached.reserve(LIMIT * 9 / 10);
            long taken = takeAll(MemoryUse.OPERATORS);
            assertTrue(taken > LIMIT * 4 / 10);
            assertTrue(cached.bytes() + taken <= LIMIT && cached.bytes() + taken > LIMIT * 9 / 10);
        } finally {
            MemoryBudget.unregister(cache);
        }
    }

    @Test
    void thePropertyIsAShareOrASize() {
        assertEquals(LIMIT, MemoryBudget.limitBytes());
        System.setProperty(MemoryBudget.PROPERTY, "25%");
        MemoryBudget.configure();
        assertEquals(Runtime.getRuntime().maxMemory() / 4.0, (double) MemoryBudget.limitBytes(), 1);
        for (String bad : List.of("", "lots", "-1m", "0.5", "95%", "9999999g")) {
            System.setProperty(MemoryBudget.PROPERTY, bad);
            String message = assertThrows(StorageException.class, MemoryBudget::configure)
                    .getMessage();
            assertTrue(message.contains("gemel.memory is '" + bad + "'"), message);
        }
    }
}
