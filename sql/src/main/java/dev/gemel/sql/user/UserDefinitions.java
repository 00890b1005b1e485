package dev.gemel.sql.user;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** A connection's own functions, collations and tokenizers. JDBC gives it as {@code connection.unwrap(UserDefinitions.class)}. */
public interface UserDefinitions {
    /**
     * Adds or replaces a scalar function.
     *
     * @param arity the number of arguments, or -1 for any
     * @param deterministic whether it may be used in indexes and generated columns
     */
    void createFunction(String name, int arity, boolean deterministic, UserScalar function);

    /** Adds or replaces an aggregate function; {@code groups} makes the state of each group. */
    void createAggregate(String name, int arity, Supplier<? extends UserAggregate> groups);

    /** Adds or replaces a collation: texts compare as the unsigned bytes of their sort keys do. */
    void createCollation(String name, Function<String, byte[]> sortKey);

    /**
     * Adds or replaces a tokenizer for full-text search. The built-in ones cannot be replaced.
     *
     * @param factory is given the words after the name in the {@code tokenize} option
     */
    void createTokenizer(String name, Function<List<String>, ? extends UserTokenizer> factory);
}
