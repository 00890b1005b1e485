package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A real file, read and written with positional calls. Subclasses change how the bytes move. */
class DiskFile implements DataFile {
    final Path path;
    final @Nullable Inode inode;
    final Channel channel;
    private final boolean writable;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Only on Windows. */
    private final Queue<Mapping> toUnmap = new ConcurrentLinkedQueue<>();

    /** When its folder had last changed, as the file was last seen to be there. */
    private volatile @Nullable FileTime folderChanged;

    /** A temporary file has no {@code inode}: nobody else can reach it, so it is never locked or mapped. */
    DiskFile(Path path, @Nullable Inode inode, Channel channel, boolean writable) {
        this.path = path;
        this.inode = inode;
        this.channel = channel;
        this.writable = writable;
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) {
        return channel.read(position, into, offset, length);
    }

    @Override
    public void write(long position, byte[] from, int offset, int length) {
        channel.write(position, from, offset, length);
    }

    @Override
    public long size() {
        return channel.size();
    }

    @Override
    public void truncate(long sizeBytes) {
        channel.truncate(sizeBytes);
    }

    @Override
    public void trim(long sizeBytes) {
        try {
            truncate(sizeBytes);
        } catch (StorageException e) {
            if (!DiskFileSystem.WINDOWS) {
                throw e;
            }
        }
    }

    @Override
    public void sync() {
        channel.sync(false);
    }

    @Override
    public ByteBuffer map(long position, int length) {
        Mapping mapping = named().map(path, writable, position, length);
        if (DiskFileSystem.WINDOWS) {
            toUnmap.add(mapping);
        }
        return mapping.bytes;
    }

    @Override
    public @Nullable RangeLock tryLock(long position, int length, boolean shared) {
        return named().locks.tryLock(position, length, shared, new Supplier<@Nullable RangeLock>() {
            @Override
            public @Nullable RangeLock get() {
                return channel.tryLock(position, length, shared);
            }
        });
    }

    @Override
    @CompiledAlone
    public boolean isStillNamed() {
        return inode != null && inode.isAt(path);
    }

    @Override
    public boolean isExposed() {
        return inode != null;
    }

    @Override
    public long identity() {
        return inode == null ? 0 : inode.identity();
    }

    final Inode named() {
        if (inode == null) {
            throw new IllegalStateException("a temporary file is neither locked nor mapped");
        }
        return inode;
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        for (Mapping mapping; (mapping = toUnmap.poll()) != null; ) {
            mapping.unmap();
        }
        if (inode == null) {
            channel.close();
        } else {
            inode.release(path);
        }
    }

    /** On Linux, a look at a file's times makes its next sync write them too. So it looks only if the folder has changed. */
    @Override
    public final boolean seemsStillNamed() {
        FileTime changed;
        try {
            changed = Files.getLastModifiedTime(
                    Objects.requireNonNull(path.toAbsolutePath().getParent()));
        } catch (IOException e) {
            return isStillNamed();
        }
        if (changed.equals(folderChanged) && Files.exists(path)) {
            return true;
        }
        boolean named = isStillNamed();
        folderChanged = named ? changed : null;
        return named;
    }
}
