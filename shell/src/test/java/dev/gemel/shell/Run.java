package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** One run of the {@code gemel} command, away from a terminal. */
record Run(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("gemel.root"));

    static Run of(byte[] input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Streams streams = new Streams(new ByteArrayInputStream(input), out, new PrintWriter(err, true), false, false);
        int status = Main.run(streams, arguments);
        return new Run(status, out.toString(), err.toString().replace(System.lineSeparator(), "\n"));
    }

    static Run script(String script, String... arguments) {
        return of(script.getBytes(StandardCharsets.UTF_8), arguments);
    }

    static Run arguments(String... arguments) {
        return of(new byte[0], arguments);
    }

    /** Skips the test if the public data is not beside the checkout. */
    static Path publicData(String name) {
        Path path = ROOT.resolve("../shared/data").resolve(name);
        assumeTrue(Files.exists(path), "no public data at " + path);
        return path;
    }

    String succeeded() {
        assertEquals(0, status, err);
        return out;
    }

    void failedWith(String... parts) {
        assertEquals(1, status, out);
        for (String part : parts) {
            assertTrue(err.contains(part), err);
        }
    }
}
