package dev.gemel.pager.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * All that this JVM has open on one real file. Closing any descriptor of a file drops every lock that the process has
 * on it, so descriptors are shared and close together, when the last user leaves.
 */
final class Inode {
    /** System properties are the one map that all class loaders see. */
    private static final String CLAIM_PREFIX = "dev.gemel.open.";

    /** By file identity. Its monitor also guards {@link #users}. */
    private static final Map<String, Inode> OPEN = new HashMap<>();

    final LockTable locks = new LockTable();
    private final String identity;
    private final Path firstName;
    private int users;

    // Guarded by this.
    private final Map<Set<? extends OpenOption>, Channel> channels = new HashMap<>();
    private final @Nullable FileChannel[] mappers = new FileChannel[2];

    private Inode(String identity, Path firstName) {
        this.identity = identity;
        this.firstName = firstName;
    }

    static Inode acquire(Path path, boolean create) throws IOException {
        synchronized (OPEN) {
            String identity = identityOf(path);
            if (identity == null && create) {
                // Two class loaders may both get here; neither can have locked a file that does not exist yet.
                synchronized (CLAIM_PREFIX) {
                    if (identityOf(path) == null) {
                        new Channel(path, Set.of(WRITE, CREATE)).close();
                    }
                }
                identity = identityOf(path);
            }
            if (identity == null) {
                throw new NoSuchFileException(path.toString());
            }
            Inode inode = OPEN.get(identity);
            if (inode == null) {
                claim(identity, path);
                inode = new Inode(identity, path);
                OPEN.put(identity, inode);
            }
            inode.users++;
            return inode;
        }
    }

    /** The name under which this JVM already has the file open, as a hard link may be another; else {@code path}. */
    static Path nameInUse(Path path) throws IOException {
        String identity = identityOf(path);
        synchronized (OPEN) {
            Inode inode = OPEN.get(identity);
            return inode == null ? path : inode.firstName;
        }
    }

    private static void claim(String identity, Path path) {
        if (System.getProperties().putIfAbsent(CLAIM_PREFIX + identity, path.toString()) != null) {
            throw new StorageException(
                    Kind.CANNOT_OPEN,
                    "unable to open database file " + path + ": another copy of Gemel, in another class loader of"
                            + " this JVM, has it open; load the driver once, in a shared class loader");
        }
    }

    private static @Nullable String identityOf(Path path) throws IOException {
        try {
            Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return key != null ? key.toString() : path.toRealPath().toString();
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    boolean isAt(Path path) {
        try {
            return identity.equals(identityOf(path));
        } catch (IOException e) {
            throw IoErrors.failed("examine", path.toString(), e);
        }
    }

    synchronized Channel channel(Path path, boolean writable, @Nullable OpenOption extra) throws IOException {
        Set<OpenOption> options = new HashSet<>(writable ? Set.of(READ, WRITE) : Set.of(READ));
        if (extra != null) {
            options.add(extra);
        }
        Channel channel = channels.get(options);
        if (channel == null) {
            channel = new Channel(path, options);
            channels.put(options, channel);
        }
        return channel;
    }

    /** Mapping needs a {@code FileChannel}, so it runs on a thread that nobody can interrupt. */
    synchronized ByteBuffer map(Path path, boolean writable, long position, int length) {
        try {
            FileChannel known = mappers[writable ? 1 : 0];
            FileChannel mapper =
                    known != null ? known : FileChannel.open(path, writable ? Set.of(READ, WRITE) : Set.of(READ));
            mappers[writable ? 1 : 0] = mapper;
            FutureTask<ByteBuffer> task = new FutureTask<>(new Callable<ByteBuffer>() {
                @Override
                public ByteBuffer call() throws IOException {
                    return mapper.map(writable ? MapMode.READ_WRITE : MapMode.READ_ONLY, position, length);
                }
            });
            Thread thread = new Thread(task, "gemel-map");
            thread.setDaemon(true);
            thread.start();
            return Channel.await(task);
        } catch (IOException e) {
            throw IoErrors.failed("map", path.toString(), e);
        } catch (ExecutionException e) {
            throw IoErrors.failed("map", path.toString(), e.getCause() == null ? e : e.getCause());
        }
    }

    void release(Path path) {
        synchronized (OPEN) {
            if (--users > 0) {
                return;
            }
            try {
                closeDescriptors();
            } catch (IOException e) {
                throw IoErrors.failed("close", path.toString(), e);
            } finally {
                OPEN.remove(identity);
                System.getProperties().remove(CLAIM_PREFIX + identity);
            }
        }
    }

    private synchronized void closeDescriptors() throws IOException {
        for (Channel channel : channels.values()) {
            channel.close();
        }
        for (FileChannel mapper : mappers) {
            if (mapper != null) {
                mapper.close();
            }
        }
    }
}
