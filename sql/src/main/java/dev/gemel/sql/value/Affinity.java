package dev.gemel.sql.value;

import java.util.Locale;

/** The type that a column or an expression prefers. */
public enum Affinity {
    /** That of most expressions. It converts nothing, and in a comparison yields to the other side's. */
    NONE,
    /** That of a column without a type. It converts nothing. */
    BLOB,
    TEXT,
    NUMERIC,
    INTEGER,
    REAL;

    /** The affinity of a declared type, which may be empty. */
    public static Affinity of(String declaredType) {
        String type = declaredType.toUpperCase(Locale.ROOT);
        if (type.contains("INT")) {
            return INTEGER;
        } else if (type.contains("CHAR") || type.contains("CLOB") || type.contains("TEXT")) {
            return TEXT;
        } else if (type.isEmpty() || type.contains("BLOB")) {
            return BLOB;
        }
        return type.contains("REAL") || type.contains("FLOA") || type.contains("DOUB") ? REAL : NUMERIC;
    }

    public boolean isNumeric() {
        return this == NUMERIC || this == INTEGER || this == REAL;
    }

    /** The affinity that a comparison applies to both operands: NUMERIC, TEXT or BLOB. */
    public Affinity comparedWith(Affinity other) {
        if (isNumeric() || other.isNumeric()) {
            return NUMERIC;
        }
        return (this == TEXT && other == NONE) || (this == NONE && other == TEXT) ? TEXT : BLOB;
    }

    /** Returns the value as a column would store it: itself if that changes nothing, else in {@code scratch}. */
    public Value apply(Value value, Value scratch) {
        int type = value.type();
        if (this == TEXT) {
            return value.withBytes(scratch);
        }
        if (!isNumeric() || type == Value.NULL || type == Value.BLOB) {
            return value;
        }
        Value number = value;
        if (type == Value.TEXT) {
            byte[] bytes = value.array();
            int offset = value.offset();
            int length = value.length();
            boolean json = value.isJson();
            if (!NumberText.parse(value, scratch)) {
                // The scratch may be the value itself.
                return scratch.point(Value.TEXT, bytes, offset, length).markJson(json);
            }
            number = scratch;
        }
        if (this == REAL) {
            return number.type() == Value.INTEGER ? scratch.setDouble((double) number.integer()) : number;
        }
        return number.type() == Value.REAL && isWhole(number.real(), 0x1p63)
                ? scratch.setLong((long) number.real())
                : number;
    }

    /** {@code CAST}. */
    public Value cast(Value value, Value scratch) {
        if (value.isNull()) {
            return value;
        }
        if (this == INTEGER) {
            return scratch.setLong(value.asLong());
        } else if (this == REAL) {
            return scratch.setDouble(value.asDouble());
        } else if (this != NUMERIC) {
            Value bytes = value.withBytes(scratch);
            boolean json = bytes.isJson();
            return scratch.point(this == TEXT ? Value.TEXT : Value.BLOB, bytes.array(), bytes.offset(), bytes.length())
                    .markJson(json);
        } else if (value.isNumber()) {
            return value;
        }
        NumberText.parse(value, scratch);
        return scratch.type() == Value.REAL && isWhole(scratch.real(), 0x1p51)
                ? scratch.setLong((long) scratch.real())
                : scratch;
    }

    private static boolean isWhole(double real, double bound) {
        return real == Math.rint(real) && Math.abs(real) < bound;
    }
}
