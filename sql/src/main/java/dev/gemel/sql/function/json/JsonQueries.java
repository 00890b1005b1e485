package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** The JSON functions that only read, at one call site. */
final class JsonQueries {
    private static final byte[] USUAL_INDENT = {' ', ' ', ' ', ' '};

    // The flags of json_valid.
    private static final int STANDARD = 1;
    private static final int JSON5 = 2;
    private static final int JSONB = 4 | 8;

    private final Call call;
    private final JsonDocument document = new JsonDocument();
    private final JsonPath path = new JsonPath();
    private final JsonCheck check = new JsonCheck();

    JsonQueries(Call call) {
        this.call = call;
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
        JsonFunctions.setJson(call, document.write(onlyTarget(), call.builder()));
    }

    void pretty() {
        if (open()) {
            byte[] indent = call.count() == 1 || call.isNull(1)
                    ? USUAL_INDENT
                    : call.argument(1).asBytes();
            ByteSink out = call.builder();
            JsonText.format(document.bytes, document.root, document.end, indent, out);
            call.setText(out);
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
            call.setInteger(document.bytes[value] == '[' ? document.length(value) : 0);
        }
    }

    void extract() {
        if (call.count() == 2) {
            int value = onlyTarget();
            if (value != JsonPath.NOTHING) {
                document.toSql(value, call.builder(), call.out());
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
            JsonFunctions.setJson(call, out.append(']'));
        }
    }

    /** The operator {@code ->} if {@code asJson}, else {@code ->>}. */
    void arrow(boolean asJson) {
        int value = open() && !call.isNull(1) ? arrowPath().find(document) : JsonPath.NOTHING;
        if (value != JsonPath.NOTHING && asJson) {
            JsonFunctions.setJson(call, document.write(value, call.builder()));
        } else if (value != JsonPath.NOTHING) {
            document.toSql(value, call.builder(), call.out()).markJson(false);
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
        if (flags < 1 || flags > (STANDARD | JSON5 | JSONB)) {
            throw SqlException.data("FLAGS parameter to json_valid() must be between 1 and 15");
        } else if (call.isNull(0)) {
            return;
        }
        Value text = call.text(0);
        boolean standard = check.passes(text.array(), text.offset(), text.end());
        boolean json5 = standard || (flags != STANDARD && parser(text).parse());
        if (!json5 && (flags & JSONB) != 0 && JsonValues.isJsonb(call.argument(0))) {
            throw JsonValues.jsonbRefused();
        }
        call.out().setBoolean((json5 && (flags & JSON5) != 0) || (standard && (flags & STANDARD) != 0));
    }

    void errorPosition() {
        Value text = call.text(0);
        Json5Parser parser = parser(text);
        if (check.passes(text.array(), text.offset(), text.end()) || parser.parse()) {
            call.setInteger(0);
        } else if (JsonValues.isJsonb(text)) {
            throw JsonValues.jsonbRefused();
        } else {
            call.setInteger(1L + Utf8.count(text.array(), text.offset(), parser.position()));
        }
    }

    private Json5Parser parser(Value text) {
        return new Json5Parser(text.array(), text.offset(), text.end(), call.builder());
    }
}
