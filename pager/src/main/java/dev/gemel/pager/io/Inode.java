package dev.gemel.pager.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that this JVM has open on one real file. Closing any descriptor of a file drops every lock that the process has
 * on it, so descriptors are shared and close together, when the last user leaves. Each is opened by path, and is
 * used only if the path led to this file both before and after.
 */
final class Inode {
    /** Guards {@link #OPEN} and {@link #users}. Creating a file closes a descriptor, so that holds it too. */
    static final Mutex REGISTRY = new Mutex();

    private static final Map<Object, Inode> OPEN = new HashMap<>();

    final LockTable locks = new LockTable();

    /** The system's key for the file, or where there is none, as on Windows, its real path. */
    private final Object key;

    private final Path firstName;
    private final FileTime created;
    private int users;

    private final Mutex descriptors = new Mutex();

    // Guarded by descriptors.
    private final Map<Set<? extends OpenOption>, Channel> channels = new HashMap<>();
    private final @Nullable FileChannel[] mappers = new FileChannel[2];

    private Inode(Object key, Path firstName, FileTime created) {
        this.key = key;
        this.firstName = firstName;
        this.created = created;
    }

    /** The file must exist. */
    static Inode acquire(Path path) throws IOException {
        REGISTRY.lock();
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            Inode inode = find(path, attributes);
            if (inode == null) {
                Object key = attributes.fileKey() != null ? attributes.fileKey() : path.toRealPath();
                inode = new Inode(key, path, attributes.creationTime());
                Claims.take(key.toString(), path.toString());
                OPEN.put(key, inode);
            }
            inode.users++;
            return inode;
        } finally {
            REGISTRY.unlock();
        }
    }

    /** The name under which this JVM already has the file open, as a hard link may be another; else {@code path}. */
    static Path nameInUse(Path path) throws IOException {
        REGISTRY.lock();
        try {
            Inode inode = find(path, Files.readAttributes(path, BasicFileAttributes.class));
            return inode == null ? path : inode.firstName;
        } finally {
            REGISTRY.unlock();
        }
    }

    private static @Nullable Inode find(Path path, BasicFileAttributes attributes) throws IOException {
        if (attributes.fileKey() != null) {
            return OPEN.get(attributes.fileKey());
        }
        // Windows tells only whether two names lead to one file. Such names show the same time of creation.
        for (Inode inode : OPEN.values()) {
            if (inode.firstName.equals(path)
                    || (inode.created.equals(attributes.creationTime()) && Files.isSameFile(path, inode.firstName))) {
                return inode;
            }
        }
        return null;
    }

    /** See {@link DataFile#identity}. The device is left out, as two mounts of one disk may number it differently. */
    long identity() {
        String text = key.toString();
        return key instanceof Path
                ? 0
                : 1L << 32 | (text.substring(text.lastIndexOf('=') + 1).hashCode() & 0xffffffffL);
    }

    boolean isAt(Path path) {
        if (DiskFileSystem.WINDOWS) {
            // See WindowsCalls: an open file cannot be moved or deleted.
            return true;
        }
        try {
            Object found = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return key.equals(found != null ? found : path.toRealPath());
        } catch (NoSuchFileException e) {
            return false;
        } catch (AccessDeniedException e) {
            // The process has lost the right to look, and has no sign of a change.
            return true;
        } catch (IOException e) {
            throw IoErrors.failed("examine", path.toString(), e);
        }
    }

    Channel channel(Path path, boolean writable, @Nullable OpenOption extra) throws IOException {
        Set<OpenOption> options = new HashSet<>(writable ? Set.of(READ, WRITE) : Set.of(READ));
        if (extra != null) {
            options.add(extra);
        }
        descriptors.lock();
        try {
            Channel channel = channels.get(options);
            if (channel == null) {
                requireAt(path);
                channel = new Channel(path, options);
                try {
                    requireAt(path);
                } catch (IOException | RuntimeException e) {
                    channel.close();
                    throw e;
                }
                channels.put(options, channel);
            }
            return channel;
        } finally {
            descriptors.unlock();
        }
    }

    Mapping map(Path path, boolean writable, long position, int length) {
        descriptors.lock();
        try {
            MapMode mode = writable ? MapMode.READ_WRITE : MapMode.READ_ONLY;
            Mapping quick = mapHere(path, writable, mode, position, length);
            return quick != null
                    ? quick
                    : Mapping.of(mapper(path, writable), mode, position, length, DiskFileSystem.WINDOWS);
        } catch (IOException e) {
            throw IoErrors.failed("map", path.toString(), e);
        } finally {
            descriptors.unlock();
        }
    }

    /** While no lock could be lost with the descriptor, an interrupt does no harm, and no other thread is needed. */
    private @Nullable Mapping mapHere(Path path, boolean writable, MapMode mode, long position, int length)
            throws IOException {
        if (DiskFileSystem.WINDOWS || Thread.currentThread().isInterrupted() || !locks.forbidLocks()) {
            return null;
        }
        try {
            return Mapping.ofUnguarded(mapper(path, writable), mode, position, length);
        } catch (ClosedByInterruptException e) {
            mappers[writable ? 1 : 0] = null;
            return null;
        } finally {
            locks.allowLocks();
        }
    }

    private FileChannel mapper(Path path, boolean writable) throws IOException {
        FileChannel mapper = mappers[writable ? 1 : 0];
        if (mapper == null) {
            requireAt(path);
            mapper = FileChannel.open(path, writable ? Set.of(READ, WRITE) : Set.of(READ));
            try {
                requireAt(path);
            } catch (IOException | RuntimeException e) {
                mapper.close();
                throw e;
            }
            mappers[writable ? 1 : 0] = mapper;
        }
        return mapper;
    }

    private void requireAt(Path path) throws IOException {
        if (!isAt(path)) {
            throw new FileSystemException(path.toString(), null, "it was deleted, moved or replaced just now");
        }
    }

    void release(Path path) {
        REGISTRY.lock();
        try {
            if (--users == 0) {
                try {
                    closeDescriptors();
                } finally {
                    OPEN.remove(key);
                    Claims.release(key.toString());
                }
            }
        } catch (IOException e) {
            throw IoErrors.failed("close", path.toString(), e);
        } finally {
            REGISTRY.unlock();
        }
    }

    private void closeDescriptors() throws IOException {
        descriptors.lock();
        try (FileChannel reading = mappers[0];
                FileChannel writing = mappers[1]) {
            for (Channel channel : channels.values()) {
                channel.close();
            }
        } finally {
            descriptors.unlock();
        }
    }
}
