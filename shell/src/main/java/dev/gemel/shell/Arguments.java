package dev.gemel.shell;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * Mends the command line. The JVM decodes it by the locale, and puts U+FFFD for each byte that does not fit: in the C
 * locale, for all but ASCII. Where the system still has the bytes they are read as UTF-8, and else refused.
 */
final class Arguments {
    private static final char REPLACEMENT = '\uFFFD';

    private Arguments() {}

    static String[] recover(String[] decoded) {
        return String.join("", decoded).indexOf(REPLACEMENT) < 0 ? decoded : recover(decoded, commandLine());
    }

    /** @param raw the whole command line, with a character for each byte */
    static String[] recover(String[] decoded, List<String> raw) {
        String[] mended = decoded.clone();
        for (int i = 0; i < mended.length; i++) {
            if (mended[i].indexOf(REPLACEMENT) < 0) {
                continue;
            }
            int position = raw.size() - mended.length + i;
            if (position < 0 || !ascii(raw.get(position)).equals(ascii(mended[i]))) {
                throw refusal(i, "the locale's encoding cannot read; use a UTF-8 locale, or standard input");
            }
            try {
                mended[i] = StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(raw.get(position).getBytes(StandardCharsets.ISO_8859_1)))
                        .toString();
            } catch (CharacterCodingException e) {
                throw refusal(i, "are not UTF-8; give the text on standard input, with --encoding");
            }
        }
        return mended;
    }

    private static String ascii(String text) {
        return text.replaceAll("[^\\x00-\\x7F]", "");
    }

    private static ShellException refusal(int index, String why) {
        return new ShellException("argument " + (index + 1) + " has bytes that " + why);
    }

    /** Empty where the system does not show it. */
    private static List<String> commandLine() {
        try {
            String all = Files.readString(Path.of("/proc/self/cmdline"), StandardCharsets.ISO_8859_1);
            List<String> parts = List.of(all.split("\0", -1));
            return parts.subList(0, parts.size() - 1);
        } catch (IOException | InvalidPathException e) {
            return List.of();
        }
    }
}
