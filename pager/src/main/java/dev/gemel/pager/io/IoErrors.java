package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Turns the JDK's I/O exceptions into messages that name the file and the cause. */
final class IoErrors {
    private IoErrors() {}

    static StorageException failed(String action, String file, Throwable cause) {
        String reason = reason(cause);
        return isFull(reason)
                ? new StorageException(
                        Kind.FULL, "database or disk is full: cannot " + action + " " + file + ": " + reason, cause)
                : new StorageException(Kind.IO, "disk I/O error: cannot " + action + " " + file + ": " + reason, cause);
    }

    static StorageException cannotOpen(String file, Throwable cause) {
        String reason = reason(cause);
        return isFull(reason)
                ? failed("create", file, cause)
                : new StorageException(Kind.CANNOT_OPEN, "unable to open database file " + file + ": " + reason, cause);
    }

    /** The JDK reports errno only as the system's text. */
    private static boolean isFull(String reason) {
        String text = reason.toLowerCase(Locale.ROOT);
        return text.contains("no space left")
                || text.contains("not enough space")
                || text.contains("quota exceeded")
                || text.contains("file too large");
    }

    static String reason(Throwable cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String text = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        return text == null ? cause.getClass().getSimpleName() : text;
    }
}
