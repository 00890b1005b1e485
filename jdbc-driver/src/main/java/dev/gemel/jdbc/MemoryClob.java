package dev.gemel.jdbc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A copy of a TEXT value. Changing it does not change the database. */
final class MemoryClob implements NClob {
    private @Nullable StringBuilder content;

    MemoryClob(String text) {
        content = new StringBuilder(text);
    }

    private StringBuilder content() throws SQLException {
        if (content == null) {
            throw Errors.misuse("the Clob has been freed");
        }
        return content;
    }

    @Override
    public long length() throws SQLException {
        return content().length();
    }

    @Override
    public String getSubString(long position, int length) throws SQLException {
        StringBuilder text = content();
        int from = MemoryBlob.offset(position, text.length());
        Errors.notNegative(length, "length");
        return text.substring(from, from + Math.min(length, text.length() - from));
    }

    @Override
    public Reader getCharacterStream() throws SQLException {
        return new StringReader(content().toString());
    }

    @Override
    public Reader getCharacterStream(long position, long length) throws SQLException {
        MemoryBlob.checkRange(position - 1, length, content().length());
        return new StringReader(getSubString(position, (int) length));
    }

    @Override
    public InputStream getAsciiStream() throws SQLException {
        return new ByteArrayInputStream(content().toString().getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public long position(String pattern, long start) throws SQLException {
        int found = content()
                .indexOf(
                        Errors.required(pattern, "pattern"),
                        MemoryBlob.offset(start, content().length()));
        return found < 0 ? -1 : found + 1L;
    }

    @Override
    public long position(Clob pattern, long start) throws SQLException {
        return position(Errors.required(pattern, "pattern").getSubString(1, (int) pattern.length()), start);
    }

    @Override
    public int setString(long position, String text) throws SQLException {
        int at = MemoryBlob.offset(position, content().length());
        content().replace(at, at + Errors.required(text, "text").length(), text);
        return text.length();
    }

    @Override
    public int setString(long position, String text, int offset, int length) throws SQLException {
        MemoryBlob.checkRange(offset, length, Errors.required(text, "text").length());
        return setString(position, text.substring(offset, offset + length));
    }

    @Override
    public OutputStream setAsciiStream(long position) throws SQLException {
        Writer writer = setCharacterStream(position);
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                writer.write(value & 0xff);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                writer.write(new String(bytes, offset, length, StandardCharsets.ISO_8859_1));
            }
        };
    }

    @Override
    public Writer setCharacterStream(long position) throws SQLException {
        int start = MemoryBlob.offset(position, content().length());
        return new Writer() {
            private long next = start + 1L;

            @Override
            public void write(char[] characters, int offset, int length) throws IOException {
                try {
                    next += setString(next, new String(characters, offset, length));
                } catch (SQLException e) {
                    throw new IOException(e);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public void truncate(long length) throws SQLException {
        MemoryBlob.checkRange(0, length, content().length());
        content().setLength((int) length);
    }

    @Override
    public void free() {
        content = null;
    }
}
