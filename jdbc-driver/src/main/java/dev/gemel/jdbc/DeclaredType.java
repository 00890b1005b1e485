package dev.gemel.jdbc;

import java.sql.Types;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A column's type as JDBC sees it.
 *
 * @param name in upper case, without its size
 * @param precision the declared size, else the digits that an integer or real can have, else 0
 */
record DeclaredType(String name, int jdbcType, int precision, int scale) {
    static DeclaredType parse(String declared) {
        int open = declared.indexOf('(');
        String name = (open < 0 ? declared : declared.substring(0, open)).trim().toUpperCase(Locale.ROOT);
        int type = jdbcType(name);
        if (open < 0) {
            return new DeclaredType(name, type, naturalPrecision(type), 0);
        }
        int comma = declared.indexOf(',', open);
        return new DeclaredType(name, type, number(declared, open + 1), comma < 0 ? 0 : number(declared, comma + 1));
    }

    /** The type of a column that declares none, from one of its values. */
    static DeclaredType of(@Nullable Object value) {
        if (value instanceof Number) {
            return parse(value instanceof Integer ? "INTEGER" : value instanceof Long ? "BIGINT" : "DOUBLE");
        }
        return parse(value == null ? "NUMERIC" : value instanceof String ? "TEXT" : "BLOB");
    }

    /** Whether {@code getObject} gives a {@code Long} for every integer in a column of this type. */
    static boolean isBigint(String declared) {
        for (int i = 0; i + 3 <= declared.length(); i++) {
            // Every getObject comes here, so the quick test is first.
            if (((declared.charAt(i + 2) | ' ') == 'g' && declared.regionMatches(true, i, "BIG", 0, 3))
                    || (i > 0 && declared.charAt(i + 2) == '8' && declared.regionMatches(true, i - 1, "INT8", 0, 4))) {
                return true;
            }
        }
        return false;
    }

    boolean isInteger() {
        return jdbcType == Types.INTEGER
                || jdbcType == Types.BIGINT
                || jdbcType == Types.SMALLINT
                || jdbcType == Types.TINYINT;
    }

    boolean numeric() {
        return Number.class.isAssignableFrom(javaClass()) || jdbcType == Types.NUMERIC || jdbcType == Types.DECIMAL;
    }

    /** What {@code getObject} gives for the values that such a column is meant for. */
    Class<?> javaClass() {
        return switch (jdbcType) {
            case Types.BIGINT -> Long.class;
            case Types.INTEGER, Types.SMALLINT, Types.TINYINT, Types.BOOLEAN -> Integer.class;
            case Types.DOUBLE -> Double.class;
            case Types.CHAR, Types.VARCHAR, Types.CLOB -> String.class;
            case Types.BLOB, Types.VARBINARY -> byte[].class;
            default -> Object.class;
        };
    }

    private static int jdbcType(String name) {
        return switch (name) {
            case "BOOLEAN", "BOOL", "BIT" -> Types.BOOLEAN;
            case "TINYINT", "BYTE" -> Types.TINYINT;
            case "SMALLINT", "INT2" -> Types.SMALLINT;
            case "DECIMAL", "DEC" -> Types.DECIMAL;
            case "CHAR", "CHARACTER", "NCHAR" -> Types.CHAR;
            case "CLOB", "NCLOB" -> Types.CLOB;
            case "BINARY", "VARBINARY", "LONGVARBINARY", "BYTEA" -> Types.VARBINARY;
            case "DATE" -> Types.DATE;
            case "TIME" -> Types.TIME;
            case "DATETIME" -> Types.TIMESTAMP;
            case "NUMERIC", "NUMBER", "NUM" -> Types.NUMERIC;
            default -> name.startsWith("TIMESTAMP") ? Types.TIMESTAMP : byAffinity(name);
        };
    }

    /** Names that say nothing, such as UUID or JSON, count as text, since any value can be read as text. */
    private static int byAffinity(String name) {
        if (name.contains("INT")) {
            return isBigint(name) ? Types.BIGINT : Types.INTEGER;
        }
        if (name.contains("CHAR") || name.contains("CLOB") || name.contains("TEXT")) {
            return Types.VARCHAR;
        }
        if (name.contains("BLOB")) {
            return Types.BLOB;
        }
        return name.contains("REAL") || name.contains("FLOA") || name.contains("DOUB") ? Types.DOUBLE : Types.VARCHAR;
    }

    private static int naturalPrecision(int type) {
        return switch (type) {
            case Types.BIGINT, Types.INTEGER, Types.SMALLINT, Types.TINYINT -> 19;
            case Types.DOUBLE -> 15;
            default -> 0;
        };
    }

    private static int number(String text, int from) {
        long number = 0;
        for (int i = from; i < text.length() && "0123456789 +".indexOf(text.charAt(i)) >= 0; i++) {
            if (Character.isDigit(text.charAt(i))) {
                number = Math.min(10 * number + text.charAt(i) - '0', Integer.MAX_VALUE);
            }
        }
        return (int) number;
    }
}
