package dev.gemel.sql;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Reads {@code file:} URIs as SQLite does. */
public final class FileUri {
    public static final String SCHEME = "file:";

    private FileUri() {}

    /** Takes a URI without its query. */
    public static String pathOf(String uri) {
        int fragment = uri.indexOf('#');
        String path = uri.substring(SCHEME.length(), fragment < 0 ? uri.length() : fragment);
        if (path.startsWith("//")) {
            int end = (path + "/").indexOf('/', 2);
            String host = path.substring(2, end);
            if (!host.isEmpty() && !host.equals("localhost")) {
                throw new SqlException(SqlException.Kind.CANNOT_OPEN, "invalid uri authority: " + host);
            }
            path = path.substring(end);
        }
        path = decode(path);
        boolean hasDrive = File.separatorChar == '\\' && path.startsWith("/") && path.startsWith(":", 2);
        return hasDrive ? path.substring(1) : path;
    }

    /** As in SQLite, a percent sign that starts no escape stands for itself. */
    private static String decode(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream decoded = new ByteArrayOutputStream();
        for (int i = 0; i < bytes.length; ) {
            boolean escape = bytes[i] == '%'
                    && i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2]);
            decoded.write(
                    escape
                            ? HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2])
                            : bytes[i]);
            i += escape ? 3 : 1;
        }
        return decoded.toString(StandardCharsets.UTF_8);
    }
}
