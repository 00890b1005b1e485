package dev.gemel.sql.function;

import java.util.function.Function;

/** A function as the binder sees it: scalar or aggregate, with the argument counts that it takes. */
public sealed interface SqlFunction {
    /** The most arguments that any function takes. */
    int MAX_ARGUMENTS = 1000;

    int minArguments();

    int maxArguments();

    default boolean accepts(int argumentCount) {
        return argumentCount >= minArguments() && argumentCount <= maxArguments();
    }

    /**
     * A scalar function.
     *
     * @param deterministic whether it may be used in an index or a generated column, and be evaluated once per run of a
     *     statement when its arguments are constant (but not once per plan: date('now') counts as deterministic)
     */
    record OfScalar(int minArguments, int maxArguments, boolean deterministic, Function<CallSite, Scalar> factory)
            implements SqlFunction {
        public Scalar instantiate(CallSite site) {
            return factory.apply(site);
        }
    }

    /** An aggregate function, which can also be used over a window. */
    record OfAggregate(int minArguments, int maxArguments, Function<CallSite, Aggregate> factory)
            implements SqlFunction {
        public Aggregate instantiate(CallSite site) {
            return factory.apply(site);
        }
    }

    /** A deterministic function that looks at NULL arguments itself. */
    static OfScalar scalar(int minArguments, int maxArguments, Call.Body body) {
        return new OfScalar(minArguments, maxArguments, true, site -> new Call(site, false, body));
    }

    /** A deterministic function that gives NULL when any argument is NULL. */
    static OfScalar strict(int minArguments, int maxArguments, Call.Body body) {
        return new OfScalar(minArguments, maxArguments, true, site -> new Call(site, true, body));
    }
}
