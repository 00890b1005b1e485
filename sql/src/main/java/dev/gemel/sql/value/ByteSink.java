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
        }
    }

    public final void append(int b) {
        ensure(1);
        bytes[size++] = (byte) b;
    }

    public final void append(byte[] from, int offset, int length) {
        ensure(length);
        System.arraycopy(from, offset, bytes, size, length);
        size += length;
    }

    /** Appends a value's text or bytes; nothing for NULL. */
    public final void append(Value value) {
        if (value.type() >= Value.TEXT) {
            append(value.array(), value.offset(), value.length());
        } else {
            append(value.asString());
        }
    }

    public final void append(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        append(encoded, 0, encoded.length);
    }

    public final void repeat(int b, long count) {
        if (count > 0) {
            ensure(count);
            Arrays.fill(bytes, size, size + (int) count, (byte) b);
            size += (int) count;
        }
    }

    /** The low {@code count} bytes, big-endian. The caller has made room. */
    final void putBits(long bits, int count) {
        for (int shift = 8 * (count - 1); shift >= 0; shift -= 8) {
            bytes[size++] = (byte) (bits >>> shift);
        }
    }

    /** Points {@code into} at the content. */
    public final Value asText(Value into) {
        return into.point(Value.TEXT, bytes, 0, Limits.valueBytes(size));
    }

    public final byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }
}
