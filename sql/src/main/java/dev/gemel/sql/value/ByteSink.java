package dev.gemel.sql.value;

import dev.gemel.sql.Limits;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A reusable buffer that grows at its end. */
public class ByteSink {
    private static final int KEPT_BYTES = 1 << 20;

    byte[] bytes = new byte[48];
    int size;

    public final byte[] array() {
        return bytes;
    }

    public final int length() {
        return size;
    }

    public final void clear() {
        size = 0;
        if (bytes.length > KEPT_BYTES) {
            bytes = new byte[48];
        }
    }

    /** Drops the bytes from {@code length} on. */
    public final void truncate(int length) {
        size = length;
    }

    /** Makes room for that many more bytes. */
    public final void ensure(long more) {
        if (more > bytes.length - size) {
            long needed = size + more;
            // A row or key has a little more than its largest value.
            Limits.valueBytes(needed - (1 << 16));
            bytes = Arrays.copyOf(bytes, (int)
                    Math.min(Integer.MAX_VALUE - 8, Math.max(needed + 64, size + size / 2L)));
            BufferMeter.add(bytes.length);
        }
    }

    public final ByteSink append(int b) {
        ensure(1);
        bytes[size++] = (byte) b;
        return this;
    }

    public final ByteSink append(byte[] from, int offset, int length) {
        ensure(length);
        System.arraycopy(from, offset, bytes, size, length);
        size += length;
        return this;
    }

    /** Appends a value's text or bytes; nothing for NULL. */
    public final ByteSink append(Value value) {
        if (value.type() >= Value.TEXT) {
            append(value.array(), value.offset(), value.length());
        } else if (value.type() == Value.INTEGER) {
            appendNumber(value.integer(), 0);
        } else {
            append(value.asString());
        }
        return this;
    }

    public final ByteSink append(String text) {
        ensure(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                byte[] rest = text.substring(i).getBytes(StandardCharsets.UTF_8);
                return append(rest, 0, rest.length);
            }
            bytes[size++] = (byte) text.charAt(i);
        }
        return this;
    }

    public final ByteSink appendRange(byte[] from, int start, int end) {
        return append(from, start, end - start);
    }

    /** Appends decimal digits, with zeros after the sign so that there are at least {@code width} bytes. */
    public final ByteSink appendNumber(long number, int width) {
        int length = Math.max(width, NumberText.length(number));
        ensure(length);
        NumberText.write(number, bytes, size, length);
        size += length;
        return this;
    }

    /** Puts {@code count} copies of a byte at {@code index}, and moves up what was there. */
    public final void insert(int index, int b, long count) {
        if (count > 0) {
            ensure(count);
            System.arraycopy(bytes, index, bytes, index + (int) count, size - index);
            Arrays.fill(bytes, index, index + (int) count, (byte) b);
            size += (int) count;
        }
    }

    public final ByteSink repeat(int b, long count) {
        if (count > 0) {
            ensure(count);
            Arrays.fill(bytes, size, size + (int) count, (byte) b);
            size += (int) count;
        }
        return this;
    }

    /** The low {@code count} bytes, big-endian. The caller has made room for eight. */
    final void putBits(long bits, int count) {
        RecordReader.LONGS.set(bytes, size, bits << (64 - 8 * count));
        size += count;
    }

    /** Points {@code into} at the content. */
    public final Value asText(Value into) {
        return into.point(Value.TEXT, bytes, 0, Limits.valueBytes(size));
    }

    public final boolean hasSameBytes(ByteSink other) {
        return Arrays.equals(bytes, 0, size, other.bytes, 0, other.size);
    }

    /** Compares as unsigned bytes. */
    public final int compareBytes(ByteSink other) {
        return Arrays.compareUnsigned(bytes, 0, size, other.bytes, 0, other.size);
    }

    public final byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }
}
