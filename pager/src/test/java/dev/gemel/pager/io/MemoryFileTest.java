package dev.gemel.pager.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryFileTest {
    private static final int MIB = 1 << 20;

    private final FileSystem files = MemoryFileSystem.overflowingTo(new MemoryFileSystem(), 4 * MIB);
    private final long before = MemoryBudget.usedBytes(MemoryUse.TEMPORARY_TABLES);

    private long charged() {
        return MemoryBudget.usedBytes(MemoryUse.TEMPORARY_TABLES) - before;
    }

    @Test
    void aFileIsChargedUntilItIsShortenedOrDeleted() {
        DataFile file = files.open("a", true, IoMode.PREAD);
        file.write(0, new byte[2 * MIB], 0, 2 * MIB);
        long whole = charged();
        assertTrue(whole > MIB);
        file.truncate(MIB);
        assertEquals(whole - MIB, charged());
        files.delete("a");
        assertEquals(0, charged());
    }

    @Test
    void aFileLeavesTheHeapWhenTheBudgetIsFull() {
        byte[] content = new byte[2 * MIB];
        new Random(1).nextBytes(content);
        DataFile file = files.open("a", true, IoMode.PREAD);
        file.write(0, content, 0, MIB);
        assertTrue(charged() > 0);
        try (MemoryAccount other = MemoryBudget.open(MemoryUse.OPERATORS)) {
            other.reserve(MemoryBudget.limitBytes());
            file.write(MIB, content, MIB, MIB);
        }
        assertEquals(0, charged());
        byte[] read = new byte[content.length];
        assertEquals(read.length, file.read(0, read, 0, read.length));
        assertArrayEquals(content, read);
    }
}
