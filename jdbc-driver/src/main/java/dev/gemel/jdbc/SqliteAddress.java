package dev.gemel.jdbc;

import dev.gemel.sql.SqlException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Turns SQLite's ways of naming a database, {@code file:} URIs and the keys for memory, into a session's location. */
final class SqliteAddress {
    private static final String URI = "file:";
    private static final String PRIVATE = ":memory:";
    private static final String SHARED = "mem:";

    private SqliteAddress() {}

    static boolean isInMemory(String location) {
        return location.equals(PRIVATE) || location.startsWith(SHARED);
    }

    static boolean exists(String path) {
        return new File(path).exists();
    }

    static String locate(String address, SqliteKeys keys) {
        // Release 0.1.0 took a URI as a file's name, and a database that it made must still open.
        boolean isUri = address.startsWith(URI) && !exists(address);
        if (!isUri && isInMemory(address)) {
            return address;
        }
        String path = isUri ? pathOf(address) : address;
        if (keys.memoryFiles) {
            return path.startsWith("/") ? SHARED + URI + path : PRIVATE;
        } else if (keys.memory || path.equals(PRIVATE)) {
            return keys.sharedCache && !path.isEmpty() ? SHARED + URI + path : PRIVATE;
        } else if (path.isEmpty()) {
            return PRIVATE;
        }
        return isUri && (path.startsWith(SHARED) || path.startsWith(Resources.PREFIX)) ? "./" + path : path;
    }

    private static String pathOf(String uri) {
        int fragment = uri.indexOf('#');
        String path = uri.substring(URI.length(), fragment < 0 ? uri.length() : fragment);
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
