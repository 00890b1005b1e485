package dev.gemel.pager.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Map;

/** Creates files, so that one which holds a database's content is open to the same users as the database. */
final class Creation {
    private static final String ATTRIBUTES = "unix:mode,uid,gid,isRegularFile";
    private static final int OWNER = 0600;
    private static final int GROUP = 0060;
    private static final int EVERYONE = 0666;

    private Creation() {}

    /** Creates an empty file if there is none, and returns whether it did. */
    static boolean create(Path path, FileAttribute<?>... attributes) throws IOException {
        if (Files.exists(path)) {
            return false;
        }
        Inode.REGISTRY.lock();
        try {
            Files.createFile(path, attributes);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        } finally {
            Inode.REGISTRY.unlock();
        }
    }

    /** See {@link FileSystem#createLike}. */
    static void createLike(Path path, Path model) throws IOException {
        Map<String, Object> wanted = attributesOf(model);
        if (wanted.isEmpty()) {
            create(path);
            return;
        }
        // Private at first: whoever could open it now could read all that is written later.
        boolean created = create(
                path,
                PosixFilePermissions.asFileAttribute(
                        EnumSet.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE)));
        Map<String, Object> found = attributesOf(path, LinkOption.NOFOLLOW_LINKS);
        if (!Boolean.TRUE.equals(found.get("isRegularFile"))) {
            return;
        }
        int mode = (number(wanted, "mode") & EVERYONE) | OWNER;
        if (!created) {
            mode &= number(found, "mode");
        } else {
            // Only root may give a file away, and it must, or the database's owner could not open the log.
            change(path, found, "uid", number(wanted, "uid"));
            if (!change(path, found, "gid", number(wanted, "gid"))) {
                mode = (mode & ~GROUP) | (mode << 3 & GROUP);
            }
        }
        if (mode != (number(found, "mode") & EVERYONE)) {
            change(path, found, "mode", mode);
        }
    }

    private static Map<String, Object> attributesOf(Path path, LinkOption... links) throws IOException {
        try {
            return Files.readAttributes(path, ATTRIBUTES, links);
        } catch (NoSuchFileException | UnsupportedOperationException e) {
            return Map.of();
        }
    }

    private static int number(Map<String, Object> attributes, String name) {
        return (Integer) attributes.getOrDefault(name, 0);
    }

    /** Returns false if this user may not, or the file system has no such attribute. */
    private static boolean change(Path path, Map<String, Object> found, String name, int value) {
        try {
            if (number(found, name) != value) {
                // Java would set the mode of a path that may be a link through a descriptor, and closing that drops
                // locks.
                LinkOption[] links =
                        name.equals("mode") ? new LinkOption[0] : new LinkOption[] {LinkOption.NOFOLLOW_LINKS};
                Files.setAttribute(path, "unix:" + name, value, links);
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
