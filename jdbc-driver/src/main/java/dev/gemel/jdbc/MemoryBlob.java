package dev.gemel.jdbc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of a BLOB value. Changing it does not change the database. */
final class MemoryBlob implements Blob {
    private byte @Nullable [] content;

    MemoryBlob(byte[] content) {
        this.content = content;
    }

    /** Checks a position, counted from 1, that may be just past the end, and returns it as an offset. */
    static int offset(long position, int length) throws SQLException {
        if (position < 1 || position > length + 1L) {
            throw Errors.misuse("position " + position + " is outside a value of length " + length);
        }
        return (int) position - 1;
    }

    /** Checks that {@code length} elements from {@code offset} lie within {@code size}. */
    static void checkRange(long offset, long length, int size) throws SQLException {
        if (offset < 0 || length < 0 || length > size - offset) {
            throw Errors.misuse(length + " elements from offset " + offset + " are outside a value of length " + size);
        }
    }

    private byte[] content() throws SQLException {
        if (content == null) {
            throw Errors.misuse("the Blob has been freed");
        }
        return content;
    }

    @Override
    public long length() throws SQLException {
        return content().length;
    }

    @Override
    public byte[] getBytes(long position, int length) throws SQLException {
        byte[] bytes = content();
        int from = offset(position, bytes.length);
        Errors.notNegative(length, "length");
        return Arrays.copyOfRange(bytes, from, from + Math.min(length, bytes.length - from));
    }

    @Override
    public InputStream getBinaryStream() throws SQLException {
        return new ByteArrayInputStream(content());
    }

    @Override
    public InputStream getBinaryStream(long position, long length) throws SQLException {
        checkRange(position - 1, length, content().length);
        return new ByteArrayInputStream(content(), (int) position - 1, (int) length);
    }

    @Override
    public long position(byte[] pattern, long start) throws SQLException {
        byte[] bytes = content();
        int length = Errors.required(pattern, "pattern").length;
        for (int i = offset(start, bytes.length); i + length <= bytes.length; i++) {
            if (Arrays.equals(bytes, i, i + length, pattern, 0, length)) {
                return i + 1L;
            }
        }
        return -1;
    }

    @Override
    public long position(Blob pattern, long start) throws SQLException {
        return position(Errors.required(pattern, "pattern").getBytes(1, (int) pattern.length()), start);
    }

    @Override
    public int setBytes(long position, byte[] bytes) throws SQLException {
        return setBytes(position, bytes, 0, Errors.required(bytes, "bytes").length);
    }

    @Override
    public int setBytes(long position, byte[] bytes, int offset, int length) throws SQLException {
        byte[] target = content();
        int at = offset(position, target.length);
        checkRange(offset, length, Errors.required(bytes, "bytes").length);
        if (at + length > target.length) {
            target = Arrays.copyOf(target, at + length);
            content = target;
        }
        System.arraycopy(bytes, offset, target, at, length);
        return length;
    }

    @Override
    public OutputStream setBinaryStream(long position) throws SQLException {
        int start = offset(position, content().length);
        return new OutputStream() {
            private long next = start + 1L;

            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    next += setBytes(next, bytes, offset, length);
                } catch (SQLException e) {
                    throw new IOException(e);
                }
            }
        };
    }

    @Override
    public void truncate(long length) throws SQLException {
        checkRange(0, length, content().length);
        content = Arrays.copyOf(content(), (int) length);
    }

    @Override
    public void free() {
        content = null;
    }
}
