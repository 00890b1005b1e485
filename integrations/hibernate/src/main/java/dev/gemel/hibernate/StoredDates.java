package dev.gemel.hibernate;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.TimeZone;
import org.hibernate.HibernateException;
import org.jspecify.annotations.Nullable;

/**
 * The dates of a database that has one of sqlite-jdbc's date classes, as an imported one does. There a day or a time alone
 * is a point in time too. SQL's date functions want text, so values are turned into that and back.
 */
record StoredDates(String dateClass, boolean seconds, String format) {
    /** Null for the class {@code utc_text}, and where Hibernate has been told not to look at the database. */
    static @Nullable StoredDates of(@Nullable DatabaseMetaData database) {
        try {
            if (database == null || !DialectDetection.DRIVER_NAME.equals(database.getDriverName())) {
                return null;
            }
            try (Statement statement = database.getConnection().createStatement();
                    ResultSet row = statement.executeQuery(
                            "SELECT * FROM pragma_date_class, pragma_date_precision, pragma_date_string_format")) {
                row.next();
                return row.getString(1).equals("utc_text")
                        ? null
                        : new StoredDates(row.getString(1), row.getString(2).equals("seconds"), row.getString(3));
            }
        } catch (SQLException e) {
            throw new HibernateException("cannot read the database's date_class", e);
        }
    }

    /** SQL for the local day and time of a stored value, as text. */
    String toText(String value) {
        return switch (dateClass) {
            case "integer" ->
                "datetime((" + value + ")/" + (seconds ? "1" : "1000") + ".0,'unixepoch','localtime','subsec')";
            case "real" -> "datetime(" + value + ",'localtime','subsec')";
            default -> value;
        };
    }

    /** The reverse. */
    String fromText(String text) {
        return switch (dateClass) {
            case "integer" ->
                seconds
                        ? "unixepoch(" + text + ",'utc')"
                        : "cast(round(unixepoch(" + text + ",'utc','subsec')*1000) as integer)";
            case "real" -> "julianday(" + text + ",'utc')";
            default -> "datetime(" + text + ",'subsec')";
        };
    }

    /** What the driver stores when Hibernate binds this value, which it does in UTC for an instant. */
    String literal(TemporalAccessor value) {
        if (value.isSupported(ChronoField.INSTANT_SECONDS)) {
            return literal(Timestamp.from(Instant.from(value)), TimeZone.getTimeZone(ZoneOffset.UTC));
        }
        LocalDate day = value.isSupported(ChronoField.EPOCH_DAY) ? LocalDate.from(value) : LocalDate.EPOCH;
        LocalTime time = value.isSupported(ChronoField.NANO_OF_DAY) ? LocalTime.from(value) : LocalTime.MIDNIGHT;
        return literal(Timestamp.valueOf(LocalDateTime.of(day, time)), TimeZone.getDefault());
    }

    String literal(Timestamp moment, TimeZone zone) {
        long millis = moment.getTime();
        if (dateClass.equals("text")) {
            SimpleDateFormat text = new SimpleDateFormat(format, Locale.getDefault());
            text.setTimeZone(zone);
            return "'" + text.format(moment).replace("'", "''") + "'";
        }
        // In parentheses, or a minus before a negative one would start a comment.
        return dateClass.equals("real")
                ? "(" + (millis / 86_400_000.0 + 2_440_587.5) + ")"
                : "(" + millis / (seconds ? 1000 : 1) + ")";
    }
}
