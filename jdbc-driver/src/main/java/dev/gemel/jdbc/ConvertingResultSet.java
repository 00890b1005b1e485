package dev.gemel.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The getters for Java types that are made from another one. */
abstract class ConvertingResultSet extends LabelledResultSet {
    /** Reads a column as any type. A time without an offset is in the calendar's zone. */
    abstract <T> @Nullable T convert(int column, Class<T> type, @Nullable Calendar calendar) throws SQLException;

    /** Throws, or returns the number if its high bits are to be dropped. */
    abstract long outOfRange(long number) throws SQLException;

    private long inRange(long number, long minimum, long maximum) throws SQLException {
        return number >= minimum && number <= maximum ? number : outOfRange(number);
    }

    @Override
    public final byte getByte(int column) throws SQLException {
        return (byte) inRange(getLong(column), Byte.MIN_VALUE, Byte.MAX_VALUE);
    }

    @Override
    public final short getShort(int column) throws SQLException {
        return (short) inRange(getLong(column), Short.MIN_VALUE, Short.MAX_VALUE);
    }

    @Override
    public final int getInt(int column) throws SQLException {
        return (int) inRange(getLong(column), Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public final float getFloat(int column) throws SQLException {
        return (float) getDouble(column);
    }

    @Override
    public final @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public final @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return getObject(column, BigDecimal.class);
    }

    @Override
    public final @Nullable Blob getBlob(int column) throws SQLException {
        return getObject(column, Blob.class);
    }

    @Override
    public final @Nullable Clob getClob(int column) throws SQLException {
        return getObject(column, Clob.class);
    }

    @Override
    public final @Nullable NClob getNClob(int column) throws SQLException {
        return getObject(column, NClob.class);
    }

    @Override
    public final @Nullable URL getURL(int column) throws SQLException {
        return getObject(column, URL.class);
    }

    @Override
    public final @Nullable InputStream getAsciiStream(int column) throws SQLException {
        return getObject(column, InputStream.class);
    }

    @Override
    public final @Nullable InputStream getBinaryStream(int column) throws SQLException {
        return getObject(column, InputStream.class);
    }

    @Override
    public final @Nullable Reader getCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public final @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public final @Nullable Date getDate(int column) throws SQLException {
        return convert(column, Date.class, null);
    }

    @Override
    public final @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, Date.class, calendar);
    }

    @Override
    public final @Nullable Time getTime(int column) throws SQLException {
        return convert(column, Time.class, null);
    }

    @Override
    public final @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, Time.class, calendar);
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return convert(column, Timestamp.class, null);
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, Timestamp.class, calendar);
    }

    @Override
    public final @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
        return getObject(column);
    }

    @Deprecated
    @Override
    public final @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        BigDecimal value = getBigDecimal(column);
        return value == null ? null : value.setScale(scale, RoundingMode.HALF_UP);
    }

    @Deprecated
    @Override
    public final InputStream getUnicodeStream(int column) throws SQLException {
        throw Errors.unsupported("getUnicodeStream");
    }

    @Override
    public final Ref getRef(int column) throws SQLException {
        throw Errors.unsupported("the type Ref");
    }

    @Override
    public final Array getArray(int column) throws SQLException {
        throw Errors.unsupported("the type Array");
    }

    @Override
    public final RowId getRowId(int column) throws SQLException {
        throw Errors.unsupported("the type RowId");
    }

    @Override
    public final SQLXML getSQLXML(int column) throws SQLException {
        throw Errors.unsupported("the type SQLXML");
    }
}
