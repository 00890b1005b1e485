package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** Writes SQL values as JSON text. */
final class JsonValues {
    private JsonValues() {}

    /** Text becomes a string unless a JSON function made it. */
    static ByteSink append(Value value, ByteSink out) {
        return switch (value.type()) {
            case Value.NULL -> out.append("null");
            case Value.TEXT -> value.isJson() ? out.append(value) : appendString(value, out);
            case Value.BLOB -> JsonText.write(requireJsonb(value).array(), value.offset(), value.end(), null, out);
            default -> Literals.of(value, false, out);
        };
    }

    static Value requireJsonb(Value blob) {
        if (!Jsonb.isBlob(blob)) {
            throw SqlException.data("JSON cannot hold BLOB values");
        }
        return blob;
    }

    static ByteSink appendString(Value text, ByteSink out) {
        return Literals.escapeJson(text.array(), text.offset(), text.end(), out.append('"'))
                .append('"');
    }
}
