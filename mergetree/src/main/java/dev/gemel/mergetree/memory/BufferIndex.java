package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.PrefixFilter;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.pager.jit.CompiledAlone;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What readers have worked out about a buffer: a hash index for single keys and sorted runs for ranges. Each is built
 * only when asked for, and only as far as asked. Its monitor is not the buffer's, so a sort never holds up a commit.
 */
final class BufferIndex {
    /** Each run is more than this many times the size of the next, so there are few and an entry is seldom moved. */
    private static final int RUN_RATIO = 4;

    /** Seeking in one more run costs about as much as moving this many entries. */
    private static final int ENTRIES_PER_SEEK = 16;

    /** An old snapshot that sees less than this share of the runs has others sorted, rather than skip the rest. */
    private static final int MIN_VISIBLE_SHARE = 4;

    // A full filter of prefixes is made again for this many times its keys.
    private static final int FILTER_GROWTH = 4;
    private static final int MIN_FILTERED_KEYS = 64;

    private static final int MAX_REMEMBERED_BYTES = 1 << 20;
    private static final int REMEMBERED_OVERHEAD_BYTES = 64;

    final int from;
    final Buffer buffer;
    final WeakReference<BufferIndex> handle = new WeakReference<>(this);

    /** Where the last run ends. */
    private volatile int sortedEnd;

    // Guarded by this.
    private final Entry entry = new Entry();
    private @Nullable HashIndex hashes;
    private @Nullable PrefixFilter prefixes;
    private int prefixedEnd;
    private Run[] runs = new Run[0];
    private volatile @Nullable Runs published;
    private long seeksSinceChange;
    private final Map<Integer, byte[]> remembered = new HashMap<>();
    private long rememberedBytes;

    BufferIndex(Buffer buffer, int from) {
        this.buffer = buffer;
        this.from = from;
    }

    /** Returns the number of the key's newest entry before {@code to} in the high half and its offset in the low, or 0. */
    synchronized long find(Key key, long hash, int to) {
        if (hashes == null) {
            hashes = new HashIndex(from);
        }
        byte[] bytes = buffer.bytes();
        hashes.extend(bytes, to);
        int number = hashes.newest(bytes, key, hash, to);
        return (long) number << 32 | hashes.offset(number);
    }

    /** Likewise for the entry before one that {@link #find} returned. */
    synchronized long older(long found) {
        if (hashes == null) {
            return 0;
        }
        int number = hashes.older((int) (found >>> 32));
        return (long) number << 32 | hashes.offset(number);
    }

    /** Returns false only if no entry before {@code to} has the prefix with this hash. */
    synchronized boolean mayHavePrefix(long hash, KeyPrefix rule, int to) {
        PrefixFilter filter = prefixes;
        return (filter != null && prefixedEnd >= to ? filter : filterPrefixes(rule, to)).mayContain(hash);
    }

    @CompiledAlone
    private PrefixFilter filterPrefixes(KeyPrefix rule, int to) {
        byte[] bytes = buffer.bytes();
        PrefixFilter filter = prefixes;
        int at = prefixedEnd;
        if (filter == null || filter.isFull()) {
            int count = 0;
            for (int next = from; next < to; next = entry.read(bytes, next)) {
                count++;
            }
            filter = new PrefixFilter(Math.max(MIN_FILTERED_KEYS, FILTER_GROWTH * count));
            at = from;
        }
        while (at < to) {
            at = entry.read(bytes, at);
            filter.add(Segment.hash(bytes, entry.keyOffset, rule.lengthOf(bytes, entry.keyOffset, entry.keyLength)));
        }
        prefixes = filter;
        prefixedEnd = to;
        return filter;
    }

    /** Runs, oldest first, that cover the entries up to {@code to} and perhaps more. */
    synchronized Runs runs(int to) {
        int end = runs.length == 0 ? from : runs[runs.length - 1].end;
        if (end < to) {
            Run[] more = Arrays.copyOf(runs, runs.length + 1);
            more[runs.length] = Run.sort(buffer.bytes(), end, to, entry);
            runs = more;
            while (runs.length > 1 && runs[runs.length - 2].size() <= RUN_RATIO * runs[runs.length - 1].size()) {
                mergeLastTwo();
            }
            seeksSinceChange = 0;
        } else if (runs.length > 1 && ++seeksSinceChange * ENTRIES_PER_SEEK > runs[runs.length - 2].size()) {
            mergeLastTwo();
            seeksSinceChange = 0;
        }
        Runs current = published;
        if (current == null || current.all != runs) {
            current = new Runs(buffer, runs);
            published = current;
            sortedEnd = runs.length == 0 ? from : runs[runs.length - 1].end;
        }
        return current;
    }

    void abandon() {
        handle.clear();
        Runs current = published;
        if (current != null) {
            current.handle.clear();
        }
    }

    /** Whether a reader that sees up to that offset would have to skip most of the runs. */
    boolean dwarfs(int to) {
        return (sortedEnd - from) / MIN_VISIBLE_SHARE > to - from;
    }

    private void mergeLastTwo() {
        Run[] fewer = Arrays.copyOf(runs, runs.length - 1);
        fewer[fewer.length - 1] = runs[runs.length - 2].merge(runs[runs.length - 1], buffer.bytes(), entry);
        runs = fewer;
    }

    synchronized void truncate(int size) {
        if (hashes != null) {
            hashes.truncate(buffer.bytes(), size);
        }
        int count = runs.length;
        while (count > 0 && (count == 1 ? from : runs[count - 2].end) >= size) {
            count--;
        }
        runs = Arrays.copyOf(runs, count);
        if (count > 0 && runs[count - 1].end > size) {
            runs[count - 1] = runs[count - 1].before(size);
        }
        sortedEnd = Math.min(sortedEnd, size);
        prefixedEnd = Math.max(from, Math.min(prefixedEnd, size));
        forget();
    }

    synchronized byte @Nullable [] remembered(int offset) {
        return remembered.isEmpty() ? null : remembered.get(offset);
    }

    /** An operand resolves to the same value for everyone who sees it, since what came before it is fixed. */
    synchronized void remember(int offset, byte[] value) {
        if (rememberedBytes > MAX_REMEMBERED_BYTES) {
            forget();
        }
        remembered.put(offset, value);
        rememberedBytes += value.length + REMEMBERED_OVERHEAD_BYTES;
    }

    private void forget() {
        remembered.clear();
        rememberedBytes = 0;
    }
}
