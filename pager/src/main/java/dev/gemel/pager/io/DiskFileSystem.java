package dev.gemel.pager.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.gemel.pager.IoMode;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;

/** The operating system's files. */
public final class DiskFileSystem implements FileSystem {
    public static final DiskFileSystem INSTANCE = new DiskFileSystem();

    private static final boolean WINDOWS = File.separatorChar == '\\';
    private static final int MAX_LINKS = 40;

    private DiskFileSystem() {}

    @Override
    public String realPath(String path) {
        try {
            Path file = Path.of(path).toAbsolutePath();
            // A link may point to a database that is yet to be created.
            for (int links = 0; links < MAX_LINKS && !Files.exists(file) && Files.isSymbolicLink(file); links++) {
                file = file.resolveSibling(Files.readSymbolicLink(file));
            }
            Path folder = file.getParent();
            if (folder == null || Files.exists(file)) {
                return Inode.nameInUse(file.toRealPath()).toString();
            }
            return folder.toRealPath().resolve(file.getFileName()).toString();
        } catch (IOException | InvalidPathException e) {
            throw IoErrors.cannotOpen(path, e);
        }
    }

    @Override
    public boolean exists(String path) {
        return Files.exists(Path.of(path));
    }

    @Override
    public DataFile open(String name, boolean writable, IoMode mode) {
        Path path = Path.of(name);
        try {
            if (Files.isDirectory(path)) {
                throw new IOException("it is a directory");
            }
            Inode inode = Inode.acquire(path, writable);
            try {
                Channel channel = inode.channel(path, writable, null);
                if (mode == IoMode.DIRECT) {
                    return new DirectFile(path, inode, channel, writable);
                }
                return mode == IoMode.MMAP || (mode == IoMode.AUTO && !WINDOWS)
                        ? new MappedFile(path, inode, channel, writable)
                        : new DiskFile(path, inode, channel, writable);
            } catch (IOException | RuntimeException e) {
                inode.release(path);
                throw e;
            }
        } catch (IOException e) {
            throw IoErrors.cannotOpen(name, e);
        }
    }

    @Override
    public void delete(String path) {
        try {
            Files.deleteIfExists(Path.of(path));
        } catch (IOException e) {
            throw IoErrors.failed("delete", path, e);
        }
    }

    @Override
    public void syncDirectory(String path) {
        Path folder = Path.of(path).getParent();
        if (WINDOWS || folder == null) {
            return;
        }
        Channel channel;
        try {
            channel = new Channel(folder, Set.of(READ));
        } catch (AccessDeniedException e) {
            // A directory that may be entered but not listed cannot be synced by anyone.
            return;
        } catch (IOException e) {
            throw IoErrors.failed("sync", folder.toString(), e);
        }
        try {
            channel.sync(true);
        } finally {
            channel.close();
        }
    }

    @Override
    public DataFile temporary() {
        try {
            Path path = Files.createTempFile("gemel", ".tmp");
            return new DiskFile(path, null, new Channel(path, Set.of(READ, WRITE, DELETE_ON_CLOSE)), true);
        } catch (IOException e) {
            throw IoErrors.failed("create", "a temporary file in " + System.getProperty("java.io.tmpdir"), e);
        }
    }
}
