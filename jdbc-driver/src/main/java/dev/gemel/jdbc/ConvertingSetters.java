package dev.gemel.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** The setters of a prepared statement that come down to a few basic ones, and the methods that it must refuse. */
abstract class ConvertingSetters extends JdbcStatement implements PreparedStatement {
    ConvertingSetters(JdbcConnection connection, int resultSetType) {
        super(connection, resultSetType);
    }

    /** Binds any supported object. A calendar gives the zone in which a date or time is written. */
    abstract void bind(int index, @Nullable Object value, @Nullable Calendar calendar) throws SQLException;

    private @Nullable String ascii(@Nullable InputStream stream, long length) throws SQLException {
        byte[] bytes = Binding.bytes(stream, length);
        return bytes == null
                ? null
                : new String(
                        bytes, connection.followsSqliteJdbc() ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1);
    }

    @Override
    public final void setNull(int index, int type) throws SQLException {
        bind(index, null, null);
    }

    @Override
    public final void setNull(int index, int type, String typeName) throws SQLException {
        bind(index, null, null);
    }

    @Override
    public final void setBoolean(int index, boolean value) throws SQLException {
        setLong(index, value ? 1 : 0);
    }

    @Override
    public final void setByte(int index, byte value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setShort(int index, short value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setInt(int index, int value) throws SQLException {
        setLong(index, value);
    }

    @Override
    public final void setFloat(int index, float value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setDate(int index, @Nullable Date value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setTime(int index, @Nullable Time value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setObject(int index, @Nullable Object value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setBlob(int index, @Nullable Blob value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setClob(int index, @Nullable Clob value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setNClob(int index, @Nullable NClob value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setURL(int index, @Nullable URL value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setNString(int index, @Nullable String value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public final void setDate(int index, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        bind(index, value, calendar);
    }

    @Override
    public final void setTime(int index, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        bind(index, value, calendar);
    }

    @Override
    public final void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
            throws SQLException {
        bind(index, value, calendar);
    }

    @Override
    public final void setObject(int index, @Nullable Object value, int type) throws SQLException {
        bind(
                index,
                Binding.suits(value, type) || connection.followsSqliteJdbc() ? value : Binding.toType(value, type),
                null);
    }

    @Override
    public final void setObject(int index, @Nullable Object value, int type, int scale) throws SQLException {
        boolean scaled = (type == Types.DECIMAL || type == Types.NUMERIC) && !connection.followsSqliteJdbc();
        setObject(
                index,
                scaled && value instanceof BigDecimal decimal ? decimal.setScale(scale, RoundingMode.HALF_UP) : value,
                type);
    }

    @Override
    public final void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
        setObject(index, value, Errors.required(type, "type").getVendorTypeNumber());
    }

    @Override
    public final void setObject(int index, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(index, value, Errors.required(type, "type").getVendorTypeNumber(), scale);
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
        bind(index, ascii(value, Binding.ALL), null);
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value, long length) throws SQLException {
        bind(index, ascii(value, length), null);
    }

    @Override
    public final void setAsciiStream(int index, @Nullable InputStream value, int length) throws SQLException {
        bind(index, ascii(value, length), null);
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
        bind(index, Binding.bytes(value, Binding.ALL), null);
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value, long length) throws SQLException {
        bind(index, Binding.bytes(value, length), null);
    }

    @Override
    public final void setBinaryStream(int index, @Nullable InputStream value, int length) throws SQLException {
        bind(index, Binding.bytes(value, length), null);
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
        bind(index, Binding.text(value, Binding.ALL), null);
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value, long length) throws SQLException {
        bind(index, Binding.text(value, length), null);
    }

    @Override
    public final void setCharacterStream(int index, @Nullable Reader value, int length) throws SQLException {
        bind(index, Binding.text(value, length), null);
    }

    @Override
    public final void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
        bind(index, Binding.text(value, Binding.ALL), null);
    }

    @Override
    public final void setNCharacterStream(int index, @Nullable Reader value, long length) throws SQLException {
        bind(index, Binding.text(value, length), null);
    }

    @Override
    public final void setBlob(int index, @Nullable InputStream value) throws SQLException {
        bind(index, Binding.bytes(value, Binding.ALL), null);
    }

    @Override
    public final void setBlob(int index, @Nullable InputStream value, long length) throws SQLException {
        bind(index, Binding.bytes(value, length), null);
    }

    @Override
    public final void setClob(int index, @Nullable Reader value) throws SQLException {
        bind(index, Binding.text(value, Binding.ALL), null);
    }

    @Override
    public final void setClob(int index, @Nullable Reader value, long length) throws SQLException {
        bind(index, Binding.text(value, length), null);
    }

    @Override
    public final void setNClob(int index, @Nullable Reader value) throws SQLException {
        bind(index, Binding.text(value, Binding.ALL), null);
    }

    @Override
    public final void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
        bind(index, Binding.text(value, length), null);
    }

    @Deprecated
    @Override
    public final void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
        throw Errors.unsupported("setUnicodeStream");
    }

    @Override
    public final void setRef(int index, Ref value) throws SQLException {
        throw Errors.unsupported("the type Ref");
    }

    @Override
    public final void setArray(int index, Array value) throws SQLException {
        throw Errors.unsupported("the type Array");
    }

    @Override
    public final void setRowId(int index, RowId value) throws SQLException {
        throw Errors.unsupported("the type RowId");
    }

    @Override
    public final void setSQLXML(int index, SQLXML value) throws SQLException {
        throw Errors.unsupported("the type SQLXML");
    }
}
