package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** Writes SQL values as JSON. */
final class JsonValues {
    private static final int LAST_BINARY_TYPE = 12;

    private JsonValues() {}

    static SqlException jsonbRefused() {
        return SqlException.unsupported("JSONB");
    }

    /** Whether the value is a blob whose first bytes are a JSONB header that gives its length. */
    static boolean isJsonb(Value value) {
        if (value.type() != Value.BLOB || value.length() == 0) {
            return false;
        }
        int first = value.array()[value.offset()] & 0xFF;
        int sizeBytes = first >> 4 < 12 ? 0 : 1 << ((first >> 4) - 12);
        long size = sizeBytes == 0 ? first >> 4 : 0;
        for (int i = 1; i <= sizeBytes && i < value.length(); i++) {
            size = size << 8 | (value.array()[value.offset() + i] & 0xFF);
        }
        return (first & 15) <= LAST_BINARY_TYPE
                && ((first & 15) > 2 || size == 0)
                && 1 + sizeBytes + size == value.length();
    }

    /** Writes an SQL value as JSON. Text becomes a string unless a JSON function made it. */
    static ByteSink append(Value value, ByteSink out) {
        return switch (value.type()) {
            case Value.NULL -> out.append("null");
            case Value.TEXT -> value.isJson() ? out.append(value) : appendString(value, out);
            case Value.BLOB ->
                throw isJsonb(value) ? jsonbRefused() : SqlException.data("JSON cannot hold BLOB values");
            default -> Literals.of(value, false, out);
        };
    }

    static ByteSink appendString(Value text, ByteSink out) {
        return Literals.escapeJson(text.array(), text.offset(), text.end(), out.append('"'))
                .append('"');
    }
}
