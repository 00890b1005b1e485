package dev.gemel.pager.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The locks that one process holds on one file. The operating system knows only the process, and Java throws on
 * overlapping locks, so holders are counted here in front of it. Shared ranges are either equal or disjoint.
 */
final class LockTable {
    private final List<Held> held = new ArrayList<>();
    private final Mutex guard = new Mutex();

    private final class Held implements RangeLock {
        final long position;
        final int length;
        final boolean shared;
        final RangeLock system;
        int holders = 1;

        Held(long position, int length, boolean shared, RangeLock system) {
            this.position = position;
            this.length = length;
            this.shared = shared;
            this.system = system;
        }

        @Override
        public void close() {
            guard.lock();
            try {
                if (--holders == 0) {
                    held.remove(this);
                    system.close();
                }
            } finally {
                guard.unlock();
            }
        }
    }

    /** Unless a lock is held, keeps any from being taken until {@link #allowLocks}, and returns true. */
    boolean forbidLocks() {
        boolean none = false;
        guard.lock();
        try {
            none = held.isEmpty();
            return none;
        } finally {
            if (!none) {
                guard.unlock();
            }
        }
    }

    void allowLocks() {
        guard.unlock();
    }

    /** {@code system} takes the lock against other processes; it is asked only for the first holder. */
    @Nullable
    RangeLock tryLock(long position, int length, boolean shared, Supplier<@Nullable RangeLock> system) {
        guard.lock();
        try {
            for (int i = 0; i < held.size(); i++) {
                Held other = held.get(i);
                if (other.position < position + length && position < other.position + other.length) {
                    if (!shared || !other.shared) {
                        return null;
                    }
                    other.holders++;
                    return other;
                }
            }
            RangeLock taken = system.get();
            if (taken == null) {
                return null;
            }
            Held lock = new Held(position, length, shared, taken);
            held.add(lock);
            return lock;
        } finally {
            guard.unlock();
        }
    }
}
