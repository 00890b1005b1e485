package dev.gemel.sql.value;

import dev.gemel.pager.jit.CompiledAlone;

/** Reads single fields of a {@linkplain RecordWriter record} that is too large to fetch whole for each of them. */
public final class LargeRecord {
    /** Where the record is. */
    public interface Content {
        /** Returns false if the record is gone. */
        boolean read(int from, byte[] into, int length);
    }

    private static final int WINDOW_BYTES = 512;
    private static final int MAX_HEADER_BYTES = 5;
    private static final byte[] NO_BYTES = {};

    private final Content content;
    private final RecordReader reader = new RecordReader();
    private final byte[] window = new byte[WINDOW_BYTES];
    private int windowStart;
    private int windowEnd;
    private int length;

    /** The field that was last found, and where it begins. */
    private int field;

    private int position;

    public LargeRecord(Content content) {
        this.content = content;
    }

    public void reset(int recordLength) {
        length = recordLength;
        windowEnd = 0;
        field = 0;
        position = 0;
    }

    /** Returns false, and leaves {@code into} alone, if the record has no such field. */
    public boolean read(int index, Value into) {
        if (!find(index)) {
            return false;
        }
        int size = size();
        if (size <= WINDOW_BYTES && show(size)) {
            reader.reset(window, position - windowStart, size);
            reader.read(0, into);
            into.copy(into);
        } else if (size <= WINDOW_BYTES
                || !content.read(position + headerBytes(), into.reserve(type(), size - headerBytes()), into.length())) {
            into.setNull();
        }
        return true;
    }

    /** If the field is a long text or blob, sets its type and length without its bytes. */
    public boolean readOutline(int index, Value into) {
        boolean isLong = find(index) && size() > WINDOW_BYTES;
        if (isLong) {
            into.point(type(), NO_BYTES, 0, size() - headerBytes());
        }
        return isLong;
    }

    /** Leaves the field's header in the window. */
    @CompiledAlone
    private boolean find(int index) {
        if (index < field) {
            field = 0;
            position = 0;
        }
        while (position < length && show(Math.min(MAX_HEADER_BYTES, length - position))) {
            if (field == index) {
                return true;
            }
            position += size();
            field++;
        }
        return false;
    }

    private boolean show(int count) {
        if (position >= windowStart && position + count <= windowEnd) {
            return true;
        }
        int wanted = Math.min(WINDOW_BYTES, length - position);
        windowStart = position;
        windowEnd = content.read(position, window, wanted) ? position + wanted : 0;
        return windowEnd > 0;
    }

    private int size() {
        int at = position - windowStart;
        int size = RecordReader.skipField(window, at, at + length - position) - at;
        if (size > length - position) {
            throw RecordReader.damaged();
        }
        return size;
    }

    private int type() {
        return Value.TEXT + (window[position - windowStart] & 1);
    }

    private int headerBytes() {
        return 1 + RecordReader.lengthBytes(window[position - windowStart]);
    }
}
