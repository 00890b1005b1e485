package dev.gemel.sql.value;

import dev.gemel.sql.SqlException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads the fields of a {@linkplain RecordWriter record} in place, finding each only when it is asked for. */
public final class RecordReader implements Registers.Loader {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** By tag, the size of the whole field; 0 where a length follows. */
    static final byte[] SIZES = new byte[256];

    static final int MAX_SHORT_SIZE = Byte.MAX_VALUE;

    static {
        for (int tag = 0; tag < 256; tag++) {
            int data = tag <= 8
                    ? tag
                    : tag == RecordWriter.REAL
                            ? 8
                            : tag < RecordWriter.SMALL_INTEGER
                                    ? -1
                                    : tag < RecordWriter.SHORT_TEXT
                                            ? 0
                                            : tag
                                                    - (tag < RecordWriter.SHORT_BLOB
                                                            ? RecordWriter.SHORT_TEXT
                                                            : RecordWriter.SHORT_BLOB);
            SIZES[tag] = (byte) (1 + data);
        }
    }

    private byte[] bytes = {};
    private int end;

    /** Where each field up to {@link #reached} begins, so that reading them in any order walks the record once. */
    private int[] positions = new int[8];

    private int reached;

    @SuppressWarnings("ReferenceEquality")
    public void reset(byte[] array, int offset, int length) {
        if (bytes != array) {
            bytes = array;
        }
        end = offset + length;
        reached = 0;
        positions[0] = offset;
    }

    /** Returns false, and leaves {@code into} alone, if the record has no such field. */
    public boolean read(int index, Value into) {
        int position = index <= reached ? positions[index] : walkTo(index);
        if (position >= end) {
            return false;
        }
        decode(position, into);
        return true;
    }

    /** A field that is missing is NULL. */
    @Override
    public void load(int column, Value into) {
        if (!read(column, into)) {
            into.setNull();
        }
    }

    private int walkTo(int index) {
        if (index >= positions.length) {
            positions = Arrays.copyOf(positions, 2 * index);
        }
        int[] known = positions;
        int position = known[reached];
        for (int field = reached + 1; field <= index; field++) {
            position = skipField(bytes, position, end);
            known[field] = position;
        }
        reached = index;
        return position;
    }

    /** Where the field after the one at {@code position} begins, in a record that goes up to {@code end}. */
    public static int skipField(byte[] bytes, int position, int end) {
        if (position >= end) {
            return end;
        }
        int tag = bytes[position] & 0xff;
        int size = SIZES[tag];
        return size != 0 ? position + size : position + 1 + lengthBytes(tag) + longLength(bytes, position, end);
    }

    /** Reads consecutive fields from the first into all the registers. */
    public void readAll(Value[] into) {
        for (int i = 0; i < into.length; i++) {
            load(i, into[i]);
        }
    }

    private void decode(int position, Value into) {
        int tag = bytes[position] & 0xff;
        if (position + SIZES[tag] > end) {
            throw damaged();
        }
        if (tag >= RecordWriter.SHORT_TEXT) {
            into.point(tag < RecordWriter.SHORT_BLOB ? Value.TEXT : Value.BLOB, bytes, position + 1, SIZES[tag] - 1);
        } else if (tag >= RecordWriter.SMALL_INTEGER) {
            into.setLong(tag - RecordWriter.SMALL_INTEGER);
        } else if (tag == 0) {
            into.setNull();
        } else if (tag <= 8) {
            into.setLong(signed(position + 1, tag));
        } else if (tag == RecordWriter.REAL) {
            into.setDouble(Double.longBitsToDouble(signed(position + 1, 8)));
        } else {
            into.point(Value.TEXT + (tag & 1), bytes, position + 1 + lengthBytes(tag), longLength(bytes, position, end))
                    .markJson(tag == RecordWriter.JSON);
        }
    }

    private long signed(int position, int count) {
        if (position + 8 <= bytes.length) {
            return (long) LONGS.get(bytes, position) >> (64 - 8 * count);
        }
        long value = bytes[position];
        for (int i = 1; i < count; i++) {
            value = value << 8 | (bytes[position + i] & 0xff);
        }
        return value;
    }

    static int lengthBytes(int tag) {
        return tag < RecordWriter.TEXT_32 ? 2 : 4;
    }

    private static int longLength(byte[] bytes, int position, int end) {
        int tag = bytes[position];
        int count = lengthBytes(tag);
        int room = end - position - 1 - count;
        long length = 0;
        for (int i = 1; i <= count && room >= 0; i++) {
            length = length << 8 | (bytes[position + i] & 0xff);
        }
        if (length > room || tag > RecordWriter.JSON) {
            throw damaged();
        }
        return (int) length;
    }

    static SqlException damaged() {
        return new SqlException(SqlException.Kind.CORRUPT, "database disk image is malformed: a row cannot be decoded");
    }
}
