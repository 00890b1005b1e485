package dev.gemel.sql.function;

import dev.gemel.sql.value.Value;

/** A scalar function at one call site. */
public interface Scalar {
    /** Returns a register of its own or one of the arguments, valid until the next call or until the arguments change. */
    Value call(Value[] args);
}
