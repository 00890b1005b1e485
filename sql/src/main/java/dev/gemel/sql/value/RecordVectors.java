package dev.gemel.sql.value;

import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a field of many {@linkplain RecordWriter records} that lie in one array, which has eight bytes to spare at its
 * end. Each step is a loop over the records, so that the processor works on several at once.
 */
public final class RecordVectors {
    private static final int FIELDS_AT_ONCE = 4;
    /** By the tag of a number or NULL, from its low byte up: a shift, an addend, its type, and all ones if it has bytes. */
    private static final int[] NUMBERS = new int[RecordWriter.SHORT_TEXT];

    static {
        for (int tag = 1; tag < RecordWriter.SHORT_TEXT; tag++) {
            NUMBERS[tag] = (tag <= 8 ? 64 - 8 * tag : 0)
                    | Math.max(0, tag - RecordWriter.SMALL_INTEGER) << 8
                    | (tag == RecordWriter.REAL ? Value.REAL : Value.INTEGER) << 16
                    | (tag <= RecordWriter.REAL ? -1 : 0) << 24;
        }
    }

    private final Value scratch = new Value();
    private final RecordReader reader = new RecordReader();

    /** By field, where it begins in each record; null for one that nobody reads. */
    private int[] @Nullable [] positions = new int[1][];

    /** By field, whether those positions are known for the present records. */
    private boolean[] known = new boolean[1];

    private byte[] bytes = {};
    private int[] starts = {};
    private int[] ends = {};

    /** Declares a field that will be read. */
    public void want(int field) {
        if (field >= positions.length) {
            positions = Arrays.copyOf(positions, field + 1);
            known = new boolean[field + 1];
        }
        positions[field] = positions[field] != null ? positions[field] : new int[0];
    }

    /** Takes new records. Until the next call, the rows that are read may only become fewer. */
    public void reset(byte[] array, int[] recordStarts, int[] recordEnds) {
        bytes = array;
        starts = recordStarts;
        ends = recordEnds;
        Arrays.fill(known, false);
    }

    /** Returns false if a record ends before the field. The vector then has NULL for it. */
    public boolean read(int field, int[] rows, int count, Vector into) {
        into.borrow(rows[count - 1] + 1, bytes);
        return decode(locate(field, rows, count), rows, count, into);
    }

    private int[] locate(int field, int[] rows, int count) {
        int from = field;
        while (from > 0 && !known[from]) {
            from--;
        }
        int[] reached = from == 0 ? starts : Objects.requireNonNull(positions[from]);
        for (int next = from + 1; next <= field; next++) {
            if (positions[next] != null) {
                int[] target = sized(next, rows[count - 1] + 1);
                for (; from < next; reached = target) {
                    int fields = Math.min(next - from, FIELDS_AT_ONCE);
                    step(reached, fields, rows, count, target);
                    from += fields;
                }
                known[next] = true;
            }
        }
        return reached;
    }

    private int[] sized(int field, int size) {
        int[] array = Objects.requireNonNull(positions[field]);
        if (array.length < size) {
            array = new int[Integer.highestOneBit(size) << 1];
            positions[field] = array;
            BufferMeter.add(4L * array.length);
        }
        return array;
    }

    /** It may run past the end of a record, and then leaves a position that is past it too. */
    @CompiledAlone
    private void step(int[] from, int fields, int[] rows, int count, int[] to) {
        byte[] array = bytes;
        int safe = array.length - FIELDS_AT_ONCE * RecordReader.MAX_SHORT_SIZE;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int position = from[row];
            // A long value has size 0, so the position sticks to it.
            int size = 0;
            if (position < safe) {
                size = RecordReader.SIZES[array[position] & 0xff];
                if (fields > 1) {
                    position += size;
                    size = RecordReader.SIZES[array[position] & 0xff];
                }
                if (fields > 2) {
                    position += size;
                    size = RecordReader.SIZES[array[position] & 0xff];
                }
                if (fields > 3) {
                    position += size;
                    size = RecordReader.SIZES[array[position] & 0xff];
                }
            }
            to[row] = size != 0 ? position + size : stepCarefully(from[row], fields, ends[row]);
        }
    }

    @CompiledAlone
    private int stepCarefully(int start, int fields, int end) {
        int position = start;
        for (int i = 0; i < fields; i++) {
            position = RecordReader.skipField(bytes, position, end);
        }
        return position;
    }

    private boolean decode(int[] at, int[] rows, int count, Vector into) {
        int first = at[rows[0]];
        boolean startsWithNumber = first < ends[rows[0]] && (bytes[first] & 0xff) < RecordWriter.SHORT_TEXT;
        int done = startsWithNumber ? decodeNumbers(at, rows, count, into) : decodeTexts(at, rows, count, into);
        return done == count || decodeAny(at, rows, done, count, into);
    }

    /** Returns how many rows it did before it met something else. A loop without a call keeps its state in registers. */
    @CompiledAlone
    private int decodeNumbers(int[] at, int[] rows, int count, Vector into) {
        byte[] array = bytes;
        int[] limits = ends;
        byte[] types = into.types;
        long[] numbers = into.numbers;
        int classes = 0;
        int i = 0;
        for (; i < count; i++) {
            int row = rows[i];
            int position = at[row];
            int room = limits[row] - position;
            int tag = room > 0 ? array[position] & 0xff : RecordWriter.JSON;
            int size = RecordReader.SIZES[tag];
            if (tag >= RecordWriter.SHORT_TEXT || size == 0 || size > room) {
                break;
            }
            int form = NUMBERS[tag];
            numbers[row] = number(array, position, form);
            types[row] = (byte) (form >> 16);
            classes |= 1 << (form >> 16);
        }
        into.classes = classes;
        return i;
    }

    private static long number(byte[] array, int position, int form) {
        return ((Words.whole(array, position + 1) >> form) & (form >> 24)) + (byte) (form >> 8);
    }

    @CompiledAlone
    private int decodeTexts(int[] at, int[] rows, int count, Vector into) {
        byte[] array = bytes;
        int[] limits = ends;
        long[] numbers = into.numbers;
        int i = 0;
        for (; i < count; i++) {
            int row = rows[i];
            int position = at[row];
            int room = limits[row] - position;
            int length = (room > 0 ? array[position] & 0xff : 0) - RecordWriter.SHORT_TEXT;
            if (length < 0 || length >= RecordWriter.SHORT_BLOB - RecordWriter.SHORT_TEXT || length >= room) {
                break;
            }
            numbers[row] = Vector.slice(position + 1, length);
        }
        if (i > 0) {
            into.setTypes(Value.TEXT, rows, i);
        }
        return i;
    }

    @CompiledAlone
    private boolean decodeAny(int[] at, int[] rows, int from, int count, Vector into) {
        boolean whole = true;
        for (int i = from; i < count; i++) {
            int row = rows[i];
            int position = Math.min(at[row], ends[row]);
            int tag = position < ends[row] ? bytes[position] & 0xff : RecordWriter.JSON;
            int size = RecordReader.SIZES[tag];
            int type;
            if (size == 0 || position + size > ends[row]) {
                whole &= position < ends[row];
                type = decodeRare(position, ends[row], into.numbers, row);
            } else if (tag < RecordWriter.SHORT_TEXT) {
                into.numbers[row] = number(bytes, position, NUMBERS[tag]);
                type = (byte) (NUMBERS[tag] >> 16);
            } else {
                into.numbers[row] = Vector.slice(position + 1, size - 1);
                type = tag < RecordWriter.SHORT_BLOB ? Value.TEXT : Value.BLOB;
            }
            into.types[row] = (byte) type;
            into.classes |= 1 << type;
        }
        return whole;
    }

    /** A long text or blob, a field that is missing, or damage. */
    @CompiledAlone
    private int decodeRare(int position, int end, long[] numbers, int row) {
        reader.reset(bytes, position, end - position);
        boolean present = reader.read(0, scratch);
        numbers[row] = present ? Vector.slice(scratch.offset(), scratch.length()) : 0;
        return !present ? Value.NULL : scratch.isJson() ? Vector.JSON : scratch.type();
    }
}
