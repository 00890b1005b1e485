package dev.gemel.sql.function.registry;

import static dev.gemel.sql.function.SqlFunction.MAX_ARGUMENTS;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.CoreFunctions;
import dev.gemel.sql.function.MathFunctions;
import dev.gemel.sql.function.Series;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.aggregate.AggregateFunctions;
import dev.gemel.sql.function.json.JsonFunctions;
import dev.gemel.sql.function.text.TextFunctions;
import dev.gemel.sql.function.time.TimeFunctions;
import dev.gemel.sql.user.UserAggregate;
import dev.gemel.sql.user.UserScalar;
import dev.gemel.sql.user.UserTokenizer;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The functions and collations of one connection. Those that the user registers come before the built-in ones. Built-in
 * families are searched in turn, the common ones first, so a family's code is not loaded until a statement needs it.
 */
public final class Functions {
    /** The arity of a function that takes any number of arguments. */
    public static final int ANY_ARITY = -1;

    /** By name, and then by arity. */
    private final Map<String, Map<Integer, SqlFunction>> registered = new HashMap<>();

    private final Map<String, Collation> collations = new HashMap<>();
    private final Map<String, Function<List<String>, ? extends UserTokenizer>> tokenizers = new HashMap<>();

    /** Throws if there is no such function, or none with that many arguments. */
    public SqlFunction resolve(String name, int argumentCount) {
        String key = fold(name);
        SqlFunction function = registered(key, argumentCount);
        if (function == null) {
            function = builtIn(key, argumentCount);
        }
        if (function != null && function.accepts(argumentCount)) {
            return function;
        } else if (argumentCount > MAX_ARGUMENTS) {
            throw SqlException.limit("too many arguments on function " + name);
        } else if (function != null || registered.containsKey(key)) {
            throw SqlException.error("wrong number of arguments to function " + name + "()");
        } else if (key.equals("bm25") || key.equals("highlight") || key.equals("snippet")) {
            throw SqlException.error("unable to use function " + name + " in the requested context");
        } else if (key.equals("load_extension")) {
            throw SqlException.unsupported("load_extension()");
        }
        throw SqlException.error("no such function: " + name);
    }

    public boolean isAggregate(String name, int argumentCount) {
        SqlFunction own = registered(fold(name), argumentCount);
        return (own != null ? own : builtIn(fold(name), argumentCount)) instanceof SqlFunction.OfAggregate;
    }

    /** Whether the user has registered no function or collation. */
    public boolean areAllBuiltIn() {
        return registered.isEmpty() && collations.isEmpty();
    }

    /** False when the user has registered a function that such a call would reach. */
    public boolean isBuiltIn(String name, int argumentCount) {
        return registered(fold(name), argumentCount) == null;
    }

    public @Nullable TableFunction tableFunction(String name) {
        String key = fold(name);
        if (key.startsWith("json")) {
            return JsonFunctions.findTable(key);
        }
        return key.equals("generate_series") ? new Series() : null;
    }

    public @Nullable Collation collation(String name) {
        Collation builtIn = Collation.builtIn(name);
        return builtIn != null ? builtIn : collations.get(fold(name));
    }

    /** Adds or replaces a scalar function. Plans made before do not see it. */
    public void register(String name, int arity, boolean deterministic, UserScalar function) {
        add(
                name,
                arity,
                new SqlFunction.OfScalar(
                        Math.max(arity, 0),
                        maxArguments(arity),
                        deterministic,
                        site -> UserCode.scalar(name, site, function)));
    }

    /** Adds or replaces an aggregate function; {@code groups} makes the state of each group. */
    public void register(String name, int arity, Supplier<? extends UserAggregate> groups) {
        add(
                name,
                arity,
                new SqlFunction.OfAggregate(
                        Math.max(arity, 0), maxArguments(arity), site -> UserCode.aggregate(name, site, groups)));
    }

    /** Adds or replaces a collation. The built-in ones cannot be replaced. */
    public void registerCollation(Collation collation) {
        if (Collation.builtIn(collation.name()) != null) {
            throw new SqlException(
                    SqlException.Kind.MISUSE,
                    "the collation " + collation.name() + " is built in and cannot be replaced");
        }
        collations.put(fold(collation.name()), collation);
    }

    public void registerTokenizer(String name, Function<List<String>, ? extends UserTokenizer> factory) {
        if (List.of("unicode61", "ascii", "porter", "trigram").contains(fold(name))) {
            throw new SqlException(
                    SqlException.Kind.MISUSE, "the tokenizer " + name + " is built in and cannot be replaced");
        }
        tokenizers.put(fold(name), Objects.requireNonNull(factory));
    }

    /** The factory that the user has registered under this name, or null. */
    public @Nullable Function<List<String>, ? extends UserTokenizer> tokenizer(String name) {
        return tokenizers.get(fold(name));
    }

    private static int maxArguments(int arity) {
        return arity == ANY_ARITY ? MAX_ARGUMENTS : arity;
    }

    private void add(String name, int arity, SqlFunction function) {
        if (name.isEmpty() || arity < ANY_ARITY || arity > MAX_ARGUMENTS) {
            throw new SqlException(
                    SqlException.Kind.MISUSE,
                    "a function needs a name, and from 0 to " + MAX_ARGUMENTS + " arguments or -1 for any number");
        }
        registered.computeIfAbsent(fold(name), key -> new HashMap<>()).put(arity, function);
    }

    private @Nullable SqlFunction registered(String key, int argumentCount) {
        Map<Integer, SqlFunction> byArity = registered.get(key);
        return byArity == null ? null : byArity.getOrDefault(argumentCount, byArity.get(ANY_ARITY));
    }

    private static @Nullable SqlFunction builtIn(String key, int argumentCount) {
        if (key.startsWith("json") || key.startsWith("->")) {
            return JsonFunctions.find(key);
        }
        boolean scalarExtreme = argumentCount != 1 && (key.equals("min") || key.equals("max"));
        SqlFunction function = scalarExtreme ? null : AggregateFunctions.find(key);
        function = function != null ? function : CoreFunctions.find(key);
        function = function != null ? function : TextFunctions.find(key);
        function = function != null ? function : MathFunctions.find(key);
        return function != null ? function : TimeFunctions.find(key);
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The names of all collations, the built-in ones last. */
    public List<String> collationNames() {
        List<String> names = new ArrayList<>();
        for (Collation collation : collations.values()) {
            names.add(collation.name());
        }
        names.addAll(List.of("RTRIM", "NOCASE", "BINARY"));
        return names;
    }
}
