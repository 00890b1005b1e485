package dev.gemel.jdbc;

import dev.gemel.sql.value.Value;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.net.MalformedURLException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.Calendar;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns SQL values into Java objects. Text and blobs are read as numbers the way CAST reads them. */
final class Reading {
    private static final int UUID_BYTES = 16;

    private Reading() {}

    static boolean fitsLong(Value value) {
        double real = value.type() == Value.INTEGER ? 0 : value.asDouble();
        long number = Math.abs(real) < 0x1p63 ? 0 : value.asLong();
        return (number != Long.MAX_VALUE && number != Long.MIN_VALUE)
                || (Math.abs(real) == 0x1p63 && (value.type() != Value.REAL || real < 0));
    }

    /** Drops a fraction, but refuses a number that does not fit. */
    static long toLong(Value value) throws SQLException {
        if (!fitsLong(value)) {
            throw Errors.outOfRange(value.asString());
        }
        return value.asLong();
    }

    private static long inRange(long number, long minimum, long maximum) throws SQLException {
        if (number < minimum || number > maximum) {
            throw Errors.outOfRange(Long.toString(number));
        }
        return number;
    }

    static boolean toBoolean(Value value) {
        return value.asDouble() != 0
                || (value.type() == Value.TEXT && value.asString().equalsIgnoreCase("true"));
    }

    /** Converts a value, as {@code sqliteJdbc} does if there is one and it knows the type. */
    @SuppressWarnings("unchecked") // the class of a primitive cannot cast to its own box
    static <T> @Nullable T to(
            Class<T> type, Value value, @Nullable Calendar calendar, @Nullable SqliteJdbcValues sqliteJdbc)
            throws SQLException {
        try {
            if (sqliteJdbc != null && sqliteJdbc.reads(type, value)) {
                return (T) sqliteJdbc.read(type, value, calendar);
            }
            return value.isNull() ? null : (T) convert(type.getName(), value, calendar);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException | MalformedURLException e) {
            throw Errors.cannotConvert(value.asString(), type.getSimpleName(), e);
        }
    }

    private static @Nullable Object convert(String type, Value value, @Nullable Calendar calendar)
            throws SQLException, MalformedURLException {
        return switch (type) {
            case "java.lang.String" -> value.asString();
            case "[B" -> value.asBytes();
            case "java.lang.Long", "long" -> toLong(value);
            case "java.lang.Integer", "int" -> (int) inRange(toLong(value), Integer.MIN_VALUE, Integer.MAX_VALUE);
            case "java.lang.Short", "short" -> (short) inRange(toLong(value), Short.MIN_VALUE, Short.MAX_VALUE);
            case "java.lang.Byte", "byte" -> (byte) inRange(toLong(value), Byte.MIN_VALUE, Byte.MAX_VALUE);
            case "java.lang.Double", "double" -> value.asDouble();
            case "java.lang.Float", "float" -> (float) value.asDouble();
            case "java.lang.Boolean", "boolean" -> toBoolean(value);
            case "java.math.BigDecimal", "java.lang.Number" -> toDecimal(value);
            case "java.math.BigInteger" -> toDecimal(value).toBigInteger();
            case "java.util.UUID" -> toUuid(value);
            case "java.net.URL" -> URI.create(value.asString()).toURL();
            case "java.sql.Blob" -> new MemoryBlob(value.asBytes());
            case "java.sql.Clob", "java.sql.NClob" -> new MemoryClob(value.asString());
            case "java.io.InputStream" -> new ByteArrayInputStream(value.asBytes());
            case "java.io.Reader" -> new StringReader(value.asString());
            default -> Moment.convert(type, value, calendar);
        };
    }

    private static BigDecimal toDecimal(Value value) {
        if (value.type() == Value.REAL) {
            BigDecimal decimal = BigDecimal.valueOf(value.asDouble());
            return decimal.scale() < 0 ? decimal.setScale(0) : decimal;
        }
        return value.type() == Value.INTEGER
                ? BigDecimal.valueOf(value.asLong())
                : new BigDecimal(value.asString().trim());
    }

    private static UUID toUuid(Value value) {
        byte[] bytes = value.asBytes();
        if (value.type() == Value.BLOB && bytes.length == UUID_BYTES) {
            ByteBuffer halves = ByteBuffer.wrap(bytes);
            return new UUID(halves.getLong(0), halves.getLong(Long.BYTES));
        }
        return UUID.fromString(value.asString());
    }
}
