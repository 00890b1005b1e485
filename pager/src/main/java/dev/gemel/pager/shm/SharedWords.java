package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MappingFaults;
import dev.gemel.pager.jit.CompiledAlone;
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
    /** Never found in the file, where a token is odd or 0. */
    private static final long LOST = 2;

    private final String name;
    private final ByteBuffer memory;

    // Set while connecting, before other threads can see this object, and then only to LOST.
    private int tokenAt;
    private long token;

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
    @CompiledAlone
    long get(int at) {
        try {
            long value = memory.getLong(at);
            VarHandle.acquireFence();
            if (hasToken()) {
                return value;
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            token = LOST;
        }
        throw lose();
    }

    /** No earlier access is moved after this one. Should the store itself fault, the next access takes the error. */
    @CompiledAlone
    void put(int at, long value) {
        try {
            if (hasToken()) {
                VarHandle.releaseFence();
                memory.putLong(at, value);
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            token = LOST;
        }
    }

    /** Within a run of words there is no order. */
    void getAll(int at, long[] into) {
        try {
            for (int i = 0; i < into.length; i++) {
                into[i] = memory.getLong(at + 8 * i);
            }
            VarHandle.acquireFence();
            if (hasToken()) {
                return;
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            token = LOST;
        }
        throw lose();
    }

    void putAll(int at, long[] from) {
        try {
            if (hasToken()) {
                VarHandle.releaseFence();
                for (int i = 0; i < from.length; i++) {
                    memory.putLong(at + 8 * i, from[i]);
                }
            }
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            token = LOST;
        }
    }

    boolean isLost() {
        try {
            return !hasToken();
        } catch (InternalError | IndexOutOfBoundsException truncatedOrUnmapped) {
            token = LOST;
            return true;
        }
    }

    private boolean hasToken() {
        return memory.getLong(tokenAt) == token || takeFault();
    }

    private boolean takeFault() {
        token = LOST;
        MappingFaults.deliver();
        return false;
    }

    /** Gives the file up for good, and returns what to throw. */
    StorageException lose() {
        token = LOST;
        return new StorageException(
                StorageException.Kind.IO,
                "disk I/O error: " + name + " was truncated or overwritten while in use, or other code in this process"
                        + " opened it and so dropped the locks; close all connections and open the database again");
    }
}
