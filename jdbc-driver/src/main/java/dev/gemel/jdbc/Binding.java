package dev.gemel.jdbc;

import dev.gemel.sql.Limits;
import dev.gemel.sql.value.Value;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns Java objects into SQL values. */
final class Binding {
    /** In place of a length: to the end of the stream. */
    static final long ALL = Long.MAX_VALUE;

    private Binding() {}

    static void set(Value target, @Nullable Object value, @Nullable Calendar calendar) throws SQLException {
        if (value == null) {
            target.setNull();
        } else if (value instanceof String text) {
            target.setText(text);
        } else if (value instanceof byte[] bytes) {
            System.arraycopy(bytes, 0, target.reserve(Value.BLOB, bytes.length), 0, bytes.length);
        } else if (value instanceof Number number) {
            setNumber(target, number);
        } else if (value instanceof Boolean truth) {
            target.setLong(truth ? 1 : 0);
        } else {
            set(target, simplify(value, calendar), null);
        }
    }

    private static void setNumber(Value target, Number number) {
        if (number instanceof Long || number instanceof Integer || number instanceof Short || number instanceof Byte) {
            target.setLong(number.longValue());
        } else if (number instanceof Double || number instanceof Float) {
            target.setDouble(number.doubleValue());
        } else {
            setDecimal(target, number instanceof BigDecimal decimal ? decimal : new BigDecimal(number.toString()));
        }
    }

    /** A decimal binds as a number where one can hold it, and else as text, so that no digit is lost. */
    private static void setDecimal(Value target, BigDecimal decimal) {
        double real = decimal.doubleValue();
        if (Math.abs(real) <= 0x1p63 && BigDecimal.valueOf(decimal.longValue()).compareTo(decimal) == 0) {
            if (decimal.scale() <= 0 || Math.abs(real) >= 0x1p53) {
                target.setLong(decimal.longValue());
                return;
            }
        }
        if (Double.isFinite(real)
                && (BigDecimal.valueOf(real).compareTo(decimal) == 0 || new BigDecimal(real).compareTo(decimal) == 0)) {
            target.setDouble(real);
        } else {
            target.setText(decimal.toString());
        }
    }

    /** Returns a string or an array of bytes. */
    private static @Nullable Object simplify(Object value, @Nullable Calendar calendar) throws SQLException {
        if (value instanceof Blob blob) {
            return bytes(blob.getBinaryStream(), ALL);
        } else if (value instanceof Clob clob) {
            return text(clob.getCharacterStream(), ALL);
        } else if (value instanceof InputStream stream) {
            return bytes(stream, ALL);
        } else if (value instanceof Reader reader) {
            return text(reader, ALL);
        } else if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof CharSequence
                || value instanceof Character
                || value instanceof UUID
                || value instanceof URL) {
            return value.toString();
        }
        String moment = Moment.write(value, calendar);
        if (moment == null) {
            throw Errors.unsupported("a parameter of " + value.getClass());
        }
        return moment;
    }

    /** Converts a value for {@code setObject} with a target type, where that changes what is stored. */
    static @Nullable Object toType(@Nullable Object value, int type) throws SQLException {
        try {
            return switch (type) {
                case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR ->
                    value instanceof Number || value instanceof Boolean ? value.toString() : value;
                case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.NUMERIC, Types.DECIMAL ->
                    value instanceof String text ? new BigDecimal(text.trim()) : value;
                case Types.REAL, Types.FLOAT, Types.DOUBLE ->
                    value instanceof String || value instanceof Number ? toDouble(value) : value;
                case Types.BOOLEAN, Types.BIT ->
                    value instanceof String text ? (Object) (text.equals("1") || text.equalsIgnoreCase("true")) : value;
                case Types.DATE ->
                    value instanceof Timestamp time
                            ? time.toLocalDateTime().toLocalDate()
                            : value instanceof LocalDateTime time ? time.toLocalDate() : value;
                default -> value;
            };
        } catch (NumberFormatException e) {
            throw Errors.cannotConvert(String.valueOf(value), "a number", e);
        }
    }

    private static Object toDouble(Object value) {
        return value instanceof Number number ? number.doubleValue() : Double.parseDouble(value.toString());
    }

    static byte @Nullable [] bytes(@Nullable InputStream stream, long length) throws SQLException {
        if (stream == null) {
            return null;
        }
        try {
            byte[] bytes = stream.readNBytes(wanted(length));
            checkRead(bytes.length, length);
            return bytes;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static @Nullable String ascii(@Nullable InputStream stream, long length) throws SQLException {
        byte[] bytes = bytes(stream, length);
        return bytes == null ? null : new String(bytes, StandardCharsets.ISO_8859_1);
    }

    static @Nullable String text(@Nullable Reader reader, long length) throws SQLException {
        if (reader == null) {
            return null;
        }
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[4096];
        int wanted = wanted(length);
        try {
            for (int read = 0; read >= 0 && text.length() < wanted; ) {
                read = reader.read(buffer, 0, Math.min(buffer.length, wanted - text.length()));
                text.append(buffer, 0, Math.max(read, 0));
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        checkRead(text.length(), length);
        return text.toString();
    }

    private static int wanted(long length) throws SQLException {
        Errors.notNegative(length, "length");
        if (length != ALL && length > Limits.VALUE_BYTES) {
            throw Errors.tooBig();
        }
        return (int) Math.min(length, Limits.VALUE_BYTES + 1L);
    }

    private static void checkRead(int read, long length) throws SQLException {
        if (read > Limits.VALUE_BYTES) {
            throw Errors.tooBig();
        }
        if (length != ALL && read < length) {
            throw new SQLDataException("the stream ended after " + read + " of " + length + " elements", "22026");
        }
    }

    private static SQLException unreadable(IOException cause) {
        return new SQLException("cannot read a parameter's stream: " + cause.getMessage(), "58030", cause);
    }
}
