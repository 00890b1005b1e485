package dev.gemel.sql;

import dev.gemel.pager.StorageException;
import org.jspecify.annotations.Nullable;

/** A statement's failure. Messages follow SQLite's wording where tools match on it. */
public final class SqlException extends RuntimeException {
    /** The cause, with SQLite's primary result code and the SQLState. */
    public enum Kind {
        /** Any other mistake in a statement. */
        ERROR(1, "42000"),
        SYNTAX(1, "42000"),
        NO_SUCH_TABLE(1, "42S02"),
        NO_SUCH_COLUMN(1, "42S22"),
        /** A value that an operation cannot take, found while running. */
        DATA(1, "22000"),
        /** A statement that does not fit the state of the transaction. */
        TRANSACTION(1, "25000"),
        UNIQUE(19, "23505"),
        NOT_NULL(19, "23502"),
        FOREIGN_KEY(19, "23503"),
        CHECK(19, "23514"),
        /** RAISE, or the type of a STRICT column. */
        CONSTRAINT(19, "23000"),
        MISMATCH(20, "22018"),
        /** A lock not had in time, a stale snapshot or a conflict. */
        BUSY(5, "40001"),
        LOCKED(6, "55006"),
        READ_ONLY(8, "25006"),
        TIMEOUT(9, "57014"),
        CANCELLED(9, "57014"),
        IO(10, "58030"),
        CORRUPT(11, "XX001"),
        FULL(13, "53100"),
        CANNOT_OPEN(14, "08001"),
        LIMIT(18, "54000"),
        MISUSE(21, "HY010"),
        RANGE(25, "07009"),
        NOT_A_DATABASE(26, "XX001"),
        /** Not 0A000, on which a pool discards the connection. */
        UNSUPPORTED(1, "HYC00");

        private final int code;
        private final String state;

        Kind(int code, String state) {
            this.code = code;
            this.state = state;
        }

        public int code() {
            return code;
        }

        public boolean isConstraint() {
            return code == CONSTRAINT.code;
        }

        public String sqlState() {
            return state;
        }
    }

    private final Kind kind;

    public SqlException(Kind kind, String message) {
        this(kind, message, null);
    }

    public SqlException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public static SqlException error(String message) {
        return new SqlException(Kind.ERROR, message);
    }

    public static SqlException data(String message) {
        return new SqlException(Kind.DATA, message);
    }

    public static SqlException limit(String message) {
        return new SqlException(Kind.LIMIT, message);
    }

    public static SqlException unsupported(String feature) {
        return new SqlException(Kind.UNSUPPORTED, feature + " is not supported");
    }

    public static SqlException of(StorageException failure) {
        Kind kind = switch (failure.kind()) {
            case BUSY, CONFLICT -> Kind.BUSY;
            case READ_ONLY -> Kind.READ_ONLY;
            case INTERRUPTED -> failure.getCause() instanceof SqlException why ? why.kind : Kind.CANCELLED;
            case IO -> Kind.IO;
            case FULL -> Kind.FULL;
            case CORRUPT -> Kind.CORRUPT;
            case NOT_A_DATABASE -> Kind.NOT_A_DATABASE;
            case CANNOT_OPEN -> Kind.CANNOT_OPEN;
            case LIMIT -> Kind.LIMIT;
            case UNSUPPORTED -> Kind.UNSUPPORTED;
            case MISUSE -> Kind.ERROR;
        };
        return new SqlException(kind, String.valueOf(failure.getMessage()), failure);
    }

    public Kind kind() {
        return kind;
    }
}
