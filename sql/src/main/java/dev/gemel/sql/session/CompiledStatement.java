package dev.gemel.sql.session;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.BufferMeter;
import dev.gemel.sql.value.Value;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A statement with its parameters' registers and its compiled form. One command at a time uses it. */
final class CompiledStatement {
    /** A statement whose runs have left it with more buffers than this gives them up. */
    private static final long MAX_KEPT_BYTES = 256 << 10;

    /** Registers may go on pointing to a parameter's bytes. */
    private static final int LARGE_PARAMETER_BYTES = 1 << 15;

    final Parsed parsed;
    final Value[] parameters;

    /** Whether it is a query such as {@code SELECT 1}, a pool's check, which needs neither the schema nor a snapshot. */
    final boolean isConstantQuery;

    boolean inUse;

    /** Its key in the session's cache, if it has been there. */
    @Nullable
    String cachedAs;

    private final SharedPlans.@Nullable Entry shared;

    // What its runs have left it holding, how much of that the cache knows, and the meter of the present run.
    private long keptBytes;
    private long weighedBytes;
    private int meter;
    private long meteredAtStart;

    private final Programs programs;
    private Program program;
    private Program.Access access;
    private Catalog catalog;
    private int generation;

    /** The request that {@link #program} was compiled for. */
    private @Nullable KeyColumns keys;

    private boolean returnsKeys;

    CompiledStatement(Programs programs, Parsed parsed, Catalog catalog, SharedPlans.@Nullable Entry shared) {
        this.shared = shared;
        this.programs = programs;
        this.parsed = parsed;
        this.parameters = Value.array(parsed.parameterNames().size());
        this.catalog = catalog;
        isConstantQuery = isConstantQuery(parsed.statement());
        generation = programs.generation();
        program = programs.compile(catalog, parsed, parameters, shared);
        access = program.access();
    }

    private static boolean isConstantQuery(Statement statement) {
        if (!(statement instanceof Select select)
                || select.cores().size() > 1
                || !select.orderBy().isEmpty()
                || select.limit() != null) {
            return false;
        }
        ArrayDeque<Expression> parts = new ArrayDeque<>();
        if (select.cores().get(0) instanceof Select.Values values
                && values.rows().size() == 1) {
            parts.addAll(values.rows().get(0));
        } else if (select.cores().get(0) instanceof Select.Simple simple
                && simple.from().isEmpty()
                && simple.where() == null
                && simple.groupBy().isEmpty()
                && simple.having() == null
                && simple.windows().isEmpty()) {
            for (Select.Item item : simple.items()) {
                if (item instanceof Select.Result result) {
                    parts.add(result.expression());
                }
            }
        } else {
            return false;
        }
        for (Expression part = parts.poll(); part != null; part = parts.poll()) {
            if (part.query() != null) {
                return false;
            }
            parts.addAll(part.children());
        }
        return true;
    }

    /** About the heap that a statement's syntax tree and plan, or its operators, take. */
    static long guessBytes(String text) {
        return 2048 + 96L * text.length();
    }

    long weigh(String text) {
        weighedBytes = keptBytes;
        return guessBytes(text) + keptBytes;
    }

    boolean hasChangedWeight() {
        return weighedBytes != keptBytes;
    }

    void beforeRun() {
        meter = BufferMeter.counter();
        meteredAtStart = BufferMeter.read(meter);
    }

    /** Ends a run, finished or not. */
    void afterRun() {
        program.close();
        long now = BufferMeter.read(meter);
        keptBytes += Math.max(0, now - meteredAtStart);
        meteredAtStart = now;
        for (Value parameter : parameters) {
            keptBytes += parameter.type() >= Value.TEXT && parameter.length() > LARGE_PARAMETER_BYTES
                    ? parameter.length()
                    : 0;
        }
        if (keptBytes > MAX_KEPT_BYTES) {
            program.shed();
            keptBytes = 0;
        }
    }

    Program program() {
        return program;
    }

    Program.Access access() {
        return access;
    }

    /** Whether the program's rows are generated keys, and not the statement's result. */
    boolean returnsKeys() {
        return returnsKeys;
    }

    @SuppressWarnings("ReferenceEquality") // a catalog is replaced exactly when it changes
    boolean isCurrent(Catalog current) {
        return catalog == current && generation == programs.generation();
    }

    /** Compiles again if anything that the program depends on has changed. */
    @SuppressWarnings("ReferenceEquality") // a command keeps its one request
    void update(Catalog current, @Nullable KeyColumns wanted) {
        if (isCurrent(current) && (keys == wanted || (keys != null && keys.isSame(wanted)))) {
            return;
        }
        Statement keyed = wanted == null ? null : wanted.addTo(parsed.statement(), current);
        program = keyed == null
                ? programs.compile(current, parsed, parameters, shared)
                : programs.compile(current, keyed, parameters);
        access = program.access();
        returnsKeys = keyed != null;
        keys = wanted;
        catalog = current;
        generation = programs.generation();
    }
}
