package dev.gemel.jdbc;

import dev.gemel.sql.command.Command;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The parameter rows of a batch, kept without an object for each value. */
final class Batch {
    private static final int CHUNK_BYTES = 1 << 16;

    /** Beyond this many values, the space is given back after the batch instead of being reused. */
    private static final int KEPT_VALUES = 1 << 13;

    private static final int KEPT_CHUNKS = 2;

    private byte[] types = new byte[0];

    /** A number's bits; for text and blobs, the chunk (high half) and the offset in it. */
    private long[] bits = new long[0];

    private int[] lengths = new int[0];
    private final List<byte[]> chunks = new ArrayList<>();
    private int chunk;
    private int chunkUsed;
    private int values;
    private int rows;

    /** The size of the last batch, which the next is likely to have too. */
    private int expectedValues;

    int size() {
        return rows;
    }

    /** A row for which the heap has no room is left out whole. */
    void add(Command[] commands) {
        int at = values;
        for (Command command : commands) {
            for (int i = 0; i < command.parameterCount(); i++) {
                put(at++, command.parameter(i));
            }
        }
        values = at;
        rows++;
    }

    private void put(int at, Value value) {
        if (at == types.length) {
            int capacity = Math.max(Math.max(64, expectedValues), 2 * at);
            bits = Arrays.copyOf(bits, capacity);
            lengths = Arrays.copyOf(lengths, capacity);
            types = Arrays.copyOf(types, capacity);
        }
        types[at] = (byte) value.type();
        switch (value.type()) {
            case Value.INTEGER -> bits[at] = value.asLong();
            case Value.REAL -> bits[at] = Double.doubleToRawLongBits(value.asDouble());
            case Value.TEXT, Value.BLOB -> putBytes(at, value.array(), value.offset(), value.length());
            default -> {}
        }
    }

    private void putBytes(int at, byte[] bytes, int offset, int length) {
        while (chunk < chunks.size() && length > chunks.get(chunk).length - chunkUsed) {
            chunk++;
            chunkUsed = 0;
        }
        if (chunk == chunks.size()) {
            chunks.add(new byte[Math.max(CHUNK_BYTES, length)]);
        }
        System.arraycopy(bytes, offset, chunks.get(chunk), chunkUsed, length);
        bits[at] = (long) chunk << 32 | chunkUsed;
        lengths[at] = length;
        chunkUsed += length;
    }

    /** Points the parameters at one row. */
    void load(int row, Command[] commands) {
        int at = row * (values / rows);
        for (Command command : commands) {
            for (int i = 0; i < command.parameterCount(); i++, at++) {
                Value target = command.parameter(i);
                switch (types[at]) {
                    case Value.INTEGER -> target.setLong(bits[at]);
                    case Value.REAL -> target.setDouble(Double.longBitsToDouble(bits[at]));
                    case Value.TEXT, Value.BLOB ->
                        target.point(types[at], chunks.get((int) (bits[at] >> 32)), (int) bits[at], lengths[at]);

                    default -> target.setNull();
                }
            }
        }
    }

    /** Leaves the parameters with their own copy of the last row. */
    void loadLastAndClear(Command[] commands) {
        load(rows - 1, commands);
        for (Command command : commands) {
            for (int i = 0; i < command.parameterCount(); i++) {
                Value parameter = command.parameter(i);
                if (parameter.type() >= Value.TEXT) {
                    parameter.copy(parameter);
                } else {
                    // A number's register still points to the bytes of an earlier row.
                    Value number = new Value().set(parameter);
                    parameter.reserve(Value.BLOB, 0);
                    parameter.set(number);
                }
            }
        }
        clear();
    }

    void clear() {
        expectedValues = Math.min(values, 16 * KEPT_VALUES);
        if (types.length > KEPT_VALUES) {
            types = new byte[0];
            bits = new long[0];
            lengths = new int[0];
        }
        for (int i = chunks.size() - 1; i >= 0; i--) {
            if (i >= KEPT_CHUNKS || chunks.get(i).length > CHUNK_BYTES) {
                chunks.remove(i);
            }
        }
        chunk = 0;
        chunkUsed = 0;
        values = 0;
        rows = 0;
    }
}
