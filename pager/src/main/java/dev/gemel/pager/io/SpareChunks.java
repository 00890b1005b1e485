package dev.gemel.pager.io;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of in-memory files that were deleted, for the next to use. A test suite makes one small database after
 * another, and fresh memory would be much of what each costs. The collector may take them at any time.
 */
final class SpareChunks {
    static final int CHUNK_BYTES = 1 << 14;
    private static final int MAX_CHUNKS = 64;

    // Guarded by the class.
    private static WeakReference<ArrayDeque<byte[]>> spare = new WeakReference<>(null);

    private SpareChunks() {}

    /** A chunk of zeroes. */
    static byte[] take() {
        byte[] chunk;
        synchronized (SpareChunks.class) {
            ArrayDeque<byte[]> chunks = spare.get();
            chunk = chunks == null ? null : chunks.pollLast();
        }
        if (chunk == null) {
            return new byte[CHUNK_BYTES];
        }
        Zeroes.fill(chunk, 0, CHUNK_BYTES);
        return chunk;
    }

    /** The caller must not use them again. */
    static synchronized void give(List<byte @Nullable []> given) {
        ArrayDeque<byte[]> chunks = spare.get();
        if (chunks == null) {
            chunks = new ArrayDeque<>();
            spare = new WeakReference<>(chunks);
        }
        for (int i = 0; i < given.size() && chunks.size() < MAX_CHUNKS; i++) {
            byte[] chunk = given.get(i);
            if (chunk != null) {
                chunks.add(chunk);
            }
        }
    }
}
