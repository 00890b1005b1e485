package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
import org.jspecify.annotations.Nullable;

/**
 * Merges chunks whose keys alternate, as random keys do. Which source comes next is then a coin toss, so this loop has no
 * branch on it: each reader's next key is one number, its head with the reader's index in the low bits, and those numbers
 * are kept sorted by taking minimums and maximums.
 */
final class Interleaver {
    private static final int INDEX_BITS = 4;
    static final int MAX_READERS = 1 << INDEX_BITS;

    private final long[] sorted = new long[MAX_READERS + 1];

    /** The reader and the entry of the last put that {@link #merge} took, if it took any. */
    int lastReader;

    int lastEntry;

    /**
     * Takes up to {@code most} puts, adds them to the batch if there is one, and returns how many. It stops at any reader's
     * {@link ChunkReader#copiedEnd}, which all must be before, and at an operand or two long keys with one head. No chunk
     * may have a partial value.
     */
    @CompiledAlone
    int merge(ChunkReader[] readers, int live, @Nullable EntryBatch batch, int most) {
        long[] order = sorted;
        for (int i = 0; i < live; i++) {
            long rank = rank(readers[i].heads[readers[i].next], i);
            int place = i;
            for (; place > 0 && order[place - 1] > rank; place--) {
                order[place] = order[place - 1];
            }
            order[place] = rank;
        }
        int first = batch == null ? 0 : batch.count;
        int count = first;
        long least = order[0];
        int last = -1;
        // The head of the last entry taken, less its index. No head has all of its length bits set.
        long taken = -1;
        while (count < first + most) {
            int index = (int) least & (MAX_READERS - 1);
            ChunkReader reader = readers[index];
            Chunk chunk = reader.chunk;
            int entry = reader.next;
            long head = least >> INDEX_BITS;
            long second = order[1];
            int kind = chunk.onlyPuts ? EntryKind.PUT : chunk.kinds[entry];
            if (head != taken) {
                if (kind == EntryKind.UPSERT || (head == second >> INDEX_BITS && !Key.isWhole(head))) {
                    break;
                } else if (kind == EntryKind.PUT) {
                    if (batch != null) {
                        batch.keyStarts[count] = chunk.keyStarts[entry] + reader.keyShift;
                        batch.keyEnds[count] = chunk.keyEnds[entry] + reader.keyShift;
                        batch.valueStarts[count] = chunk.valueStarts[entry] + reader.valueShift;
                        batch.valueEnds[count] = chunk.valueEnds[entry] + reader.valueShift;
                    }
                    count++;
                    last = entry << INDEX_BITS | index;
                }
                taken = Key.isWhole(head) ? head : -1;
            }
            reader.next = ++entry;
            if (entry == reader.copiedEnd) {
                break;
            }
            long rank = rank(reader.heads[entry], index);
            least = Math.min(rank, second);
            long carried = Math.max(rank, second);
            for (int i = 2; i < live; i++) {
                long other = order[i];
                order[i - 1] = Math.min(carried, other);
                carried = Math.max(carried, other);
            }
            order[live - 1] = carried;
        }
        dropOlderEntries(readers, live, taken);
        lastReader = last & (MAX_READERS - 1);
        lastEntry = last >> INDEX_BITS;
        return count - first;
    }

    private static void dropOlderEntries(ChunkReader[] readers, int live, long taken) {
        for (int i = 0; i < live; i++) {
            ChunkReader reader = readers[i];
            if (!reader.isUsedUp() && rank(reader.heads[reader.next], 0) >> INDEX_BITS == taken) {
                reader.next++;
            }
        }
    }

    /** A head's last byte is a length of at most 8, which leaves room for the index under it. */
    private static long rank(long head, int index) {
        return (head & ~0xFFL) | (head & 0xF) << INDEX_BITS | index;
    }
}
