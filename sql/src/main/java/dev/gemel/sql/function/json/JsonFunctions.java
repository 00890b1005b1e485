package dev.gemel.sql.function.json;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;
import static dev.gemel.sql.function.SqlFunction.scalar;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JSON functions by name, with the code of those that build a document. */
public final class JsonFunctions {
    private JsonFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        refuseJsonb(name);
        return switch (name) {
            case "json" -> reading(1, 1, true, JsonQueries::minify);
            case "json_pretty" -> reading(1, 2, false, JsonQueries::pretty);
            case "json_type" -> reading(1, 2, false, JsonQueries::type);
            case "json_array_length" -> reading(1, 2, false, JsonQueries::arrayLength);
            case "json_extract" -> reading(0, MAX_ARGUMENTS, false, JsonQueries::extract);
            case "->" -> reading(2, 2, false, queries -> queries.arrow(true));
            case "->>" -> reading(2, 2, false, queries -> queries.arrow(false));
            case "json_valid" -> reading(1, 2, false, JsonQueries::valid);
            case "json_error_position" -> reading(1, 1, true, JsonQueries::errorPosition);
            case "json_quote" ->
                scalar(1, 1, call -> setJson(call, JsonValues.append(call.argument(0), call.builder())));
            case "json_array" -> scalar(0, MAX_ARGUMENTS, JsonFunctions::array);
            case "json_object" -> scalar(0, MAX_ARGUMENTS, JsonFunctions::object);
            case "json_set" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.SET));
            case "json_insert" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.INSERT));
            case "json_replace" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.REPLACE));
            case "json_array_insert" ->
                editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.ARRAY_INSERT));
            case "json_remove" -> editing(0, MAX_ARGUMENTS, JsonEdits::remove);
            case "json_patch" -> editing(2, 2, JsonEdits::patch);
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

    private static SqlFunction reading(int minArguments, int maxArguments, boolean strict, Consumer<JsonQueries> code) {
        return function(minArguments, maxArguments, strict, JsonQueries::new, code);
    }

    private static SqlFunction editing(int minArguments, int maxArguments, Consumer<JsonEdits> code) {
        return function(minArguments, maxArguments, false, JsonEdits::new, code);
    }

    /** A function whose code is a method of an object that each call site has for itself. */
    private static <T> SqlFunction function(
            int minArguments, int maxArguments, boolean strict, Function<Call, T> maker, Consumer<T> code) {
        return new SqlFunction.OfScalar(
                minArguments,
                maxArguments,
                true,
                site -> new Call(site, strict, new Call.Body() {
                    private @Nullable T own;

                    @Override
                    public void apply(Call call) {
                        if (own == null) {
                            own = maker.apply(call);
                        }
                        code.accept(own);
                    }
                }));
    }

    private static void refuseJsonb(String name) {
        if (name.equals("jsonb") || name.startsWith("jsonb_")) {
            throw SqlException.unsupported("JSONB (the function " + name + ")");
        }
    }

    static void setJson(Call call, ByteSink json) {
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
}
