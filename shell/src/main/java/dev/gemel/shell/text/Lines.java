package dev.gemel.shell.text;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * A script's lines. They end in LF or CRLF. A lone CR ends lines only if it ends the first one: elsewhere it may be
 * part of a string.
 */
public final class Lines {
    private final Reader in;
    private final char[] buffer = new char[1 << 14];
    private int position;
    private int limit;
    private boolean first = true;
    private boolean loneReturnEnds;

    public Lines(Reader in) {
        this.in = in;
    }

    public @Nullable String next() throws IOException {
        StringBuilder line = new StringBuilder();
        while (available()) {
            char c = buffer[position++];
            if (c == '\r') {
                if (available() && buffer[position] == '\n') {
                    continue;
                }
                loneReturnEnds |= first && line.indexOf("'") < 0;
            }
            if (c == '\n' || (c == '\r' && loneReturnEnds)) {
                first = false;
                return line.toString();
            }
            line.append(c);
        }
        // DOS editors end a file with Ctrl-Z.
        return line.isEmpty() || line.toString().equals("\u001a") ? null : line.toString();
    }

    private boolean available() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, in.read(buffer));
        }
        return position < limit;
    }
}
