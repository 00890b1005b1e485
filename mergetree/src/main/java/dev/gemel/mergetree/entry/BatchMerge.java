package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Merges sources forward, like {@link Merge}, but in runs: all the entries of one source's chunk that lie below the other
 * sources' next keys are handed out or counted together.
 */
public final class BatchMerge {
    /** Works out the values that one source does not hold in full. */
    public interface Lookups extends EntryBatch.Remainders {
        /** Resolves a key whose newest entry is an operand. Between seeks, the keys ascend. */
        Resolver resolve(Key key);
    }

    /** After a few runs shorter than this, entries are merged one at a time. */
    private static final int SHORT_RUN = 4;

    private static final int SHORT_RUNS_IN_A_ROW = 3;
    private static final int PAUSE_RUNS = 8;

    private final Interleaver interleaver = new Interleaver();
    private int shortRuns;
    private final Key scratch = new Key();

    /** The first {@link #live} have entries left, newest first. The others are kept for reuse. */
    private ChunkReader[] readers = new ChunkReader[0];

    private int live;

    /** Whether some reader's chunk may be used up. */
    private boolean hungry;

    /** Where the run that {@link #nextRun} found ends in its chunk. */
    private int runEnd;

    /** The last key that was handed out or skipped is an entry of this reader's chunk, or if that is null {@link #last}. */
    private @Nullable ChunkReader lastReader;

    private int lastEntry;
    private final Key last = new Key();

    /** Takes over the sources of a merge that has just sought forward, to read them up to {@code high}. */
    public void start(Merge merge, Resolver resolver, byte @Nullable [] high) {
        live = merge.sourceCount();
        if (live != readers.length) {
            ChunkReader[] fitting = Arrays.copyOf(readers, live);
            for (int i = readers.length; i < live; i++) {
                fitting[i] = new ChunkReader(merge.source(i));
            }
            readers = fitting;
        }
        for (int i = 0; i < live; i++) {
            readers[i].start(merge.source(i), resolver, high);
        }
        hungry = true;
        shortRuns = 0;
        lastReader = null;
    }

    /** The last key that {@link #fill} handed out or {@link #skip} counted. */
    public Key lastKey() {
        return last;
    }

    /** Whether it is known that nothing is left. */
    public boolean hasEnded() {
        return live == 0;
    }

    /** Fills an empty batch, which stays empty only at the end. */
    @CompiledAlone
    public void fill(EntryBatch batch, int maxCount, boolean withKeys, Lookups lookups) {
        for (int i = 0; i < live; i++) {
            readers[i].copiedEnd = 0;
        }
        while (batch.count < maxCount && (!hungry || feed())) {
            ChunkReader reader = nextRun();
            int room = maxCount - batch.count;
            if (reader.next >= reader.copiedEnd && !reader.copyTo(batch, room, withKeys)) {
                break;
            }
            int from = reader.next;
            int end = Math.min(Math.min(runEnd, reader.copiedEnd), from + room);
            if (reader.chunk.onlyPuts) {
                if (reader.chunk.missingBytes > 0) {
                    batch.markPartial(batch.count, reader.chunk.missingBytes, lookups);
                }
                addPuts(reader, end, batch, withKeys);
            } else if (!addMixed(reader, end, batch, lookups)) {
                break;
            }
            hungry |= reader.isUsedUp();
            if (keysAlternate(end - from) && batch.count < maxCount) {
                batch.count += interleave(batch, maxCount - batch.count, withKeys);
            }
        }
        keepLastKey();
    }

    /** Notes a run's length, and returns whether the next entries are better merged one at a time. */
    private boolean keysAlternate(int runLength) {
        if (hungry) {
            return false;
        }
        shortRuns = runLength < SHORT_RUN ? shortRuns + 1 : 0;
        return shortRuns >= SHORT_RUNS_IN_A_ROW;
    }

    /** Returns how many entries it has described after the batch's last, or without a batch has stepped over. */
    @CompiledAlone
    private int interleave(@Nullable EntryBatch batch, int most, boolean withKeys) {
        boolean possible = live > 1 && live <= Interleaver.MAX_READERS;
        for (int i = 0; i < live && possible; i++) {
            ChunkReader reader = readers[i];
            if (batch == null) {
                reader.copiedEnd = reader.chunk.count;
            } else {
                possible = reader.chunk.missingBytes == 0
                        && (reader.next < reader.copiedEnd || reader.copyTo(batch, most, withKeys));
            }
        }
        int count = possible ? interleaver.merge(readers, live, batch, most) : 0;
        hungry = true;
        if (count > 0) {
            lastReader = readers[interleaver.lastReader];
            lastEntry = interleaver.lastEntry;
        }
        // Where it gets nowhere, as when the keys share their heads, it is tried seldom.
        shortRuns = count < SHORT_RUN ? -PAUSE_RUNS : SHORT_RUNS_IN_A_ROW - 1;
        return count;
    }

    /** Steps over up to that many keys that have a value, and returns how many there were. */
    @CompiledAlone
    public long skip(long most) {
        long skipped = 0;
        while (skipped < most && (!hungry || feed())) {
            ChunkReader reader = nextRun();
            int length = runEnd - reader.next;
            skipped += skipRun(reader, most - skipped);
            if (reader.isUsedUp() && skipped < most) {
                skipped += pass(reader, most - skipped);
            }
            hungry |= reader.isUsedUp();
            if (keysAlternate(length) && skipped < most) {
                skipped += interleave(null, (int) Math.min(most - skipped, Integer.MAX_VALUE), false);
            }
        }
        keepLastKey();
        return skipped;
    }

    private int skipRun(ChunkReader reader, long most) {
        int end = (int) Math.min(runEnd, reader.next + Math.min(most, runEnd));
        int count = 0;
        for (int i = reader.next; i < end; i++) {
            if (reader.chunk.onlyPuts || reader.chunk.kinds[i] != EntryKind.DELETE) {
                count++;
                lastEntry = i;
            }
        }
        lastReader = count > 0 ? reader : lastReader;
        reader.next = end;
        return count;
    }

    /** Lets a source go on without decoding, as far as no other source has a key. */
    private long pass(ChunkReader reader, long most) {
        ChunkReader least = null;
        for (int i = 0; i < live; i++) {
            ChunkReader other = readers[i];
            if (other != reader) {
                if (other.isUsedUp()) {
                    return 0;
                }
                least = least == null || other.compare(other.next, least) < 0 ? other : least;
            }
        }
        if (least != null) {
            least.copyKey(least.next, scratch);
        }
        keepLastKey();
        return reader.pass(most, least == null ? null : scratch.copy(), last);
    }

    /** Refills the chunks that are used up. Returns false if no source has anything left. */
    @CompiledAlone
    private boolean feed() {
        for (int i = live - 1; i >= 0; i--) {
            ChunkReader reader = readers[i];
            if (reader.isUsedUp()) {
                if (reader == lastReader) {
                    keepLastKey();
                }
                if (!reader.refill()) {
                    System.arraycopy(readers, i + 1, readers, i, --live - i);
                    readers[live] = reader;
                } else if (live > 1) {
                    reader.findHeads();
                }
            }
        }
        hungry = live == 0;
        return live > 0;
    }

    private void keepLastKey() {
        if (lastReader != null) {
            lastReader.copyKey(lastEntry, last);
            lastReader = null;
        }
    }

    /** Returns the reader with the least key, and sets {@link #runEnd}. Older entries of that key are dropped. */
    private ChunkReader nextRun() {
        ChunkReader best = readers[0];
        if (live == 1) {
            runEnd = best.chunk.count;
            return best;
        }
        long least = best.heads[best.next];
        long second = Long.MAX_VALUE;
        int bestIndex = 0;
        for (int i = 1; i < live; i++) {
            ChunkReader reader = readers[i];
            long head = reader.heads[reader.next];
            second = Math.min(second, Math.max(least, head));
            bestIndex = head < least ? i : bestIndex;
            least = Math.min(least, head);
        }
        if (least == second) {
            return nextRunByWholeKeys();
        }
        best = readers[bestIndex];
        long[] heads = best.heads;
        int count = best.chunk.count;
        int end = heads[count - 1] < second ? count : best.next + 1;
        while (end < count && heads[end] < second) {
            end++;
        }
        runEnd = end;
        return best;
    }

    private ChunkReader nextRunByWholeKeys() {
        ChunkReader best = readers[0];
        ChunkReader second = null;
        boolean tied = false;
        for (int i = 1; i < live; i++) {
            ChunkReader reader = readers[i];
            int order = reader.compare(reader.next, best);
            if (order < 0) {
                second = best;
                best = reader;
                tied = false;
            } else if (order == 0) {
                tied = true;
            } else if (second == null || reader.compare(reader.next, second) < 0) {
                second = reader;
            }
        }
        runEnd = best.next + 1;
        if (tied || second == null) {
            dropOlderEntries(best);
        } else {
            while (runEnd < best.chunk.count && best.compare(runEnd, second) < 0) {
                runEnd++;
            }
        }
        return best;
    }

    private void dropOlderEntries(ChunkReader newest) {
        for (int i = 1; i < live; i++) {
            ChunkReader reader = readers[i];
            if (reader != newest && reader.compare(reader.next, newest) == 0) {
                reader.next++;
                hungry |= reader.isUsedUp();
            }
        }
    }

    private void addPuts(ChunkReader reader, int end, EntryBatch batch, boolean withKeys) {
        Chunk chunk = reader.chunk;
        int from = reader.next;
        int at = batch.count;
        shift(chunk.valueStarts, chunk.valueEnds, from, end, reader.valueShift, batch.valueStarts, batch.valueEnds, at);
        if (withKeys || chunk.missingBytes > 0) {
            shift(chunk.keyStarts, chunk.keyEnds, from, end, reader.keyShift, batch.keyStarts, batch.keyEnds, at);
        }
        batch.count = at + end - from;
        reader.next = end;
        lastReader = reader;
        lastEntry = end - 1;
    }

    private static void shift(
            int[] starts, int[] ends, int from, int to, int by, int[] newStarts, int[] newEnds, int at) {
        for (int i = from; i < to; i++, at++) {
            newStarts[at] = starts[i] + by;
            newEnds[at] = ends[i] + by;
        }
    }

    /** Like {@link #addPuts}, where there may be tombstones and operands. Returns false if the batch is full. */
    private boolean addMixed(ChunkReader reader, int end, EntryBatch batch, Lookups lookups) {
        Chunk chunk = reader.chunk;
        for (; reader.next < end; reader.next++) {
            int entry = reader.next;
            int at = batch.count;
            if (chunk.kinds[entry] == EntryKind.DELETE) {
                continue;
            } else if (chunk.kinds[entry] == EntryKind.PUT) {
                batch.valueStarts[at] = chunk.valueStarts[entry] + reader.valueShift;
                batch.valueEnds[at] = chunk.valueEnds[entry] + reader.valueShift;
            } else if (!addResolvedValue(reader, batch, lookups)) {
                return false;
            }
            batch.keyStarts[at] = chunk.keyStarts[entry] + reader.keyShift;
            batch.keyEnds[at] = chunk.keyEnds[entry] + reader.keyShift;
            batch.count++;
            lastReader = reader;
            lastEntry = entry;
        }
        return true;
    }

    @CompiledAlone
    private boolean addResolvedValue(ChunkReader reader, EntryBatch batch, Lookups lookups) {
        reader.copyKey(reader.next, scratch);
        byte[] value = lookups.resolve(scratch).copyValue();
        if (!batch.hasRoom(value.length)) {
            return false;
        }
        int start = batch.append(value, 0, value.length);
        batch.valueStarts[batch.count] = start;
        batch.valueEnds[batch.count] = start + value.length;
        return true;
    }
}
