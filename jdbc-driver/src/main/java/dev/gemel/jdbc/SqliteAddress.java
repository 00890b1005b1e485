package dev.gemel.jdbc;

import dev.gemel.sql.FileUri;
import java.io.File;

/** Turns SQLite's ways of naming a database, {@code file:} URIs and the keys for memory, into a session's location. */
final class SqliteAddress {
    private static final String URI = FileUri.SCHEME;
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
        String path = isUri ? FileUri.pathOf(address) : address;
        if (keys.memoryFiles) {
            return path.startsWith("/") ? SHARED + URI + path : PRIVATE;
        } else if (keys.memory || path.equals(PRIVATE)) {
            return keys.sharedCache && !path.isEmpty() ? SHARED + URI + path : PRIVATE;
        } else if (path.isEmpty()) {
            return PRIVATE;
        }
        return isUri && (path.startsWith(SHARED) || path.startsWith(Resources.PREFIX)) ? "./" + path : path;
    }
}
