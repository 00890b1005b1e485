package dev.gemel.pager.memory;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The share of the heap that all open databases use together.
 *
 * <p>Each {@link MemoryUse} has <em>room</em>: its own share, or what the other uses that are not caches leave if that is
 * less. An account may grow to a few times the room that is still free, so one alone gets most of it and each further
 * one less. The last of the room is kept for small accounts. Caches take what remains, and are evicted on demand.
 */
public final class MemoryBudget {
    /** The system property: a percentage of the heap, as in {@code 25%}, or a size, as in {@code 64m}. */
    public static final String PROPERTY = "gemel.memory";

    private static final int DEFAULT_PERCENT = 40;
    private static final int MAX_PERCENT = 90;
    private static final long MIN_BYTES = 1 << 20;

    /** Caches keep one part in this many of the budget, whatever the other uses hold. */
    private static final int CACHE_FLOOR_SHARE = 10;

    /** An account may hold this many times what its use still has free. */
    private static final int HELD_PER_FREE = 4;

    /** An account is small up to one part in this many of its use's share. */
    private static final int SMALL_SHARE = 128;

    /** One part in this many of a use's room is for small accounts only. */
    private static final int KEPT_FOR_SMALL_SHARE = 8;

    private static final MemoryUse[] USES = MemoryUse.values();
    private static final AtomicLongArray USED = new AtomicLongArray(USES.length);
    private static final Object CLOCK = new Object();

    private static volatile long limitBytes = parse(null);

    // Guarded by CLOCK, which is taken before any cache's lock.
    private static Evictable[] caches = new Evictable[0];
    private static int hand;

    private MemoryBudget() {}

    /** Opens an empty account, which costs one small object. */
    public static MemoryAccount open(MemoryUse use) {
        return new MemoryAccount(use);
    }

    /** Takes the limit from the system property, as each connection does when it opens. */
    public static void configure() {
        limitBytes = parse(System.getProperty(PROPERTY));
        evictCaches();
    }

    private static long parse(@Nullable String setting) {
        long heap = Runtime.getRuntime().maxMemory();
        if (setting == null) {
            return heap / 100 * DEFAULT_PERCENT;
        }
        String text = setting.strip().toLowerCase(Locale.ROOT);
        double bytes = 0;
        if (text.matches("\\d+(\\.\\d+)?[%kmg]?")) {
            char unit = text.charAt(text.length() - 1);
            bytes = Double.parseDouble(Character.isDigit(unit) ? text : text.substring(0, text.length() - 1));
            bytes *= unit == '%' ? heap / 100.0 : (double) (1L << (10 * ("kmg".indexOf(unit) + 1)));
        }
        if (bytes < MIN_BYTES || bytes > heap / 100.0 * MAX_PERCENT) {
            throw new StorageException(
                    StorageException.Kind.CANNOT_OPEN,
                    "the system property " + PROPERTY + " is '" + setting + "': give a share of the heap such as 25%"
                            + " or a size such as 64m, from 1m up to " + MAX_PERCENT + "% of the heap's "
                            + (heap >> 20) + "m");
        }
        return (long) bytes;
    }

    public static long limitBytes() {
        return limitBytes;
    }

    public static long usedBytes(MemoryUse use) {
        return USED.get(use.ordinal());
    }

    /** The most that a use may have while the others hold what they do now. */
    public static long roomBytes(MemoryUse use) {
        long limit = limitBytes;
        long floor = limit / CACHE_FLOOR_SHARE;
        long others = used(false) - (use.isCache() ? 0 : usedBytes(use));
        return use.isCache()
                ? Math.max(floor, limit - others)
                : Math.max(0, Math.min(shareBytes(use), limit - floor - others));
    }

    private static long shareBytes(MemoryUse use) {
        return limitBytes / 100 * use.percent;
    }

    private static long used(boolean byCaches) {
        long total = 0;
        for (MemoryUse use : USES) {
            total += use.isCache() == byCaches ? usedBytes(use) : 0;
        }
        return total;
    }

    static boolean tryAdd(MemoryUse use, long heldBytes, long moreBytes) {
        long room = roomBytes(use);
        if (moreBytes > room) {
            return false;
        }
        long wanted = heldBytes + moreBytes;
        while (true) {
            long used = usedBytes(use);
            long free = room - used - moreBytes;
            boolean fits = wanted <= shareBytes(use) / SMALL_SHARE
                    ? free >= 0
                    : wanted <= HELD_PER_FREE * (free - room / KEPT_FOR_SMALL_SHARE);
            if (!fits || USED.compareAndSet(use.ordinal(), used, used + moreBytes)) {
                return fits;
            }
        }
    }

    static void add(MemoryUse use, long bytes) {
        USED.addAndGet(use.ordinal(), bytes);
    }

    /** How much the caches can still grow before one of them has to give something up. It may be negative. */
    @CompiledAlone
    public static long freeForCachesBytes() {
        return roomBytes(MemoryUse.PAGE_CACHE) - used(true);
    }

    /** Shrinks the caches to their room. It allocates nothing. The caller must not hold a cache's lock. */
    public static void evictCaches() {
        if (freeForCachesBytes() >= 0) {
            return;
        }
        synchronized (CLOCK) {
            // Readers mark entries as the hand passes, so after one whole lap none is spared.
            long lap = (long) Evictable.SWEEPS_PER_LAP * caches.length;
            for (long sweeps = 0; sweeps < 3 * lap && freeForCachesBytes() < 0; sweeps++) {
                hand = (hand + 1) % caches.length;
                caches[hand].sweep(sweeps >= lap);
            }
        }
    }

    /** Puts a cache under the budget, until it is {@linkplain #unregister unregistered}. */
    public static void register(Evictable cache) {
        synchronized (CLOCK) {
            Evictable[] more = Arrays.copyOf(caches, caches.length + 1);
            more[caches.length] = cache;
            caches = more;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    public static void unregister(Evictable cache) {
        synchronized (CLOCK) {
            for (int i = 0; i < caches.length; i++) {
                if (caches[i] == cache) {
                    Evictable[] fewer = Arrays.copyOf(caches, caches.length - 1);
                    System.arraycopy(caches, i + 1, fewer, i, fewer.length - i);
                    caches = fewer;
                    return;
                }
            }
        }
    }
}
