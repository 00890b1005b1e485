package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes every kind of value through sqlite-jdbc, imports the file, and does the same things to both databases. */
@SuppressWarnings("JavaUtilDate")
final class SameValuesTest extends OnDisk {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int ROUNDS = Boolean.getBoolean("gemel.soak") ? 8 : 1;
    private static final List<String> COLUMNS = List.of("stamp", "words", "whole", "fraction", "price", "anything");

    private interface Setter {
        void set(PreparedStatement statement, int index) throws SQLException;
    }

    private interface Getter {
        Object get(ResultSet rows, int column) throws SQLException;
    }

    private static final List<Getter> GETTERS = List.of(
            ResultSet::getObject,
            ResultSet::getString,
            ResultSet::getBytes,
            ResultSet::getBoolean,
            ResultSet::getByte,
            ResultSet::getShort,
            ResultSet::getInt,
            ResultSet::getLong,
            ResultSet::getFloat,
            ResultSet::getDouble,
            ResultSet::getBigDecimal,
            (rows, column) -> rows.getObject(column, Boolean.class),
            (rows, column) -> rows.getObject(column, String.class));

    private static final List<Getter> DATE_GETTERS = List.of(
            ResultSet::getDate,
            ResultSet::getTime,
            ResultSet::getTimestamp,
            (rows, column) -> rows.getDate(column, elsewhere()),
            (rows, column) -> rows.getTime(column, elsewhere()),
            (rows, column) -> rows.getTimestamp(column, elsewhere()),
            (rows, column) -> rows.getObject(column, Timestamp.class),
            (rows, column) -> rows.getObject(column, LocalDate.class),
            (rows, column) -> rows.getObject(column, LocalTime.class),
            (rows, column) -> rows.getObject(column, LocalDateTime.class));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            America/Sao_Paulo   | busy_timeout=1
            Asia/Kolkata        | date_class=integer&date_precision=seconds
            America/Los_Angeles | date_class=text
            Pacific/Auckland    | date_class=text
            Europe/Berlin       | date_class=text&date_string_format=d MMM yyyy'T'HH:mm:ssZZ
            America/New_York    | date_class=real
            Asia/Tokyo          | date_class=real
            """)
    void bothDatabasesAnswerAlike(String zone, String keys) throws SQLException {
        System.out.println("seed " + SEED);
        livingIn(zone);
        Random random = new Random(SEED + zone.hashCode());
        List<Setter> values = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            values.addAll(values(random));
        }
        try (Connection sqlite = sqlite("app.db", keys)) {
            run(sqlite, """
                    CREATE TABLE t(id INTEGER PRIMARY KEY, stamp TIMESTAMP, words TEXT, whole BIGINT, fraction REAL,
                        price DECIMAL(10, 2), anything);
                    CREATE INDEX by_stamp ON t(stamp);
                    INSERT INTO t(stamp, words, anything) VALUES ('2024-03-05 10:00:00', '', '2024-03-05');
                    """);
            insert(sqlite, values);
            try (Connection gemel = imported(keys)) {
                assertSameRows(sqlite, gemel);
                insert(sqlite, values);
                insert(gemel, values);
                for (Setter value : values) {
                    Setter other = values.get(random.nextInt(values.size()));
                    String column = COLUMNS.get(random.nextInt(COLUMNS.size()));
                    for (String sql : List.of(
                            "SELECT id FROM t WHERE @ = ?1 OR 0 AND ?2 ORDER BY id",
                            "SELECT count(*), sum(id) FROM t WHERE @ BETWEEN ?1 AND ?2",
                            "SELECT typeof(?1), hex(?1), max(@) > ?2 FROM t",
                            "UPDATE t SET anything = ?2 WHERE id % 16 = 0 AND @ >= ?1",
                            "DELETE FROM t WHERE id % 32 = 1 AND @ < ?1 AND anything IS NOT ?2")) {
                        String text = sql.replace("@", column);
                        assertEquals(apply(sqlite, text, value, other), apply(gemel, text, value, other), text);
                    }
                }
                assertSameRows(sqlite, gemel);
            }
        }
    }

    private static Calendar elsewhere() {
        return Calendar.getInstance(TimeZone.getTimeZone("Asia/Kathmandu"));
    }

    /** One value of each kind, by each setter that takes it. */
    private static List<Setter> values(Random random) {
        // From the year 1300, before the calendar changed, to 2600; and near now.
        long far = (long) ((random.nextDouble() - 0.51) * 4.1e13);
        long near = 1_500_000_000_000L + (long) (random.nextDouble() * 3e11);
        Instant instant = Instant.ofEpochMilli(near).plusNanos(random.nextInt(1000));
        LocalDateTime local = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        BigDecimal money = BigDecimal.valueOf(random.nextInt(100_000) * 10L, 2);
        byte[] bytes = new byte[1 + random.nextInt(8)];
        random.nextBytes(bytes);
        String text = "né " + random.nextInt();
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        List<Setter> all = new ArrayList<>();
        for (long millis : new long[] {far, near}) {
            all.addAll(List.of(
                    (s, i) -> s.setTimestamp(i, new Timestamp(millis)),
                    (s, i) -> s.setTimestamp(i, new Timestamp(millis), elsewhere()),
                    (s, i) -> s.setDate(i, Date.valueOf(new Date(millis).toLocalDate())),
                    (s, i) -> s.setDate(i, new Date(millis), elsewhere()),
                    (s, i) -> s.setTime(i, Time.valueOf(new Time(millis).toLocalTime())),
                    (s, i) -> s.setTime(i, new Time(millis), elsewhere()),
                    (s, i) -> s.setObject(i, new java.util.Date(millis)),
                    (s, i) -> s.setLong(i, millis)));
        }
        all.addAll(List.of(
                (s, i) -> s.setNull(i, Types.TIMESTAMP),
                (s, i) -> s.setBoolean(i, near % 2 == 0),
                (s, i) -> s.setByte(i, (byte) near),
                (s, i) -> s.setShort(i, (short) near),
                (s, i) -> s.setInt(i, (int) near),
                (s, i) -> s.setLong(i, 1L << 32),
                (s, i) -> s.setFloat(i, money.floatValue()),
                (s, i) -> s.setDouble(i, 0.5),
                (s, i) -> s.setDouble(i, near * 1e20),
                (s, i) -> s.setBigDecimal(i, money),
                (s, i) -> s.setString(i, text),
                (s, i) -> s.setString(i, "true"),
                (s, i) -> s.setBytes(i, bytes),
                (s, i) -> s.setBinaryStream(i, new ByteArrayInputStream(bytes), bytes.length),
                (s, i) -> s.setAsciiStream(i, new ByteArrayInputStream(encoded), encoded.length),
                (s, i) -> s.setCharacterStream(i, new StringReader(text), text.length()),
                (s, i) -> s.setObject(i, "12.50", Types.DECIMAL),
                (s, i) -> s.setObject(i, money, Types.DECIMAL, 0),
                (s, i) -> s.setObject(i, near, Types.VARCHAR),
                (s, i) -> s.setObject(i, Timestamp.from(instant), Types.DATE)));
        for (Object value : List.of(
                Timestamp.from(instant),
                instant,
                local,
                local.withSecond(0).withNano(0),
                local.toLocalDate(),
                local.toLocalTime(),
                local.atOffset(ZoneOffset.ofHours(2)),
                local.atZone(ZoneId.of("Europe/Paris")),
                local.toLocalTime().atOffset(ZoneOffset.ofHours(-3)),
                Duration.ofMillis(near),
                new BigDecimal("100.00"),
                new BigDecimal("1E+3"),
                BigDecimal.valueOf(near).divide(BigDecimal.valueOf(7), 20, RoundingMode.DOWN),
                BigInteger.valueOf(near).pow(2),
                BigInteger.TEN,
                (byte) near,
                (short) near,
                'c',
                true,
                money.floatValue(),
                new UUID(near, far),
                DayOfWeek.FRIDAY,
                TimeUnit.DAYS,
                CharBuffer.wrap(text),
                List.of(1, 2))) {
            all.add((s, i) -> s.setObject(i, value));
        }
        return all;
    }

    private static void insert(Connection connection, List<Setter> values) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (NULL, ?, ?, ?, ?, ?, ?)")) {
            for (Setter value : values) {
                for (int i = 1; i <= COLUMNS.size(); i++) {
                    value.set(insert, i);
                }
                insert.addBatch();
            }
            insert.executeBatch();
        }
        connection.setAutoCommit(true);
    }

    private static String apply(Connection connection, String sql, Setter first, Setter second) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            first.set(statement, 1);
            second.set(statement, 2);
            return statement.execute() ? InMemory.render(statement.getResultSet()) : "" + statement.getUpdateCount();
        }
    }

    /** Each getter has its own pass, since in SQLite one getter can convert the value that the next one sees. */
    private static void assertSameRows(Connection sqlite, Connection gemel) throws SQLException {
        for (int i = 0; i < GETTERS.size(); i++) {
            assertSame(sqlite, gemel, "SELECT * FROM t", GETTERS.get(i), "getter " + i);
        }
        // A real past any Julian day is nonsense there, and a count here.
        String dates = COLUMNS.stream()
                .map(column -> "iif(typeof(@) = 'real' AND @ NOT BETWEEN 0 AND 1e7 - 1, NULL, @)".replace("@", column))
                .collect(Collectors.joining(", ", "SELECT id, ", " FROM t"));
        for (int i = 0; i < DATE_GETTERS.size(); i++) {
            assertSame(sqlite, gemel, dates, DATE_GETTERS.get(i), "date getter " + i);
        }
    }

    private static void assertSame(Connection sqlite, Connection gemel, String sql, Getter getter, String what)
            throws SQLException {
        try (Statement there = sqlite.createStatement();
                Statement here = gemel.createStatement();
                ResultSet expected = there.executeQuery(sql + " ORDER BY id");
                ResultSet actual = here.executeQuery(sql + " ORDER BY id")) {
            while (expected.next()) {
                assertTrue(actual.next());
                for (int i = 1; i <= COLUMNS.size() + 1; i++) {
                    int column = i;
                    assertEquals(
                            read(expected, column, getter),
                            read(actual, column, getter),
                            () -> what + " of column " + column + ", " + read(actual, column, ResultSet::getObject));
                }
            }
            assertFalse(actual.next());
        }
    }

    private static String read(ResultSet rows, int column, Getter getter) {
        try {
            Object value = getter.get(rows, column);
            if (value instanceof byte[] bytes) {
                return HexFormat.of().formatHex(bytes);
            }
            return value == null
                    ? "null"
                    : value.getClass() + " " + (value instanceof java.util.Date date ? date.getTime() : value);
        } catch (SQLException | DateTimeException e) {
            return "refused";
        }
    }
}
