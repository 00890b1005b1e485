package dev.gemel.pager.io;

import dev.gemel.pager.jit.CompiledAlone;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Catches the fault of touching a mapping whose file another program has shortened. HotSpot skips such an access and
 * throws an {@link InternalError} later, wherever the thread happens to be by then. So the code that made the access
 * must see from its result that it was skipped, and call {@link #deliver} inside its {@code try}.
 */
public final class MappingFaults {
    /** A copy of fewer bytes cannot be checked. */
    public static final int MIN_COPY_BYTES = 8;

    /** Any value will do: data that happens to be the same only costs a system call. */
    private static final long UNCOPIED = 0x9c4f_17e2_b35a_68d1L;

    // Volatile, so that the compiler can neither fold the size nor drop the array.
    private static volatile int one = 1;

    @SuppressWarnings("UnusedVariable")
    private static volatile @Nullable Object sink;

    private MappingFaults() {}

    /** Throws the error that this thread has coming, if any. An array of arrays is always made by a call into the JVM. */
    public static void deliver() {
        sink = new byte[one][one];
    }

    /** Returns false if the bytes may not have been copied. A copy stops at its fault, so it leaves its end unwritten. */
    @CompiledAlone
    static boolean copy(ByteBuffer mapping, int at, byte[] into, int offset, int length) {
        int tail = offset + length - MIN_COPY_BYTES;
        try {
            Bytes.putLong(into, tail, UNCOPIED);
            mapping.get(at, into, offset, length);
            if (Bytes.getLong(into, tail) != UNCOPIED) {
                return true;
            }
            deliver();
            return false;
        } catch (InternalError fault) {
            return false;
        }
    }

    /** False if the word is another, or is not there. */
    static boolean holds(ByteBuffer mapping, int at, long word) {
        try {
            if (mapping.getLong(at) == word) {
                return true;
            }
            deliver();
            return false;
        } catch (InternalError fault) {
            return false;
        }
    }

    /**
     * Whether the file still reaches the mapping's end. If not, the faults of earlier accesses are taken too.
     *
     * @param scratch {@link #MIN_COPY_BYTES} that no other thread is using
     */
    public static boolean isBacked(ByteBuffer mapping, byte[] scratch) {
        return copy(mapping, mapping.capacity() - MIN_COPY_BYTES, scratch, 0, MIN_COPY_BYTES);
    }
}
