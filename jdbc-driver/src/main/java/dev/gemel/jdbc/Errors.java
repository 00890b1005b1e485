package dev.gemel.jdbc;

import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import java.sql.BatchUpdateException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** Makes the driver's exceptions. */
final class Errors {
    private Errors() {}

    /** Gives a failure of the engine its JDBC class. Anything but a {@link SqlException} is a defect, and is named so. */
    static SQLException translate(Throwable failure) {
        if (failure instanceof StorageException storage) {
            return translate(SqlException.of(storage));
        } else if (failure instanceof OutOfMemoryError || failure instanceof StackOverflowError) {
            String what = failure instanceof OutOfMemoryError ? "out of memory" : "out of stack";
            return translate(new SqlException(SqlException.Kind.LIMIT, what, failure));
        } else if (failure instanceof InternalError) {
            // HotSpot reports a fault in a mapped file so, and possibly after the engine has returned.
            return translate(
                    new SqlException(SqlException.Kind.IO, "disk I/O error: " + failure.getMessage(), failure));
        }
        if (!(failure instanceof SqlException known)) {
            return new SQLException("internal error: " + failure, "XX000", 2, failure);
        }
        String message = known.getMessage();
        String state = known.kind().sqlState();
        int code = known.kind().code();
        return switch (known.kind()) {
            case UNIQUE, NOT_NULL, FOREIGN_KEY, CHECK, CONSTRAINT ->
                new SQLIntegrityConstraintViolationException(message, state, code, known);
            case ERROR, SYNTAX, NO_SUCH_TABLE, NO_SUCH_COLUMN ->
                new SQLSyntaxErrorException(message, state, code, known);
            case DATA, MISMATCH -> new SQLDataException(message, state, code, known);
            case BUSY -> new SQLTransactionRollbackException(message, state, code, known);
            case TIMEOUT -> new SQLTimeoutException(message, state, code, known);
            case UNSUPPORTED -> new SQLFeatureNotSupportedException(message, state, code, known);
            default -> new SQLException(message, state, code, known);
        };
    }

    static BatchUpdateException batchFailed(Throwable failure, long[] countsBefore) {
        SQLException cause = translate(failure);
        BatchUpdateException batch = new BatchUpdateException(
                cause.getMessage(), cause.getSQLState(), cause.getErrorCode(), countsBefore, cause);
        batch.setNextException(cause);
        return batch;
    }

    static SQLFeatureNotSupportedException unsupported(String feature) {
        return (SQLFeatureNotSupportedException) translate(SqlException.unsupported(feature));
    }

    static SQLException misuse(String message) {
        return of(SqlException.Kind.MISUSE, message);
    }

    static SQLException connectionClosed() {
        return new SQLException("the connection is closed", "08003", SqlException.Kind.MISUSE.code());
    }

    static SQLException badIndex(String what, int index, int count) {
        return of(
                SqlException.Kind.RANGE,
                what + " " + index + " is out of range: there are " + count + ", counted from 1");
    }

    static SQLException tooBig() {
        return of(SqlException.Kind.LIMIT, "string or blob too big");
    }

    static SQLException outOfRange(String number) {
        return new SQLDataException(
                number + " does not fit the Java type asked for", "22003", SqlException.Kind.MISMATCH.code());
    }

    static SQLException cannotConvert(String value, String type, Exception cause) {
        String shown = value.length() > 60 ? value.substring(0, 60) + "..." : value;
        return new SQLDataException(
                "cannot read '" + shown + "' as " + type, "22018", SqlException.Kind.MISMATCH.code(), cause);
    }

    /** Adds a warning to the end of a chain, which may be empty, and returns the chain. */
    static SQLWarning chain(@Nullable SQLWarning first, String message) {
        SQLWarning warning = new SQLWarning(message, "01000");
        if (first == null) {
            return warning;
        }
        first.setNextWarning(warning);
        return first;
    }

    static <T> T required(@Nullable T argument, String what) throws SQLException {
        if (argument == null) {
            throw misuse("the " + what + " must not be null");
        }
        return argument;
    }

    static void notNegative(long argument, String what) throws SQLException {
        if (argument < 0) {
            throw misuse("the " + what + " must not be negative: " + argument);
        }
    }

    private static SQLException of(SqlException.Kind kind, String message) {
        return new SQLException(message, kind.sqlState(), kind.code());
    }
}
