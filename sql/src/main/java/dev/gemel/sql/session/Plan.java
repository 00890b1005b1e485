package dev.gemel.sql.session;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** A statement with its parameters' registers and its compiled form. One command at a time uses it. */
final class Plan {
    final Parsed parsed;
    final Value[] parameters;
    boolean inUse;

    private final Programs programs;
    private Program program;
    private Program.Access access;
    private Catalog catalog;
    private int generation;

    /** The request that {@link #program} was compiled for. */
    private @Nullable KeyColumns keys;

    private boolean returnsKeys;

    Plan(Programs programs, Parsed parsed, Catalog catalog) {
        this.programs = programs;
        this.parsed = parsed;
        this.parameters = Value.array(parsed.parameterNames().size());
        this.catalog = catalog;
        generation = programs.generation();
        program = programs.compile(catalog, parsed, parameters);
        access = program.access();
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
                ? programs.compile(current, parsed, parameters)
                : programs.compile(current, keyed, parameters);
        access = program.access();
        returnsKeys = keyed != null;
        keys = wanted;
        catalog = current;
        generation = programs.generation();
    }
}
