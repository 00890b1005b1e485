package dev.gemel.pager;

import org.jspecify.annotations.Nullable;

/** A failure of the storage layers. The message is written for the user, and names the file where there is one. */
public final class StorageException extends RuntimeException {
    /** What went wrong, for callers that react differently to different causes. */
    public enum Kind {
        /** A lock was not had in time. */
        BUSY,
        /** The transaction's snapshot is stale, or it collided with another; run it again. */
        CONFLICT,
        /** A write through a handle or transaction that may only read. */
        READ_ONLY,
        /** The thread was interrupted while waiting. Its interrupt flag is still set. */
        INTERRUPTED,
        /** The operating system reported an error. */
        IO,
        /** The disk is full. */
        FULL,
        /** Stored bytes are damaged. */
        CORRUPT,
        /** The file is of another kind, or of a newer format. */
        NOT_A_DATABASE,
        /** The file cannot be opened or created. */
        CANNOT_OPEN,
        /** A documented limit was passed. */
        LIMIT,
        /** This machine lacks something that the settings ask for. */
        UNSUPPORTED,
        /** The call is not valid in this state, or names something that does not exist. */
        MISUSE
    }

    private final Kind kind;

    public StorageException(Kind kind, String message) {
        this(kind, message, null);
    }

    public StorageException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    /** Reports damage found in {@code file}. */
    public static StorageException corrupt(String file, String cause) {
        return new StorageException(Kind.CORRUPT, "database disk image is malformed: " + file + ": " + cause);
    }

    public Kind kind() {
        return kind;
    }
}
