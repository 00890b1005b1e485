package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The JSON functions that only read, at one call site. A document that comes again is not parsed again. */
final class JsonQueries {
    private static final byte[] USUAL_INDENT = {' ', ' ', ' ', ' '};

    // The flags of json_valid.
    private static final int STANDARD = 1;
    private static final int JSON5 = 2;
    private static final int JSONB = 4 | 8;

    private final Call call;
    private final Value source = new Value();
    private @Nullable JsonNode parsed;

    private JsonQueries(Call call) {
        this.call = call;
    }

    /** A function whose code is a method of this class. */
    static SqlFunction function(int minArguments, int maxArguments, boolean strict, Consumer<JsonQueries> method) {
        return new SqlFunction.OfScalar(
                minArguments,
                maxArguments,
                true,
                site -> new Call(site, strict, new Call.Body() {
                    private @Nullable JsonQueries queries;

                    @Override
                    public void apply(Call call) {
                        if (queries == null) {
                            queries = new JsonQueries(call);
                        }
                        method.accept(queries);
                    }
                }));
    }

    private JsonNode document() {
        Value text = call.text(0);
        if (parsed == null || Collation.BINARY.compare(text, source) != 0) {
            parsed = null; // its nodes point into the source, and parsing may fail
            parsed = JsonValues.document(source.copy(text));
        }
        return parsed;
    }

    /** The node at the path in argument {@code index}, or the root if there is no such argument. */
    private @Nullable JsonNode target(int index) {
        if (call.isNull(0)) {
            return null;
        }
        JsonNode root = document();
        if (index == call.count()) {
            return root;
        }
        return call.isNull(index) ? null : JsonValues.path(call.text(index)).find(root);
    }

    void minify() {
        JsonFunctions.setJson(call, document());
    }

    void pretty() {
        if (!call.isNull(0)) {
            ByteSink out = call.builder();
            document()
                    .write(
                            out,
                            call.count() == 1 || call.isNull(1)
                                    ? USUAL_INDENT
                                    : call.argument(1).asBytes(),
                            0);
            call.setText(out);
        }
    }

    void type() {
        JsonNode node = target(1);
        if (node != null) {
            call.setText(call.builder().append(node.kind.typeName));
        }
    }

    void arrayLength() {
        JsonNode node = target(1);
        if (node != null) {
            call.setInteger(node.kind == JsonNode.Kind.ARRAY ? node.children.size() : 0);
        }
    }

    void extract() {
        if (call.count() == 2) {
            JsonNode node = target(1);
            if (node != null) {
                JsonValues.toSql(node, call.builder(), call.out());
            }
        } else if (call.count() > 2 && !call.isNull(0)) {
            JsonNode found = new JsonNode(JsonNode.Kind.ARRAY);
            for (int i = 1; i < call.count(); i++) {
                JsonNode node = target(i);
                if (call.isNull(i)) {
                    return;
                }
                found.children.add(node == null ? new JsonNode(JsonNode.Kind.NULL) : node);
            }
            JsonFunctions.setJson(call, found);
        }
    }

    /** The operator {@code ->} if {@code asJson}, else {@code ->>}. */
    void arrow(boolean asJson) {
        JsonNode root = call.isNull(0) ? null : document();
        JsonNode node = root == null || call.isNull(1) ? null : arrowPath().find(root);
        if (node != null && asJson) {
            JsonFunctions.setJson(call, node);
        } else if (node != null) {
            JsonValues.toSql(node, call.builder(), call.out()).markJson(false);
        }
    }

    /** The right operand may be a path, an index, a step in brackets or a label. */
    private JsonPath arrowPath() {
        Value text = call.text(1);
        int first = text.length() == 0 ? '$' : text.array()[text.offset()];
        if (first == '$') {
            return JsonValues.path(text);
        }
        ByteSink path = call.builder().append('$');
        if (call.argument(1).type() == Value.INTEGER) {
            path.append(first == '-' ? "[#" : "[").append(text).append(']');
        } else if (first == '[' && text.length() >= 3 && text.array()[text.end() - 1] == ']') {
            path.append(text);
        } else {
            path.append(".\"").append(text).append('"');
        }
        return new JsonPath(path.array(), 0, path.length());
    }

    void valid() {
        long flags = call.count() == 1 ? STANDARD : call.integer(1);
        if (flags < 1 || flags > (STANDARD | JSON5 | JSONB)) {
            throw SqlException.data("FLAGS parameter to json_valid() must be between 1 and 15");
        } else if (call.isNull(0)) {
            return;
        }
        JsonParser parser = JsonValues.parser(call.text(0));
        boolean json5 = parser.parse() != null;
        if (!json5 && (flags & JSONB) != 0 && JsonValues.isJsonb(call.argument(0))) {
            throw JsonValues.jsonbRefused();
        }
        call.out().setBoolean(json5 && ((flags & JSON5) != 0 || ((flags & STANDARD) != 0 && parser.standard())));
    }

    void errorPosition() {
        Value text = call.text(0);
        JsonParser parser = JsonValues.parser(text);
        if (parser.parse() != null) {
            call.setInteger(0);
        } else if (JsonValues.isJsonb(text)) {
            throw JsonValues.jsonbRefused();
        } else {
            call.setInteger(1L + Utf8.count(text.array(), text.offset(), parser.position()));
        }
    }
}
