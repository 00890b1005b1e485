package dev.gemel.sql.function.json;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;
import static dev.gemel.sql.function.SqlFunction.scalar;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The JSON functions by name, with the code of those that build or change a document. */
public final class JsonFunctions {
    private JsonFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        refuseJsonb(name);
        return switch (name) {
            case "json" -> JsonQueries.function(1, 1, true, JsonQueries::minify);
            case "json_pretty" -> JsonQueries.function(1, 2, false, JsonQueries::pretty);
            case "json_type" -> JsonQueries.function(1, 2, false, JsonQueries::type);
            case "json_array_length" -> JsonQueries.function(1, 2, false, JsonQueries::arrayLength);
            case "json_extract" -> JsonQueries.function(0, MAX_ARGUMENTS, false, JsonQueries::extract);
            case "->" -> JsonQueries.function(2, 2, false, queries -> queries.arrow(true));
            case "->>" -> JsonQueries.function(2, 2, false, queries -> queries.arrow(false));
            case "json_valid" -> JsonQueries.function(1, 2, false, JsonQueries::valid);
            case "json_error_position" -> JsonQueries.function(1, 1, true, JsonQueries::errorPosition);
            case "json_quote" ->
                scalar(1, 1, call -> setJson(call, JsonValues.append(call.argument(0), call.builder())));
            case "json_array" -> scalar(0, MAX_ARGUMENTS, JsonFunctions::array);
            case "json_object" -> scalar(0, MAX_ARGUMENTS, JsonFunctions::object);
            case "json_set" -> scalar(0, MAX_ARGUMENTS, call -> edit(call, name, JsonPath.Edit.SET));
            case "json_insert" -> scalar(0, MAX_ARGUMENTS, call -> edit(call, name, JsonPath.Edit.INSERT));
            case "json_replace" -> scalar(0, MAX_ARGUMENTS, call -> edit(call, name, JsonPath.Edit.REPLACE));
            case "json_array_insert" -> scalar(0, MAX_ARGUMENTS, call -> edit(call, name, JsonPath.Edit.ARRAY_INSERT));
            case "json_remove" -> scalar(0, MAX_ARGUMENTS, JsonFunctions::remove);
            case "json_patch" -> scalar(2, 2, JsonFunctions::patch);
            case "json_group_array" -> new SqlFunction.OfAggregate(1, 1, site -> new JsonGroup(false));
            case "json_group_object" -> new SqlFunction.OfAggregate(2, 2, site -> new JsonGroup(true));
            default -> null;
        };
    }

    public static @Nullable TableFunction findTable(String name) {
        if (name.equals("jsonb_each") || name.equals("jsonb_tree")) {
            refuseJsonb(name);
        }
        return name.equals("json_each") || name.equals("json_tree") ? new JsonRows(name.equals("json_tree")) : null;
    }

    private static void refuseJsonb(String name) {
        if (name.equals("jsonb") || name.startsWith("jsonb_")) {
            throw SqlException.unsupported("JSONB (the function " + name + ")");
        }
    }

    static void setJson(Call call, JsonNode node) {
        ByteSink out = call.builder();
        node.write(out);
        setJson(call, out);
    }

    private static void setJson(Call call, ByteSink json) {
        json.asText(call.out()).markJson(true);
    }

    private static void array(Call call) {
        ByteSink out = call.builder().append('[');
        for (int i = 0; i < call.count(); i++) {
            JsonValues.append(call.argument(i), out.append(i > 0 ? "," : ""));
        }
        setJson(call, out.append(']'));
    }

    private static void object(Call call) {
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
        setJson(call, out.append('}'));
    }

    private static void edit(Call call, String name, JsonPath.Edit edit) {
        if (call.count() > 0 && call.count() % 2 == 0) {
            throw SqlException.error(name + "() needs an odd number of arguments");
        } else if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        JsonNode root = JsonValues.document(call.text(0));
        for (int i = 1; i < call.count(); i += 2) {
            if (!call.isNull(i)) {
                root = JsonValues.path(call.text(i)).edit(root, edit, JsonValues.node(call.argument(i + 1)));
            }
        }
        setJson(call, root);
    }

    private static void remove(Call call) {
        if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        JsonNode root = JsonValues.document(call.text(0));
        for (int i = 1; i < call.count(); i++) {
            JsonPath path = call.isNull(i) ? null : JsonValues.path(call.text(i));
            if (path == null || path.isRoot()) {
                return;
            }
            path.edit(root, JsonPath.Edit.REMOVE, root);
        }
        setJson(call, root);
    }

    private static void patch(Call call) {
        JsonNode target = call.isNull(0) ? null : JsonValues.document(call.text(0));
        if (target != null && !call.isNull(1)) {
            setJson(call, merge(target, JsonValues.document(call.text(1))));
        }
    }

    /** The merge patch of RFC 7396. */
    private static JsonNode merge(@Nullable JsonNode target, JsonNode patch) {
        if (patch.kind != JsonNode.Kind.OBJECT) {
            return patch;
        }
        JsonNode merged = target != null && target.kind == patch.kind ? target : new JsonNode(patch.kind);
        for (JsonNode member : patch.children) {
            JsonNode label = Objects.requireNonNull(member.label);
            int index = merged.indexOf(label);
            if (member.kind == JsonNode.Kind.NULL) {
                if (index >= 0) {
                    merged.children.remove(index);
                }
            } else if (index >= 0) {
                merged.replace(index, merge(merged.children.get(index), member));
            } else {
                merged.append(label, merge(null, member));
            }
        }
        return merged;
    }
}
