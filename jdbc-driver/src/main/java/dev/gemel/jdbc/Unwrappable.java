package dev.gemel.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** The base of the driver's objects, which wrap nothing but themselves. */
abstract class Unwrappable implements Wrapper {
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!Errors.required(type, "type").isInstance(this)) {
            throw Errors.misuse("not a wrapper for " + type.getName());
        }
        return type.cast(this);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return Errors.required(type, "type").isInstance(this);
    }
}
