package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.Test;

final class ConversionTest extends InMemory {
    @Test
    void numbersLoseNothing() throws SQLException {
        assertTrue(row("SELECT 2 + 3 > ?", BigDecimal.ONE).getBoolean(1));
        BigDecimal wide = new BigDecimal("12345678901234567890.123456789");
        assertEquals(wide, row("SELECT ?", wide).getBigDecimal(1));
        assertEquals("real", row("SELECT typeof(?)", new BigDecimal("19.99")).getString(1));
        statement.execute("CREATE TABLE t(a BIGINT, b INT, c INT); INSERT INTO t VALUES (1, 5000000000, 'text')");
        ResultSet rows = row("SELECT *, 1, 1e30, NULL FROM t");
        assertEquals(
                List.of(1L, 5000000000L, "text", 1),
                List.of(rows.getObject(1), rows.getObject(2), rows.getObject(3), rows.getObject(4)));
        assertEquals(
                "22003", assertThrows(SQLException.class, () -> rows.getInt(2)).getSQLState());
        assertThrows(SQLException.class, () -> rows.getLong(5));
        assertEquals(0, rows.getInt(6));
        assertTrue(rows.wasNull());
        assertNull(rows.getObject(6, Integer.class));
    }

    @Test
    void aShortDecimalIsTheNearestReal() throws SQLException {
        long seed = Long.getLong("seed", 1);
        Random random = new Random(seed);
        for (int i = 0; i < 2000; i++) {
            BigDecimal decimal =
                    BigDecimal.valueOf(random.nextLong() % (long) Math.pow(10, 1 + i % 15), 1 + random.nextInt(15));
            assertEquals(decimal.doubleValue(), row("SELECT ?", decimal).getObject(1), "seed " + seed);
        }
    }

    @Test
    void timesBindAsTextThatSqlReads() throws SQLException {
        Instant instant = Instant.parse("2024-03-05T10:00:00.123456789Z");
        ResultSet rows = row(
                "SELECT ?1, date(?1), ?2, ?3, ?4",
                Timestamp.from(instant),
                OffsetDateTime.parse("2024-03-05T10:00+02:00"),
                Date.valueOf("2024-03-05"),
                LocalTime.of(7, 5));
        assertEquals("2024-03-05 10:00:00.123456789", rows.getString(1));
        assertEquals(instant, rows.getTimestamp(1).toInstant());
        assertEquals("2024-03-05", rows.getString(2));
        assertEquals("2024-03-05 08:00:00", rows.getString(3));
        assertEquals(Date.valueOf("2024-03-05"), rows.getDate(4));
        assertEquals(Time.valueOf("07:05:00"), rows.getTime(5));
        assertTrue(row("SELECT ? < CURRENT_TIMESTAMP", Instant.now().minusSeconds(60))
                .getBoolean(1));
    }

    @Test
    void everyStoredFormOfATimeIsRead() throws SQLException {
        ResultSet rows = row("SELECT '2024-03-05T10:00:00', '2024-03-05 10:00', '2024-03-05 12:00:00.000 +02:00',"
                + " '2024-03-05T10:00:00Z', julianday('2024-03-05 10:00'), 1709632800000, 'soon'");
        Instant instant = Instant.parse("2024-03-05T10:00:00Z");
        for (int i = 1; i <= 6; i++) {
            assertEquals(instant, rows.getObject(i, Instant.class), rows.getString(i));
        }
        Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
        assertEquals(instant.minusSeconds(9 * 3600), rows.getTimestamp(1, tokyo).toInstant());
        assertThrows(SQLDataException.class, () -> rows.getTimestamp(7));
        for (String text : List.of("2023-02-29 10:00:00", "2024-01-31 24:00:00", "2024-02-29 23:59:59.5")) {
            ResultSet both = row("SELECT ?1, unixepoch(?1, 'subsec') * 1000", text);
            assertEquals(both.getLong(2), both.getTimestamp(1).getTime(), text);
        }
        for (String text : List.of("2024-13-01 10:00:00", "2024-03-05 10:61:00", "2024-03-05 10:00:00.")) {
            assertThrows(SQLDataException.class, () -> row("SELECT ?", text).getTimestamp(1), text);
        }
    }

    @Test
    void largeObjectsStreamsAndUuids() throws Exception {
        Blob blob = connection.createBlob();
        blob.setBinaryStream(1).write(new byte[] {1, 2, 3});
        Clob clob = connection.createClob();
        clob.setString(1, "naïve 😀");
        UUID id = new UUID(1, 2);
        ResultSet rows =
                row("SELECT ?, ?, ?, ?, x'00000000000000010000000000000002'", blob, clob, new StringReader("read"), id);
        assertArrayEquals(new byte[] {2, 3}, rows.getBlob(1).getBytes(2, 10));
        assertArrayEquals(new byte[] {1, 2, 3}, rows.getBinaryStream(1).readAllBytes());
        assertEquals("😀", rows.getClob(2).getSubString(7, 2));
        assertEquals('r', rows.getCharacterStream(3).read());
        assertEquals(id, rows.getObject(4, UUID.class));
        assertEquals(id, rows.getObject(5, UUID.class));
        PreparedStatement select = connection.prepareStatement("SELECT ?");
        assertThrows(SQLDataException.class, () -> select.setBinaryStream(1, new ByteArrayInputStream(new byte[2]), 3));
        assertThrows(SQLFeatureNotSupportedException.class, () -> select.setObject(1, new Object()));
    }
}
