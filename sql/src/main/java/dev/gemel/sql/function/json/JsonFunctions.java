package dev.gemel.sql.function.json;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;

import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The JSON functions by name. Most that give JSON have a twin, {@code jsonb…}, which gives it as a blob. */
public final class JsonFunctions {
    /** Whether the function that is asked for is such a twin. */
    private final boolean binary;

    private JsonFunctions(boolean binary) {
        this.binary = binary;
    }

    public static @Nullable SqlFunction find(String name) {
        boolean binary = name.startsWith("jsonb");
        JsonFunctions functions = new JsonFunctions(binary);
        SqlFunction found = functions.withTwin(binary ? "json" + name.substring("jsonb".length()) : name);
        return found != null ? found : functions.withoutTwin(name);
    }

    private @Nullable SqlFunction withTwin(String name) {
        return switch (name) {
            case "json" -> reading(1, 1, true, JsonQueries::minify);
            case "json_extract" -> reading(0, MAX_ARGUMENTS, false, JsonQueries::extract);
            case "json_array" -> reading(0, MAX_ARGUMENTS, false, JsonQueries::array);
            case "json_object" -> reading(0, MAX_ARGUMENTS, false, JsonQueries::object);
            case "json_set" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.SET));
            case "json_insert" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.INSERT));
            case "json_replace" -> editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.REPLACE));
            case "json_array_insert" ->
                editing(0, MAX_ARGUMENTS, edits -> edits.put(name, JsonEdits.Edit.ARRAY_INSERT));
            case "json_remove" -> editing(0, MAX_ARGUMENTS, JsonEdits::remove);
            case "json_patch" -> editing(2, 2, JsonEdits::patch);
            case "json_group_array" -> new SqlFunction.OfAggregate(1, 1, site -> new JsonGroup(false, binary));
            case "json_group_object" -> new SqlFunction.OfAggregate(2, 2, site -> new JsonGroup(true, binary));
            default -> null;
        };
    }

    private @Nullable SqlFunction withoutTwin(String name) {
        return switch (name) {
            case "json_pretty" -> reading(1, 2, false, JsonQueries::pretty);
            case "json_type" -> reading(1, 2, false, JsonQueries::type);
            case "json_array_length" -> reading(1, 2, false, JsonQueries::arrayLength);
            case "->" -> reading(2, 2, false, queries -> queries.arrow(true));
            case "->>" -> reading(2, 2, false, queries -> queries.arrow(false));
            case "json_valid" -> reading(1, 2, false, JsonQueries::valid);
            case "json_error_position" -> reading(1, 1, true, JsonQueries::errorPosition);
            case "json_quote" -> reading(1, 1, false, JsonQueries::quote);
            default -> null;
        };
    }

    public static @Nullable TableFunction findTable(String name) {
        return switch (name) {
            case "json_each", "json_tree", "jsonb_each", "jsonb_tree" ->
                new JsonRows(name.endsWith("tree"), name.startsWith("jsonb"));
            default -> null;
        };
    }

    private SqlFunction reading(int minArguments, int maxArguments, boolean strict, Consumer<JsonQueries> code) {
        return function(minArguments, maxArguments, strict, JsonQueries::new, code);
    }

    private SqlFunction editing(int minArguments, int maxArguments, Consumer<JsonEdits> code) {
        return function(minArguments, maxArguments, false, JsonEdits::new, code);
    }

    /** A function whose code is a method of an object that each call site has for itself. */
    private <T> SqlFunction function(
            int minArguments, int maxArguments, boolean strict, BiFunction<Call, Boolean, T> maker, Consumer<T> code) {
        return new SqlFunction.OfScalar(
                minArguments,
                maxArguments,
                true,
                site -> new Call(site, strict, new Call.Body() {
                    private @Nullable T own;

                    @Override
                    public void apply(Call call) {
                        if (own == null) {
                            own = maker.apply(call, binary);
                        }
                        code.accept(own);
                    }
                }));
    }
}
