package dev.gemel.shell.text;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Bytes of a script that are not UTF-8. In a string each is a lone low surrogate, which no valid text has. */
public final class RawBytes {
    private RawBytes() {}

    static char toChar(byte raw) {
        return (char) (Character.MIN_LOW_SURROGATE | (raw & 0xff));
    }

    private static boolean isRaw(int codePoint) {
        return (codePoint & ~0xff) == Character.MIN_LOW_SURROGATE;
    }

    private static boolean hasAny(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (isRaw(text.charAt(i)) && (i == 0 || !Character.isHighSurrogate(text.charAt(i - 1)))) {
                return true;
            }
        }
        return false;
    }

    /** Writes each string of an INSERT that has such bytes as a cast of them. Returns null if there are some elsewhere. */
    public static @Nullable String asCasts(String sql) {
        if (!hasAny(sql)) {
            return sql;
        }
        StringBuilder mended = new StringBuilder();
        SqlScanner scanner = new SqlScanner().feed(sql);
        int copied = 0;
        int start = -1;
        while (sql.startsWith("INSERT ") && scanner.next()) {
            if (scanner.token() == SqlScanner.Token.STRING) {
                start = start < 0 ? scanner.start() : start;
                // A doubled quote ends one token and starts the next.
                if (!sql.startsWith("'", scanner.end()) && !scanner.isOpen()) {
                    String text = sql.substring(start + 1, scanner.end() - 1);
                    if (hasAny(text)) {
                        mended.append(sql, copied, start).append(cast(text.replace("''", "'")));
                        copied = scanner.end();
                    }
                    start = -1;
                }
            }
        }
        String result = mended.append(sql, copied, sql.length()).toString();
        return hasAny(result) ? null : result;
    }

    private static String cast(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        text.codePoints()
                .forEach(c -> bytes.writeBytes(
                        isRaw(c) ? new byte[] {(byte) c} : Character.toString(c).getBytes(StandardCharsets.UTF_8)));
        return "CAST(X'" + HexFormat.of().formatHex(bytes.toByteArray()) + "' AS TEXT)";
    }
}
