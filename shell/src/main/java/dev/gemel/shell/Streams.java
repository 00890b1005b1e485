package dev.gemel.shell;

import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * The shell's surroundings.
 *
 * @param isTerminal whether a person is at both input and output
 */
record Streams(InputStream in, Writer out, PrintWriter err, boolean isTerminal, boolean showsProgress) {
    /** Output bypasses {@code System.out}, which would hide a full disk or a closed pipe. */
    static Streams system() {
        boolean terminal = hasTerminal();
        return new Streams(
                System.in,
                new BufferedWriter(
                        new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8)),
                new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true),
                terminal,
                // Java cannot tell whether standard error alone is a terminal, so the launcher says.
                terminal || Boolean.getBoolean("gemel.progress"));
    }

    /** Java 22 to 24 return a console even without a terminal, and have a method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }
}
