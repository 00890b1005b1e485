package dev.gemel.jdbc;

import dev.gemel.sql.Command;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The parameter rows of a batch, kept without an object for each value. */
final class Batch {
    private static final int CHUNK_BYTES = 1 << 16;

    /** Beyond this many values, the space is given back after the batch instead of being reused. */
    private static final int KEPT_VALUES = 1 << 17;

    private static final int KEPT_CHUNKS = 32;

    private byte[] types = new byte[0];

    /** A number's bits; for text and blobs, the chunk (high half) and the offset in it. */
    private long[] bits = new long[0];

    private int[] lengths = new int[0];
    private final List<byte[]> chunks = new ArrayList<>();
    private int chunk;
    private int chunkUsed;
    private int values;
    private int rows;

    int size() {
        return rows;
    }

    void add(Command[] commands) {
        for (Command command : commands) {
            for (int i = 0; i < command.parameterCount(); i++) {
                add(command.parameter(i));
            }
        }
        rows++;
    }

    private void add(Value value) {
        if (values == types.length) {
            int capacity = Math.max(64, 2 * values);
            types = Arrays.copyOf(types, capacity);
            bits = Arrays.copyOf(bits, capacity);
            lengths = Arrays.copyOf(lengths, capacity);
        }
        types[values] = (byte) value.type();
        switch (value.type()) {
            case Value.INTEGER -> bits[values] = value.asLong();
            case Value.REAL -> bits[values] = Double.doubleToRawLongBits(value.asDouble());
            case Value.TEXT, Value.BLOB -> addBytes(value.array(), value.offset(), value.length());
            default -> {}
        }
        values++;
    }

    private void addBytes(byte[] bytes, int offset, int length) {
        while (chunk < chunks.size() && length > chunks.get(chunk).length - chunkUsed) {
            chunk++;
            chunkUsed = 0;
        }
        if (chunk == chunks.size()) {
            chunks.add(new byte[Math.max(CHUNK_BYTES, length)]);
        }
        System.arraycopy(bytes, offset, chunks.get(chunk), chunkUsed, length);
        bits[values] = (long) chunk << 32 | chunkUsed;
        lengths[values] = length;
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
                parameter.copy(parameter);
            }
        }
        clear();
    }

    void clear() {
        if (values > KEPT_VALUES) {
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
