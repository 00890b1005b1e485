package dev.gemel.sql.user;

import org.jspecify.annotations.Nullable;

/** One group of an aggregate function written in Java. Values and exceptions are as for {@link UserScalar}. */
public interface UserAggregate {
    /** Adds a row. */
    void step(@Nullable Object[] args) throws Exception;

    /** The value over the rows so far. Over a window, more rows may follow. */
    @Nullable
    Object result() throws Exception;
}
