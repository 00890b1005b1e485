package dev.gemel.mergetree;

import org.jspecify.annotations.Nullable;

/**
 * Gives meaning to the operands of {@link Tree#upsert}. Reads and merges call it long after the write, from any thread
 * and in any process, so it must be a pure function that accepts every operand ever written.
 */
public interface UpsertOperator {
    /** Returns the new value. {@code value} is null if the key has none. Neither argument may be changed. */
    byte[] apply(byte @Nullable [] value, byte[] operand);
}
