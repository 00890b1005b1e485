package dev.gemel.sql.user;

import org.jspecify.annotations.Nullable;

/** A scalar function written in Java. */
public interface UserScalar {
    /**
     * Each argument is null, a Long, a Double, a String or a byte[]. The result may also be an Integer, Short, Byte,
     * Float or Boolean. An exception fails the statement.
     */
    @Nullable
    Object call(@Nullable Object[] args) throws Exception;
}
