package dev.gemel.jdbc;

import dev.gemel.jdbc.transfer.Transfer;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds {@code :resource:NAME}. As with sqlite-jdbc, a plain file is opened where it is, and each connection gets its own
 * copy of one in a jar. A SQLite file is imported into such a copy.
 */
final class Resources {
    static final String PREFIX = ":resource:";

    /**
     * @param scratch the folder to {@link #discard} after use, if the database is a copy
     * @param readOnly true for the copy of a plain file, where sqlite-jdbc would have kept the writes
     */
    record Found(Path database, @Nullable Path scratch, boolean readOnly) {}

    private Resources() {}

    static Found find(String address, Settings dateKeys) {
        String name = address.substring(PREFIX.length());
        try {
            URL url = urlOf(name);
            Path plain = url.getProtocol().equals("file") ? Path.of(url.toURI()) : null;
            if (plain != null && !Files.isRegularFile(plain)) {
                throw notFound(name);
            } else if (plain != null && !Transfer.isSqliteFile(plain)) {
                return new Found(plain, null, false);
            }
            Path scratch = Files.createTempDirectory("gemel-resource");
            try {
                return new Found(
                        copy(plain != null ? plain : extract(url, scratch), scratch, dateKeys), scratch, plain != null);
            } catch (IOException | RuntimeException e) {
                discard(scratch);
                throw e;
            }
        } catch (IOException | URISyntaxException | IllegalArgumentException e) {
            throw new SqlException(SqlException.Kind.CANNOT_OPEN, "cannot load the resource " + name + ": " + e, e);
        }
    }

    private static URL urlOf(String name) throws IOException, URISyntaxException {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        URL url = (loader != null ? loader : ClassLoader.getSystemClassLoader()).getResource(name);
        if (url != null) {
            return url;
        } else if (name.startsWith("file:") || name.startsWith("jar:file:")) {
            return new URI(name).toURL();
        }
        throw name.contains("://") ? SqlException.unsupported("a resource on another machine") : notFound(name);
    }

    private static SqlException notFound(String name) {
        return new SqlException(SqlException.Kind.CANNOT_OPEN, "resource " + name + " not found");
    }

    private static Path extract(URL url, Path scratch) throws IOException {
        URLConnection connection = url.openConnection();
        // Or the jar would stay open.
        connection.setUseCaches(false);
        Path file = scratch.resolve("resource");
        try (InputStream in = connection.getInputStream()) {
            Files.copy(in, file);
        }
        return file;
    }

    private static Path copy(Path file, Path scratch, Settings dateKeys) {
        if (!Transfer.isSqliteFile(file)) {
            return file;
        }
        Path imported = scratch.resolve("imported");
        Transfer.importIfMissing(file.toString(), imported.toString(), dateKeys, new ArrayList<>());
        return imported;
    }

    /** What cannot be deleted stays among the temporary files. */
    static void discard(Path scratch) {
        File[] files = scratch.toFile().listFiles();
        for (File file : files == null ? new File[0] : files) {
            file.delete();
        }
        scratch.toFile().delete();
    }
}
