package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MappingFaults;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The words at the start of the shm file, for as long as this process has a right to them. Each access checks one word,
 * the <em>token</em>, which is a random number that this process put there or found there. It goes when another program
 * truncates or overwrites the file, and when another process takes this one for dead, as it does once this one's locks
 * are dropped. From then on a load throws and a store does nothing, so that locks and snapshots can still be released.
 */
final class SharedWords {
    private final String name;
    private final ByteBuffer memory;

    // Set while connecting, before other threads can see this object.
    private int tokenAt;
    private long token;

    private volatile boolean lost;

    /** The token is at first whatever is at {@code tokenAt}. */
    SharedWords(DataFile file, int lengthBytes, int tokenAt) {
        this.name = file.name();
        this.memory = file.map(0, lengthBytes).order(ByteOrder.nativeOrder());
        this.tokenAt = tokenAt;
        this.token = memory.getLong(tokenAt);
    }

    void placeToken(int at, long value) {
        memory.putLong(at, value);
        tokenAt = at;
        token = value;
    }

    /** For a file that no process is using. */
    void clear() {
        memory.put(0, new byte[memory.capacity()]);
        token = 0;
    }

    /** No later access is moved before this one. */
    long get(int at) {
        try {
            if (!lost) {
                long value = memory.getLong(at);
                VarHandle.acquireFence();
                if (hasToken()) {
                    return value;
                }
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            lost = true;
        }
        throw lose();
    }

    /** No earlier access is moved after this one. */
    void put(int at, long value) {
        try {
            if (!lost && hasToken()) {
                VarHandle.releaseFence();
                memory.putLong(at, value);
                VarHandle.releaseFence();
                hasToken();
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            lost = true;
        }
    }

    /** Within a run of words there is no order. */
    void getAll(int at, long[] into) {
        try {
            for (int i = 0; i < into.length; i++) {
                into[i] = memory.getLong(at + 8 * i);
            }
            VarHandle.acquireFence();
            if (hasToken() && !lost) {
                return;
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            lost = true;
        }
        throw lose();
    }

    void putAll(int at, long[] from) {
        try {
            if (!lost && hasToken()) {
                VarHandle.releaseFence();
                for (int i = 0; i < from.length; i++) {
                    memory.putLong(at + 8 * i, from[i]);
                }
                VarHandle.releaseFence();
                hasToken();
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            lost = true;
        }
    }

    boolean isLost() {
        try {
            return lost || !hasToken();
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            lost = true;
            return true;
        }
    }

    private boolean hasToken() {
        if (memory.getLong(tokenAt) == token) {
            return true;
        }
        lost = true;
        MappingFaults.deliver();
        return false;
    }

    /** Gives the file up for good, and returns what to throw. */
    StorageException lose() {
        lost = true;
        return new StorageException(
                StorageException.Kind.IO,
                "disk I/O error: " + name + " was truncated or overwritten while in use, or other code in this process"
                        + " opened it and so dropped the locks; close all connections and open the database again");
    }
}
