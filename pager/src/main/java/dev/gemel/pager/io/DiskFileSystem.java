package dev.gemel.pager.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The operating system's files. */
public final class DiskFileSystem implements FileSystem {
    public static final DiskFileSystem INSTANCE = new DiskFileSystem();

    static final boolean WINDOWS = File.separatorChar == '\\';
    private static final int MAX_LINKS = 40;

    // On Windows a virus scanner or an indexer may open any file for a moment, and bar others from it meanwhile.
    private static final long OPEN_RETRY_MILLIS = WINDOWS ? 2000 : 0;
    private static final long DELETE_RETRY_MILLIS = WINDOWS ? 100 : 0;
    private static final long RETRY_PAUSE_NANOS = 10_000_000;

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
        if (Files.isDirectory(path)) {
            throw IoErrors.cannotOpen(name, new IOException("it is a directory"));
        }
        for (long start = System.nanoTime(); ; ) {
            try {
                if (writable) {
                    Creation.create(path);
                }
                return open(path, writable, mode);
            } catch (IOException e) {
                if (!shouldRetry(e, start, OPEN_RETRY_MILLIS)) {
                    throw IoErrors.cannotOpen(name, e);
                }
            }
        }
    }

    private static DataFile open(Path path, boolean writable, IoMode mode) throws IOException {
        Inode inode = Inode.acquire(path);
        try {
            Channel channel = inode.channel(path, writable, null);
            if (mode == IoMode.DIRECT) {
                return new DirectFile(path, inode, channel, writable);
            }
            return mode == IoMode.MMAP || (mode == IoMode.AUTO && !WINDOWS)
                    ? new MappedFile(path, inode, channel, writable)
                    : new DiskFile(path, inode, channel, writable);
        } catch (IOException | RuntimeException | Error e) {
            inode.release(path);
            throw e;
        }
    }

    @Override
    public void createLike(String path, String model) {
        if (WINDOWS) {
            // A new file takes its rights from its folder.
            return;
        }
        try {
            Creation.createLike(Path.of(path), Path.of(model));
        } catch (IOException e) {
            throw IoErrors.cannotOpen(path, e);
        }
    }

    @Override
    public void delete(String name) {
        Path path = Path.of(name);
        for (long start = System.nanoTime(); ; ) {
            try {
                if (WINDOWS) {
                    // A deleted file that is still open may keep its name, which nobody can then use.
                    path = Files.move(path, Path.of(name + "-" + Long.toHexString(System.nanoTime())));
                }
                Files.delete(path);
                return;
            } catch (NoSuchFileException e) {
                return;
            } catch (IOException e) {
                if (!shouldRetry(e, start, DELETE_RETRY_MILLIS)) {
                    throw IoErrors.failed("delete", name, e);
                }
            }
        }
    }

    /** Pauses if so. The JDK gives the cause only in the system's language, so any but a missing file may pass. */
    private static boolean shouldRetry(IOException failure, long startNanos, long limitMillis) {
        if (failure instanceof NoSuchFileException
                || System.nanoTime() - startNanos >= TimeUnit.MILLISECONDS.toNanos(limitMillis)) {
            return false;
        }
        LockSupport.parkNanos(RETRY_PAUSE_NANOS);
        return true;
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
        } catch (AccessDeniedException | NoSuchFileException e) {
            // Nobody can sync a directory that may be entered but not listed. One that is gone has no names to keep.
            return;
        } catch (IOException e) {
            throw IoErrors.failed("sync", folder.toString(), e);
        }
        try {
            channel.sync(true);
        } catch (StorageException e) {
            if (!meansUnsupported(e)) {
                throw e;
            }
        } finally {
            channel.close();
        }
    }

    /** Some mounts cannot sync a directory at all. Their names are as durable as they will ever be. */
    private static boolean meansUnsupported(StorageException failure) {
        String reason = reasonOf(failure);
        if (reason.contains("invalid argument")
                || reason.contains("not supported")
                || reason.contains("not implemented")) {
            return true;
        }
        // The text may be in another language. Syncing the null device gives that of EINVAL.
        try (UnixCalls device = new UnixCalls(Path.of("/dev/null"), Set.of(READ))) {
            device.sync(true);
            return false;
        } catch (IOException e) {
            return reason.equalsIgnoreCase(IoErrors.reason(e));
        }
    }

    private static String reasonOf(StorageException failure) {
        Throwable cause = failure.getCause();
        return IoErrors.reason(cause == null ? failure : cause).toLowerCase(Locale.ROOT);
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
