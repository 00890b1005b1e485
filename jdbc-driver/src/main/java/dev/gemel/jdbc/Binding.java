package dev.gemel.jdbc;

import dev.gemel.sql.Limits;
import dev.gemel.sql.value.Value;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns Java objects into SQL values. */
final class Binding {
    /** In place of a length: to the end of the stream. */
    static final long ALL = Long.MAX_VALUE;

    private static final int EXACT_DIGITS = 15;

    private Binding() {}

    /** Binds a value that has the same form in every database. For any other, it returns false. */
    static boolean setPlain(Value target, @Nullable Object value) {
        if (value == null) {
            target.setNull();
        } else if (value instanceof String text) {
            target.setText(text);
        } else if (value instanceof byte[] bytes) {
            System.arraycopy(bytes, 0, target.reserve(Value.BLOB, bytes.length), 0, bytes.length);
        } else if (value instanceof Long || value instanceof Integer || value instanceof Short) {
            target.setLong(((Number) value).longValue());
        } else if (value instanceof Double || value instanceof Float) {
            target.setDouble(((Number) value).doubleValue());
        } else if (value instanceof Boolean truth) {
            target.setLong(truth ? 1 : 0);
        } else {
            return false;
        }
        return true;
    }

    /** Turns any other value into one that {@link #setPlain} takes, for the date class {@code utc_text}. */
    static @Nullable Object toPlain(Object value, @Nullable Calendar calendar) throws SQLException {
        if (value instanceof Number number) {
            return toPlain(number instanceof BigDecimal decimal ? decimal : new BigDecimal(number.toString()));
        } else if (isStream(value)) {
            return contentOf(value);
        } else if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof CharSequence
                || value instanceof Character
                || value instanceof UUID
                || value instanceof URL) {
            return value.toString();
        }
        try {
            String moment = Moment.write(value, calendar);
            if (moment == null) {
                throw Errors.unsupported("a parameter of " + value.getClass());
            }
            return moment;
        } catch (DateTimeException e) {
            // Such as 29 February 1500, which only the Julian calendar has.
            throw Errors.cannotConvert(value.toString(), "a date of SQL's calendar", e);
        }
    }

    /** A decimal binds as a number where one can hold it, and else as text, so that no digit is lost. */
    private static Object toPlain(BigDecimal decimal) {
        int scale = decimal.scale();
        if (decimal.precision() <= EXACT_DIGITS && scale >= 0 && scale <= EXACT_DIGITS) {
            // Both operands are exact, so the quotient is the nearest real, and that keeps so few digits.
            long digits = decimal.scaleByPowerOfTen(scale).longValue();
            return scale == 0 ? (Object) digits : (Object) (digits / Math.pow(10, scale));
        }
        double real = decimal.doubleValue();
        if (Math.abs(real) <= 0x1p63
                && BigDecimal.valueOf(decimal.longValue()).compareTo(decimal) == 0
                && (decimal.scale() <= 0 || Math.abs(real) >= 0x1p53)) {
            return decimal.longValue();
        }
        boolean exact = Double.isFinite(real)
                && (BigDecimal.valueOf(real).compareTo(decimal) == 0 || new BigDecimal(real).compareTo(decimal) == 0);
        return exact ? (Object) real : decimal.toString();
    }

    static boolean isStream(Object value) {
        return value instanceof Blob
                || value instanceof Clob
                || value instanceof InputStream
                || value instanceof Reader;
    }

    /** Reads what {@link #isStream} accepts into a string or an array of bytes. */
    static @Nullable Object contentOf(Object value) throws SQLException {
        if (value instanceof Blob blob) {
            return bytes(blob.getBinaryStream(), ALL);
        } else if (value instanceof Clob clob) {
            return text(clob.getCharacterStream(), ALL);
        }
        return value instanceof InputStream stream ? bytes(stream, ALL) : text((Reader) value, ALL);
    }

    /** Whether {@link #toType} surely leaves the value as it is. */
    static boolean suits(@Nullable Object value, int type) {
        if (value instanceof String) {
            return type == Types.VARCHAR || type == Types.CHAR;
        } else if (value instanceof Long || value instanceof Integer) {
            return type == Types.BIGINT || type == Types.INTEGER;
        }
        return value == null || type == Types.TIMESTAMP;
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
