package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** The JSON functions that read a document or build a new one, at one call site. */
final class JsonQueries {
    private static final byte[] USUAL_INDENT = {' ', ' ', ' ', ' '};

    // The flags of json_valid.
    private static final int STANDARD = 1;
    private static final int JSON5 = 2;
    private static final int LIKE_JSONB = 4;
    private static final int JSONB = 8;

    private final Call call;
    private final JsonDocument document = new JsonDocument();
    private final JsonPath path = new JsonPath();
    private final boolean binary;

    /** With {@code binary}, a result that is JSON is JSONB. */
    JsonQueries(Call call, boolean binary) {
        this.call = call;
        this.binary = binary;
    }

    /** Returns false if the document is NULL. */
    private boolean open() {
        if (!call.isNull(0)) {
            document.openOrKeep(call.text(0));
        }
        return !call.isNull(0);
    }

    /** The value at the path in an argument, or the root if there is no such argument. */
    private int target(int index) {
        if (index == call.count()) {
            return document.root;
        }
        return call.isNull(index)
                ? JsonPath.NOTHING
                : path.open(call.text(index)).find(document);
    }

    private int onlyTarget() {
        return open() ? target(1) : JsonPath.NOTHING;
    }

    void minify() {
        document.toJson(onlyTarget(), binary, call.builder(), call.out());
    }

    void pretty() {
        if (open()) {
            byte[] indent = call.count() == 1 || call.isNull(1)
                    ? USUAL_INDENT
                    : call.argument(1).asBytes();
            call.setText(JsonText.write(document.bytes, document.root, document.end, indent, call.builder()));
        }
    }

    void type() {
        int value = onlyTarget();
        if (value != JsonPath.NOTHING) {
            call.setText(call.builder().append(document.typeName(value)));
        }
    }

    void arrayLength() {
        int value = onlyTarget();
        if (value != JsonPath.NOTHING) {
            call.setInteger(document.type(value) == Jsonb.ARRAY ? document.length(value) : 0);
        }
    }

    void extract() {
        if (call.count() == 2) {
            int value = onlyTarget();
            if (value != JsonPath.NOTHING) {
                document.toSql(value, binary, call.builder(), call.out());
            }
        } else if (call.count() > 2 && open()) {
            ByteSink out = call.builder();
            for (int i = 1; i < call.count(); i++) {
                if (call.isNull(i)) {
                    return;
                }
                int value = target(i);
                out.append(i == 1 ? '[' : ',');
                if (value == JsonPath.NOTHING) {
                    out.append("null");
                } else {
                    document.write(value, out);
                }
            }
            setJson(out.append(']'));
        }
    }

    /** The operator {@code ->} if {@code asJson}, else {@code ->>}. */
    void arrow(boolean asJson) {
        int value = open() && !call.isNull(1) ? arrowPath().find(document) : JsonPath.NOTHING;
        if (value != JsonPath.NOTHING && asJson) {
            document.toJson(value, false, call.builder(), call.out());
        } else if (value != JsonPath.NOTHING) {
            document.toSql(value, false, call.builder(), call.out()).markJson(false);
        }
    }

    /** The right operand may be a path, an index, a step in brackets or a label. */
    private JsonPath arrowPath() {
        Value text = call.text(1);
        int first = text.length() == 0 ? '$' : text.array()[text.offset()];
        if (first == '$') {
            return path.open(text);
        }
        ByteSink whole = call.builder().append('$');
        if (call.argument(1).type() == Value.INTEGER) {
            whole.append(first == '-' ? "[#" : "[").append(text).append(']');
        } else if (first == '[' && text.length() >= 3 && text.array()[text.end() - 1] == ']') {
            whole.append(text);
        } else {
            whole.append('.').append('"').append(text).append('"');
        }
        return path.open(whole.array(), 0, whole.length());
    }

    void valid() {
        long flags = call.count() == 1 ? STANDARD : call.integer(1);
        if (flags < 1 || flags > (STANDARD | JSON5 | LIKE_JSONB | JSONB)) {
            throw SqlException.data("FLAGS parameter to json_valid() must be between 1 and 15");
        } else if (call.isNull(0)) {
            return;
        }
        Value text = call.text(0);
        if (Jsonb.isBlob(text)) {
            call.out()
                    .setBoolean(
                            (flags & LIKE_JSONB) != 0 || ((flags & JSONB) != 0 && JsonbCheck.firstFault(text) == 0));
        } else {
            JsonParser parser = document.parser;
            call.out()
                    .setBoolean(parser.parse(text)
                            && ((flags & JSON5) != 0 || ((flags & STANDARD) != 0 && parser.wasStandard())));
        }
    }

    void errorPosition() {
        Value text = call.text(0);
        JsonParser parser = document.parser;
        if (Jsonb.isBlob(text)) {
            call.setInteger(JsonbCheck.firstFault(text));
        } else {
            call.setInteger(parser.parse(text) ? 0 : 1L + Utf8.count(text.array(), text.offset(), parser.position()));
        }
    }

    void quote() {
        setJson(JsonValues.append(call.argument(0), call.builder()));
    }

    void array() {
        ByteSink out = call.builder().append('[');
        for (int i = 0; i < call.count(); i++) {
            JsonValues.append(call.argument(i), out.append(i > 0 ? "," : ""));
        }
        setJson(out.append(']'));
    }

    void object() {
        if (call.count() % 2 != 0) {
            throw SqlException.error("json_object() requires an even number of arguments");
        }
        ByteSink out = call.builder().append('{');
        for (int i = 0; i < call.count(); i += 2) {
            if (call.argument(i).type() != Value.TEXT) {
                throw SqlException.data("json_object() labels must be TEXT");
            }
            JsonValues.appendString(call.argument(i), out.append(i > 0 ? "," : ""));
            JsonValues.append(call.argument(i + 1), out.append(':'));
        }
        setJson(out.append('}'));
    }

    private void setJson(ByteSink text) {
        text.asText(call.out()).markJson(true);
        if (binary) {
            document.convert(call.out());
        }
    }
}
