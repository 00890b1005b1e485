package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;

/** Conversions between SQL values and JSON. */
final class JsonValues {
    private static final int LAST_BINARY_TYPE = 12;

    private JsonValues() {}

    /** Parses a document, given as bytes. The nodes point into them. */
    static JsonNode document(Value text) {
        JsonNode root = parser(text).parse();
        if (root == null) {
            throw isJsonb(text) ? jsonbRefused() : JsonParser.malformed();
        }
        return root;
    }

    static JsonParser parser(Value text) {
        return new JsonParser(text.array(), text.offset(), text.end());
    }

    static JsonPath path(Value text) {
        return new JsonPath(text.array(), text.offset(), text.end());
    }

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

    /** The node for what {@link #append} writes. */
    static JsonNode node(Value value) {
        if (value.type() == Value.REAL && Double.isInfinite(value.real())) {
            return JsonNode.leaf(JsonNode.Kind.REAL, new ByteSink().append(value.real() < 0 ? "-9e999" : "9e999"));
        }
        return document(append(value, new ByteSink()).asText(new Value()));
    }

    /** Sets {@code into} to the SQL value of a node; that of an array or object is its JSON. */
    static Value toSql(JsonNode node, ByteSink buffer, Value into) {
        buffer.clear();
        return switch (node.kind) {
            case NULL -> into.setNull();
            case TRUE, FALSE -> into.setBoolean(node.kind == JsonNode.Kind.TRUE);
            case INTEGER, REAL -> {
                NumberText.parse(into.point(Value.TEXT, node.bytes, node.start, node.end - node.start), into);
                yield into;
            }
            case TEXT -> JsonStrings.decode(node, buffer).asText(into);
            case ARRAY, OBJECT -> {
                node.write(buffer);
                yield buffer.asText(into).markJson(true);
            }
        };
    }
}
