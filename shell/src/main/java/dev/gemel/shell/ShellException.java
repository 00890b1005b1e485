package dev.gemel.shell;

/** A mistake in a command or an input file. The message is complete, and says what to do. */
public final class ShellException extends RuntimeException {
    public ShellException(String message) {
        super(message);
    }

    public ShellException(String message, Throwable cause) {
        super(message, cause);
    }
}
