package dev.gemel.hibernate;

import jakarta.persistence.TemporalType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;

/**
 * SQL for dates and times. They are text and compare as text, so each result is spelt exactly as the driver binds that
 * value: no fraction, or 3, 6 or 9 digits of it. In a pattern, {@code ?2} and {@code ?3} are Hibernate's arguments.
 * A unit is the name of a {@code TemporalUnit}, a class that Hibernate 6 and 7 have in different packages.
 */
@SuppressWarnings("deprecation") // Hibernate's interface still speaks in TemporalType
final class DateSql {
    private static final String BILLION = "1000000000";

    private DateSql() {}

    static String literal(TemporalAccessor value, TemporalType type) {
        TemporalAccessor local = value;
        if (value.isSupported(ChronoField.INSTANT_SECONDS)) {
            local = LocalDateTime.ofInstant(Instant.from(value), ZoneOffset.UTC);
        } else if (value instanceof OffsetTime time) {
            local = time.withOffsetSameInstant(ZoneOffset.UTC);
        }
        String text = switch (type) {
            case DATE -> LocalDate.from(local).toString();
            case TIME -> time(LocalTime.from(local));
            case TIMESTAMP -> LocalDate.from(local) + " " + time(LocalTime.from(local));
        };
        return "'" + text + "'";
    }

    static String extract(String unit) {
        return switch (unit) {
            case "YEAR" -> field('Y');
            case "QUARTER" -> "((" + field('m') + "+2)/3)";
            case "MONTH" -> field('m');
            case "WEEK" -> field('V');
            case "DAY", "DAY_OF_MONTH" -> field('d');
            case "DAY_OF_WEEK" -> "(" + field('w') + "+1)";
            case "DAY_OF_YEAR" -> field('j');
            case "HOUR" -> field('H');
            case "MINUTE" -> field('M');
            case "SECOND" -> "cast(strftime('%f',?2) as real)";
            case "EPOCH" -> "unixepoch(?2)";
            default -> throw unsupported(unit);
        };
    }

    /** Adds {@code ?2} units to {@code ?3}. A day past the end of the month falls back to its last day, as in Java. */
    static String add(String unit, TemporalType type) {
        if (unit.equals("NANOSECOND") || unit.equals("NATIVE")) {
            return addNanos(type);
        }
        String modifiers = switch (unit) {
            case "YEAR" -> "(?2)||' years','floor'";
            case "QUARTER" -> "((?2)*3)||' months','floor'";
            case "MONTH" -> "(?2)||' months','floor'";
            default -> "((?2)*" + seconds(unit) + ")||' seconds'";
        };
        String whole = shifted(type, modifiers);
        return type == TemporalType.DATE ? whole : "(" + whole + "||substr(?3," + (wholeLength(type) + 1) + "))";
    }

    /** From {@code ?2} to {@code ?3}: calendar boundaries crossed for months and longer, else whole units elapsed. */
    static String difference(String unit) {
        return switch (unit) {
            case "YEAR" -> change(field('Y'));
            case "QUARTER" -> change("(" + field('Y') + "*4+" + extract(unit) + ")");
            case "MONTH" -> change("(" + field('Y') + "*12+" + field('m') + ")");
            case "NANOSECOND", "NATIVE" ->
                "(" + change("unixepoch(substr(?2,1,instr(?2||'.','.')-1))") + "*" + BILLION + "+" + change(nanos("?2"))
                        + ")";
            default -> "(cast(round(" + change("unixepoch(?2,'subsec')") + ",3) as integer)/" + seconds(unit) + ")";
        };
    }

    private static String addNanos(TemporalType type) {
        String total = "(" + nanos("?3") + "+cast(?2 as integer))";
        String fraction = "((" + total + "%" + BILLION + "+" + BILLION + ")%" + BILLION + ")";
        String whole = shifted(type, "((" + total + "-" + fraction + ")/" + BILLION + ")||' seconds'");
        if (type == TemporalType.DATE) {
            return whole;
        }
        // The marker anchors the replacement at the end, where groups of three zeros go.
        String digits = "printf('.%09d$'," + fraction + ")";
        for (String zeros : new String[] {".000000000$", "000000$", "000$", "$"}) {
            digits = "replace(" + digits + ",'" + zeros + "','')";
        }
        return "(" + whole + "||" + digits + ")";
    }

    /** SQL's date functions round to milliseconds, so they are given only the whole seconds. */
    private static String shifted(TemporalType type, String modifiers) {
        String function = switch (type) {
            case DATE -> "date";
            case TIME -> "time";
            case TIMESTAMP -> "datetime";
        };
        return function + "(substr(?3,1," + wholeLength(type) + ")," + modifiers + ")";
    }

    private static int wholeLength(TemporalType type) {
        return (type == TemporalType.TIME ? "00:00:00" : "0000-00-00 00:00:00").length();
    }

    private static String nanos(String argument) {
        return "cast(substr(substr(" + argument + ",instr(" + argument + "||'.','.')+1)||'000000000',1,9) as integer)";
    }

    private static String change(String ofFrom) {
        return "(" + ofFrom.replace("?2", "?3") + "-" + ofFrom + ")";
    }

    private static String field(char letter) {
        return "cast(strftime('%" + letter + "',?2) as integer)";
    }

    private static int seconds(String unit) {
        return switch (unit) {
            case "WEEK" -> 604_800;
            case "DAY" -> 86_400;
            case "HOUR" -> 3600;
            case "MINUTE" -> 60;
            case "SECOND" -> 1;
            default -> throw unsupported(unit);
        };
    }

    private static String time(LocalTime time) {
        String text = time.toString();
        return text.length() == "00:00".length() ? text + ":00" : text;
    }

    private static UnsupportedOperationException unsupported(String unit) {
        return new UnsupportedOperationException("Gemel does not support the unit " + unit + " here");
    }
}
