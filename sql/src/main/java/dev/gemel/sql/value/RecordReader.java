package dev.gemel.sql.value;

import dev.gemel.sql.SqlException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads the fields of a {@linkplain RecordWriter record} in place, finding each only when it is asked for. */
public final class RecordReader {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** By tag, the size of the whole field; 0 where a length follows. */
    private static final byte[] SIZES = new byte[256];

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
    private int start;
    private int end;

    // The field that the last read stopped at, and where it begins.
    private int field;
    private int at;

    @SuppressWarnings("ReferenceEquality")
    public void reset(byte[] array, int offset, int length) {
        if (bytes != array) {
            bytes = array;
        }
        start = offset;
        end = offset + length;
        field = 0;
        at = offset;
    }

    /** Returns false, and leaves {@code into} alone, if the record has no such field. */
    public boolean read(int index, Value into) {
        int position = index < field ? start : at;
        int current = index < field ? 0 : field;
        for (; current < index && position < end; current++) {
            position = after(position);
        }
        field = current;
        at = position;
        if (position >= end) {
            return false;
        }
        decode(position, into);
        return true;
    }

    /**
     * A shortcut to an integer field of the record from {@code start} to {@code end}, which it puts at the index. It
     * returns false for any other field, and for one that lies after a long text or blob.
     */
    public static boolean readInteger(byte[] bytes, int start, int end, int field, long[] into, int index) {
        int position = start;
        for (int skipped = 0; skipped < field && position < end; skipped++) {
            int size = SIZES[bytes[position] & 0xff];
            if (size == 0) {
                return false;
            }
            position += size;
        }
        int tag = position < end ? bytes[position] & 0xff : 0;
        if (tag >= 1 && tag <= 8 && position + tag < end && position + 9 <= bytes.length) {
            into[index] = (long) LONGS.get(bytes, position + 1) >> (64 - 8 * tag);
            return true;
        }
        into[index] = (long) tag - RecordWriter.SMALL_INTEGER;
        return tag >= RecordWriter.SMALL_INTEGER && tag < RecordWriter.SHORT_TEXT;
    }

    /** Reads consecutive fields from the first into all the registers. */
    public void readAll(Value[] into) {
        for (int i = 0; i < into.length; i++) {
            if (!read(i, into[i])) {
                into[i].setNull();
            }
        }
    }

    private int after(int position) {
        int tag = bytes[position] & 0xff;
        int size = SIZES[tag];
        return size != 0 ? position + size : position + 1 + lengthBytes(tag) + longLength(position, tag);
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
            into.point(Value.TEXT + (tag & 1), bytes, position + 1 + lengthBytes(tag), longLength(position, tag))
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

    private static int lengthBytes(int tag) {
        return tag < RecordWriter.TEXT_32 ? 2 : 4;
    }

    private int longLength(int position, int tag) {
        int count = lengthBytes(tag);
        int room = end - position - 1 - count;
        long length = room < 0 ? 0 : signed(position + 1, count) & ((1L << (8 * count)) - 1);
        if (length > room || tag > RecordWriter.JSON) {
            throw damaged();
        }
        return (int) length;
    }

    static SqlException damaged() {
        return new SqlException(SqlException.Kind.CORRUPT, "database disk image is malformed: a row cannot be decoded");
    }
}
